import { hasReports, type Reports, rowsIn } from "../formats/event-rows.js";
import { type InputEvent, secondsSince } from "../formats/input.js";

/** What stood in a pipe at the start has been read by then. */
const PIPE_DRAIN_SECONDS = 1;

const isAnonymous = (event: Reports): boolean =>
  event.type === "block"
    ? !event.block.has("identity") && !event.block.has("trackId")
    : (event.report.identity ?? event.report.trackId) === undefined;

const waitingIn = (events: InputEvent[], untilMs: number): Reports[] =>
  events.filter(hasReports).filter(({ receivedMs = Infinity }) => receivedMs < untilMs);

/** The reports that came while the tracker was starting. Times are by `performance.now()`. */
export class Backlog {
  /** When the start's last wait ended. */
  private endMs: number;

  /** @param room The reports that one cycle can take from a feed. */
  constructor(
    private readonly room: number,
    private readonly startedMs = performance.now(),
  ) {
    this.endMs = startedMs;
  }

  /** Whether a batch has reports from before the threads had started. */
  isIn(events: InputEvent[]): boolean {
    return waitingIn(events, this.startedMs).length > 0;
  }

  /** Says that what has come up to now has waited for the start too. */
  extend(): void {
    this.endMs = performance.now();
  }

  /** How many of a batch's oldest reports to shed. If any must go, room is left for fresh ones. */
  excessIn(events: InputEvent[]): number {
    const waiting = waitingIn(events, this.endMs);
    const rows = waiting.reduce((total, event) => total + rowsIn(event), 0);
    // Old scans are soon superseded, while a named craft may not report again for minutes.
    const room = waiting.every(isAnonymous) ? this.room / 2 : this.room;
    return rows > room ? rows - Math.ceil(room / 2) : 0;
  }

  /** The seconds for which the start held up a report of that age, which its sensor is not to blame for. */
  delayOf(receivedMs: number | undefined, age: number): number {
    if (receivedMs !== undefined) return receivedMs < this.endMs ? secondsSince(receivedMs) : 0;
    // A pipe does not say when a report came, but it can have been no earlier than the launch.
    const sinceStart = secondsSince(this.endMs);
    if (sinceStart > PIPE_DRAIN_SECONDS || age <= sinceStart) return 0;
    return Math.min(age, secondsSince(0));
  }
}
