import { decodeMessage, type TrackMessage } from "../../formats/centre/message.js";
import { Centre, type CentreOptions } from "../../fusion/centre/centre.js";
import { MAX_HELD } from "../../fusion/centre/holdings.js";
import type { LatLon } from "../../model/profile.js";
import type { Track } from "../../model/track.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { ProblemLog } from "../problem-log.js";
import { Frame } from "./frame.js";
import { OffsetLog } from "./offset-log.js";
import { PictureClock } from "./picture-clock.js";

export interface StationOptions extends CentreOptions {
  name: string;
  /** It hears boards, and centres of lower levels. That rules out every loop. */
  level: number;
  origin?: LatLon;
  note(message: string): void;
}

/** A centre from the bytes of messages to tracks. Its caller has the broker and the clock. */
export class Station {
  /** `read` is the sum of the others. `ignored` came from this centre, or one no lower. */
  readonly messages = { read: 0, used: 0, duplicate: 0, late: 0, ignored: 0, rejected: 0 };
  tracksUsed = 0;
  readonly centre: Centre;
  readonly clock: PictureClock;
  readonly problems: ProblemLog;
  readonly frame: Frame;
  readonly offsets: OffsetLog;
  private living = new Set<string>();

  constructor(private readonly options: StationOptions) {
    this.centre = new Centre(options);
    this.clock = new PictureClock(options.maxAge, options.note);
    this.problems = new ProblemLog(options.note);
    this.offsets = new OffsetLog(options.note, options.reference);
    this.frame = new Frame(options.origin);
  }

  /** `now` is seconds on a steady clock. */
  receive(topic: string, payload: Buffer | string, now: number, isRetained = false): void {
    this.messages.read++;
    try {
      if (isRetained) throw new InputError("a retained message may be of any age, and is not used");
      this.messages[this.take(decodeMessage(payload), now)]++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.messages.rejected++;
      this.problems.add(`topic ${topic.slice(0, 200)}: ${error.message}`);
    }
  }

  picture(t: number): Track[] {
    const { note } = this.options;
    const sources = this.centre.living(t);
    const living = new Set(sources.map(({ name }) => name));
    for (const name of living) if (!this.living.has(name)) note(`hearing ${quote(name)}`);
    for (const name of this.living) if (!living.has(name)) note(`${quote(name)} has fallen silent`);
    this.living = living;
    try {
      const picture = this.centre.picture(t);
      // Of two runs of one source, the later has the last word.
      const inOrder = sources.toSorted((a, b) => a.t - b.t);
      this.offsets.update(new Map(inOrder.map((each) => [each.name, this.centre.offsetOf(each)])));
      return picture.map((moving) => this.frame.toTrack(moving));
    } catch (error) {
      // A heap of tracks too dense to gate must not end the centre.
      if (!(error instanceof InputError)) throw error;
      this.problems.add(`no picture: ${error.message}`);
      return [];
    }
  }

  private take(message: TrackMessage, now: number): "used" | "duplicate" | "late" | "ignored" {
    const { source, level, t } = message;
    if (level >= this.options.level) {
      const mend = `to fuse it, start this one with --level ${level + 1}`;
      if (source !== this.options.name)
        this.problems.add(`ignoring the centre ${quote(source)}; ${mend}`);
      return "ignored";
    }
    const receipt = this.centre.take(message, () => this.frame.bringIn(message));
    if (receipt === "full") {
      throw new InputError(
        `the centre holds all that it can, ${MAX_HELD} tracks; divide the area by tiles`,
      );
    }
    if (receipt !== "used") return receipt;
    const ahead = this.clock.observe(source, t, now);
    if (Math.abs(ahead) > this.options.maxAge) {
      const by = `${Math.abs(ahead).toFixed(1)} s ${ahead > 0 ? "ahead of" : "behind"} the picture`;
      this.problems.add(
        `${quote(source)} is ${by}, and is left out; check its clock, and the centre's load`,
      );
      return "late";
    }
    this.tracksUsed += message.tracks.length;
    return "used";
  }
}
