import { hasReports, rowsIn } from "../formats/event-rows.js";
import { type InputEvent, secondsSince } from "../formats/input.js";

/** What stood in a pipe at the start has been read by then. */
const PIPE_DRAIN_SECONDS = 1;

/** The reports that came while the tracker was starting. Times are by `performance.now()`. */
export class Backlog {
  /** @param room The reports that the first cycle can take from a feed. */
  constructor(
    private readonly room: number,
    private readonly startedMs = performance.now(),
  ) {}

  /** How many of a batch's oldest reports to shed. If any must go, room is left for fresh ones. */
  excessIn(events: InputEvent[]): number {
    let waiting = 0;
    for (const event of events) {
      if (hasReports(event) && (event.receivedMs ?? Infinity) < this.startedMs)
        waiting += rowsIn(event);
    }
    return waiting > this.room ? waiting - Math.ceil(this.room / 2) : 0;
  }

  /** The seconds for which the start held up a report of that age, which its sensor is not to blame for. */
  delayOf(receivedMs: number | undefined, age: number): number {
    if (receivedMs !== undefined) return receivedMs < this.startedMs ? secondsSince(receivedMs) : 0;
    // A pipe does not say when a report came, but it can have been no earlier than the launch.
    const sinceStart = secondsSince(this.startedMs);
    if (sinceStart > PIPE_DRAIN_SECONDS || age <= sinceStart) return 0;
    return Math.min(age, secondsSince(0));
  }
}
