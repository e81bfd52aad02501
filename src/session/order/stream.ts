import type { Input, InputEvent, ReportEvent } from "../../formats/input.js";
import { arrivalOf, JUMP, wildTime } from "./arrival.js";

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
  for await (const batch of input) {
    for (const [index, event] of batch.entries()) {
      if (event.type !== "report") {
        out.push(event);
        continue;
      }
      const time = arrivalOf(event);
      if (leap !== undefined) {
        if (time < arrivalOf(leap) - JUMP) out.push(wildTime(leap));
        else accept(leap);
      }
      // The very first has no clock to be held against, but may have a neighbour already.
      const isDoubted = Number.isNaN(clock) ? index + 1 < batch.length : time > clock + JUMP;
      leap = isDoubted ? event : undefined;
      if (!isDoubted) accept(event);
    }
    yield out;
    out = [];
  }
  if (leap !== undefined) accept(leap);
  yield out;
}
