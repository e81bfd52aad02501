import { expanded, type SingleEvent } from "../formats/event-rows.js";
import type { Input, InputEvent } from "../formats/input.js";

/** Input is not looked into past this many events that are not reports. */
const MAX_OTHER_EVENTS = 10_000;

export interface Peeked {
  /** As many batches as it took. It is emptied once `input` is read, so that they can be freed. */
  events: SingleEvent[];
  /** The whole input, with those events still in it. */
  input: Input;
}

/** Reads an input as far as its first reports. It loses nothing but what `isDealtWith` takes. */
export async function peek(
  input: Input,
  wanted = 1,
  isDealtWith?: (event: InputEvent) => boolean,
): Promise<Peeked> {
  const batches = input[Symbol.asyncIterator]();
  const events: SingleEvent[] = [];
  let reports = 0;
  while (reports < wanted && events.length - reports < MAX_OTHER_EVENTS) {
    const batch = await batches.next();
    if (batch.done) break;
    for (const event of expanded(batch.value)) {
      if (isDealtWith?.(event)) continue;
      events.push(event);
      if (event.type === "report") reports++;
    }
  }
  async function* again(): Input {
    yield events.splice(0);
    yield* { [Symbol.asyncIterator]: () => batches };
  }
  return { events, input: again() };
}

/** The events as far as the last of so many reports. */
export function firstReports(events: SingleEvent[], count: number): SingleEvent[] {
  let reports = 0;
  const last = events.findIndex(({ type }) => type === "report" && ++reports === count);
  return last < 0 ? events : events.slice(0, last + 1);
}
