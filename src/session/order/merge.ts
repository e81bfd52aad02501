import { arrivalOf, expanded } from "../../formats/event-rows.js";
import type { Input, InputEvent } from "../../formats/input.js";

const BATCH = 512;

interface Cursor {
  batches: AsyncIterator<InputEvent[]>;
  batch: InputEvent[];
  at: number;
}

/** Merges inputs that are each in order of arrival. Of equal times, the earlier input's is first. */
export async function* merge(inputs: Input[]): Input {
  if (inputs.length === 1) return yield* inputs[0];
  const cursors = inputs.map(
    (input): Cursor => ({ batches: input[Symbol.asyncIterator](), batch: [], at: 0 }),
  );
  try {
    const open: Cursor[] = [];
    for (const cursor of cursors) if (await refill(cursor)) open.push(cursor);
    let merged: InputEvent[] = [];
    while (open.length > 0) {
      const cursor = open.reduce((best, each) => (nextTime(each) < nextTime(best) ? each : best));
      merged.push(cursor.batch[cursor.at++]);
      const isSpent = cursor.at === cursor.batch.length;
      if (isSpent || merged.length === BATCH) {
        yield merged;
        merged = [];
      }
      if (isSpent && !(await refill(cursor))) open.splice(open.indexOf(cursor), 1);
    }
  } finally {
    await Promise.all(cursors.map(({ batches }) => batches.return?.()));
  }
}

function nextTime({ batch, at }: Cursor): number {
  const event = batch[at];
  return event.type === "report" ? arrivalOf(event) : -Infinity;
}

async function refill(cursor: Cursor): Promise<boolean> {
  for (;;) {
    const next = await cursor.batches.next();
    if (next.done) return false;
    cursor.batch = expanded(next.value);
    cursor.at = 0;
    if (next.value.length > 0) return true;
  }
}
