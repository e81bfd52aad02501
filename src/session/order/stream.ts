import { arrivalOf, singly } from "../../formats/event-rows.js";
import type { BlockEvent, Input, InputEvent, ReportEvent } from "../../formats/input.js";
import { JUMP, wildTime } from "./arrival.js";

/**
 * Order for a pipe, which cannot be read twice: reports arrive in the order in which they come.
 * Only one that leaps ahead is held back, until the next shows whether the clock went with it.
 */
export async function* asTheyCome(input: Input): Input {
  let clock = Number.NaN;
  let leap: ReportEvent | undefined;
  let warned = false;
  let out: InputEvent[] = [];
  const accept = (event: ReportEvent): void => {
    const time = arrivalOf(event);
    if (time < clock) event.report.arrival = clock;
    else clock = time;
    out.push(event);
    if (warned || time >= clock - JUMP) return;
    warned = true;
    const message = `${event.place.source}: time runs back at ${event.place.unit} ${event.place.index}; a file is sorted by time, but a pipe cannot be`;
    out.push({ type: "note", message });
  };
  const take = (event: ReportEvent, hasNext: boolean): void => {
    const time = arrivalOf(event);
    if (leap !== undefined) {
      if (time < arrivalOf(leap) - JUMP) out.push(wildTime(leap));
      else accept(leap);
    }
    // The very first has no clock to be held against, but may have a neighbour already.
    const isDoubted = Number.isNaN(clock) ? hasNext : time > clock + JUMP;
    leap = isDoubted ? event : undefined;
    if (!isDoubted) accept(event);
  };
  for await (const batch of input) {
    for (const [index, event] of batch.entries()) {
      const hasNext = index + 1 < batch.length;
      if (event.type === "report") take(event, hasNext);
      else if (event.type !== "block") out.push(event);
      else if (leap === undefined && runsOnFrom(clock, event)) {
        clock = arrivalOf(event, event.block.length - 1);
        out.push(event);
      } else {
        for (const [row, single] of singly(event).entries())
          take(single, hasNext || row + 1 < event.block.length);
      }
    }
    yield out;
    out = [];
  }
  if (leap !== undefined) accept(leap);
  yield out;
}

/** Whether no time of a block runs back or leaps ahead. */
function runsOnFrom(clock: number, event: BlockEvent): boolean {
  for (let row = 0, last = clock; row < event.block.length; row++) {
    const time = arrivalOf(event, row);
    if (!(time >= last && time <= last + JUMP)) return false;
    last = time;
  }
  return true;
}
