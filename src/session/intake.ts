import type { InputEvent, ReportEvent } from "../formats/input.js";
import type { Encoder } from "../model/encoder.js";
import { InputError } from "../model/errors.js";
import type { Report } from "../model/report.js";
import { ProblemLog } from "./problem-log.js";

/** Gives what readers find to an encoder, and names and counts what cannot be used. */
export class Intake {
  accepted = 0;
  private lastRefusal = "";

  constructor(
    private readonly encoder: Encoder,
    private readonly note: (message: string) => void,
    readonly problems = new ProblemLog(note),
  ) {}

  /** Takes any event but a report. */
  aside(event: Exclude<InputEvent, ReportEvent>): void {
    if (event.type === "note") this.note(event.message);
    if (event.type === "problem") this.problems.add(event.message, event.place);
    if (event.type !== "sensor") return;
    try {
      this.encoder.declare(event.name, event.sensor);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error.message !== this.lastRefusal) this.note(error.message);
      this.lastRefusal = error.message;
    }
  }

  /** Takes a report whose times have been filled in, and says whether it could be used. */
  report({ report, serial, place }: ReportEvent): boolean {
    try {
      this.encoder.encode(report as Report, serial);
      this.accepted++;
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems.add(error.message, place);
      return false;
    }
  }

  /** At the end of the input, refuses it if none of it could be used. */
  requireReports(sources: string[]): void {
    if (this.accepted > 0) return;
    const { count, first } = this.problems;
    const names = sources.map((source) => (source === "-" ? "standard input" : source)).join(", ");
    const reason = count === 0 ? "there is none" : `${count} rejected, the first at ${first}`;
    throw new InputError(`${names}: no usable report: ${reason}`);
  }
}
