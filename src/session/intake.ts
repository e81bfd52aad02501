import { placeOf, type Reports, reportOf, sensorOf } from "../formats/event-rows.js";
import type { Domain, InputEvent } from "../formats/input.js";
import type { Encoder } from "../intake/encoder.js";
import { statedIn } from "../intake/parse-profile.js";
import { STALE } from "../intake/stale.js";
import type { Learner } from "../learn/learner.js";
import type { Particulars } from "../model/particulars.js";
import type { FullProfile } from "../model/profile.js";
import type { Report } from "../model/report.js";
import { InputError } from "../util/errors.js";
import { MAX_IDENTITIES, Recent } from "../util/recent.js";
import { ProblemLog } from "./problem-log.js";
import { domainProfile } from "./profiles.js";

/** The edge of a tracker, where reports come in. */
export interface Edge {
  readonly profile: FullProfile;
  readonly encoder: Encoder;
  readonly learner: Learner;
}

/** Gives what readers find to an encoder, and names and counts what cannot be used. */
export class Intake {
  accepted = 0;
  noTarget = 0;
  /** By identity, as of each vessel's last report. */
  readonly particulars = new Recent<string, Particulars>(MAX_IDENTITIES);
  private lastRefusal = "";
  private readonly domains = new Set<Domain>();

  constructor(
    private readonly edge: Edge,
    private readonly note: (message: string) => void,
    readonly problems = new ProblemLog(note),
  ) {
    edge.encoder.platforms.onReject = (message) => problems.add(message);
  }

  /** Takes any event that holds no report. */
  aside(event: Exclude<InputEvent, Reports>): void {
    if (event.type === "note") this.note(event.message);
    if (event.type === "problem") this.problems.add(event.message, event.place);
    if (event.type === "no-target") this.noTarget++;
    if (event.type !== "sensor") return;
    try {
      const { name, sensor, domain } = event;
      this.edge.encoder.sensors.declare(name, sensor);
      this.edge.learner.declare(name, sensor, domain && domainProfile(domain));
      if (domain !== undefined) this.allowFor(domain);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error.message !== this.lastRefusal) this.note(error.message);
      this.lastRefusal = error.message;
    }
  }

  /** Takes a report whose times have been filled in, and says whether it could be used. */
  report(event: Reports, row: number, isTimedByReceipt = false): boolean {
    const { encoder } = this.edge;
    try {
      const isFresh =
        event.type === "block"
          ? encoder.encodeRow(event.block, row, event.serial + row, isTimedByReceipt)
          : encoder.encode(event.report as Report, event.serial, isTimedByReceipt);
      if (isFresh) this.accepted++;
      else this.problems.add(STALE, placeOf(event, row));
      if (isFresh && event.type === "report" && event.report.particulars) {
        this.particulars.set(String(event.report.identity), event.report.particulars);
      }
      return isFresh;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems.add(error.message, placeOf(event, row));
      return false;
    }
  }

  /** Shows the learner a report that could be used. */
  teach(event: Reports, row: number): void {
    const { learner } = this.edge;
    if (learner.wants(sensorOf(event, row))) learner.observe(reportOf(event, row) as Report);
  }

  /** At the end of the input, refuses it if none of it could be used. */
  requireReports(sources: string[]): void {
    if (this.accepted > 0) return;
    const { count, first } = this.problems;
    const names = sources.map((source) => (source === "-" ? "standard input" : source)).join(", ");
    const none = this.noTarget === 0 ? "there is none" : `${this.noTarget} marked as no target`;
    const reason = count === 0 ? none : `${count} rejected, the first at ${first}`;
    throw new InputError(`${names}: no usable report: ${reason}`);
  }

  /** A feed's kind of craft gives the limits at once, and reports can only raise them. */
  private allowFor(domain: Domain): void {
    const { profile, encoder, learner } = this.edge;
    if (!profile.learn || this.domains.has(domain)) return;
    this.domains.add(domain);
    if (statedIn(profile).motion === undefined)
      this.note(`using "${domain}" as the least motion limits, since a feed carries such craft`);
    const prior = domainProfile(domain);
    const known = learner.lessons.profile;
    const limit = (key: keyof FullProfile["motion"]): number =>
      Math.max(prior.motion?.[key] ?? 0, known.motion?.[key] ?? 0);
    const motion = { maxSpeed: limit("maxSpeed"), maxAcceleration: limit("maxAcceleration") };
    const area = known.area ?? prior.area;
    learner.lessons = { ...learner.lessons, profile: { ...known, area, motion } };
    encoder.sensors.adopt(learner.lessons.profile);
  }
}
