import type { TupleSolver } from "../tuples/solve.js";
import type { Offset } from "./adjustment.js";
import { associate, type Candidate } from "./association.js";
import {
  type Heading,
  type Held,
  Holdings,
  hasEnded,
  type Receipt,
  type Source,
} from "./holdings.js";
import { merge } from "./intersection.js";
import { type Moving, predict, widened } from "./moving.js";
import { type Claimant, Numbering } from "./numbering.js";
import { Registration } from "./registration.js";

export interface CentreOptions {
  solve: TupleSolver;
  /** For the association of one picture. */
  budgetMs: number;
  /** Seconds for which a track stays after its source last sent it. */
  maxAge: number;
  /** The standard deviation of a target's acceleration, for carrying tracks to one time. */
  acceleration: number;
  /** The standard deviation, in metres, of an error in a board's picture that is not learnt. */
  registration: number;
  /** Whether each source's constant offset is learnt and removed. */
  estimateBias: boolean;
  /** The name of a source that is known to have no offset. */
  reference?: string;
}

/** The longest that tracks coast through a loss of the broker. */
const MAX_OUTAGE_SECONDS = 60;
/** The sources find a broker again in their own time. */
const RECONNECT_SECONDS = 5;

/** A source's track, carried to the picture's time. */
interface Aligned extends Candidate {
  held: Held;
}

/** The same with its source's offset removed. */
interface Member extends Aligned {
  level: number;
  offset: Offset;
}

/** Fuses the moving tracks of many sources. It has no clock and does no I/O. */
export class Centre {
  private readonly holdings = new Holdings();
  private readonly numbering: Numbering;
  private readonly registration: Registration;
  private pictures = 0;
  private outage = { start: -Infinity, end: -Infinity };

  constructor(private readonly options: CentreOptions) {
    this.numbering = new Numbering(options.acceleration);
    this.registration = new Registration(options.reference);
  }

  take(heading: Heading, tracks: () => Moving[]): Receipt {
    return this.holdings.take(heading, tracks);
  }

  /** Says that at `t` the centre cannot hear, so that silence is not taken for the sources' death. */
  deafAt(t: number): void {
    if (!this.isInOutage(t)) this.outage.start = t;
    this.outage.end = t;
  }

  /** The sources whose tracks count at `t`. */
  living(t: number): Source[] {
    return this.holdings.sources().filter((source) => this.isCurrent(source.t, t));
  }

  offsetOf(source: Source): Offset {
    return this.registration.offsetOf(source);
  }

  /** One track for each target at `t`, in order of their numbers. */
  picture(t: number): Moving[] {
    const { solve, budgetMs, estimateBias } = this.options;
    this.holdings.forget(t);
    const sent = new Map(this.living(t).map((source) => [source, this.aligned(source, t)]));
    if (estimateBias) this.registration.learn(sent, this.holdings.sources());
    const lists = Array.from(sent, ([source, tracks]) => this.registered(source, tracks));
    const groups = associate(lists, solve, budgetMs);
    const claimants = groups.map((group) => this.claimantOf(group));
    const numbers = this.numbering.assign(t, claimants);
    this.pictures++;
    const picture: Moving[] = [];
    for (const [index, number] of numbers.entries()) {
      if (number === 0) continue;
      for (const { held } of groups[index]) {
        held.number = number;
        held.picture = this.pictures;
      }
      const { position, velocity, labels } = claimants[index].fused;
      // The doubt is common to the sources, so it has no place in their association.
      const doubt = Math.min(...groups[index].map(({ offset }) => offset.doubt));
      picture.push({
        t,
        position: widened(position, doubt),
        velocity,
        labels: { ...labels, track: number },
      });
    }
    return picture.sort((a, b) => a.labels.track - b.labels.track);
  }

  private isInOutage(t: number): boolean {
    const { start, end } = this.outage;
    return t >= start && t <= end + RECONNECT_SECONDS + this.options.maxAge;
  }

  private isCurrent(sent: number, t: number): boolean {
    const { maxAge } = this.options;
    if (Math.abs(t - sent) <= maxAge) return true;
    const wasCurrent = sent < t && sent >= this.outage.start - maxAge;
    return wasCurrent && this.isInOutage(t) && t - sent <= MAX_OUTAGE_SECONDS;
  }

  private aligned({ tracks }: Source, t: number): Aligned[] {
    const { acceleration, maxAge } = this.options;
    const members: Aligned[] = [];
    for (const held of tracks.values()) {
      const { moving, number } = held;
      if (hasEnded(held) || !this.isCurrent(moving.t, t)) continue;
      const { position, velocity } = predict(moving, t, acceleration);
      const isOverdue = t - moving.t > maxAge / 2;
      const labels = isOverdue ? { ...moving.labels, status: "coasting" as const } : moving.labels;
      members.push({ t, position, velocity, labels, number, held });
    }
    // New targets are numbered in this order, which must not be that of the messages' arrival.
    return members.sort((a, b) => a.labels.track - b.labels.track);
  }

  private registered(source: Source, tracks: Aligned[]): Member[] {
    const { level } = source;
    const variance = level === 0 ? this.options.registration ** 2 : 0;
    const offset = this.offsetOf(source);
    return tracks.map(({ t, position: sent, velocity, labels, number, held }) => {
      const position = widened(sent, variance);
      position.x -= offset.x;
      position.y -= offset.y;
      return { t, position, velocity, labels, number, held, level, offset };
    });
  }

  private claimantOf(group: Member[]): Claimant {
    const votes = group
      .filter(({ number }) => number !== 0)
      .map(({ number, labels, held }) => ({
        number,
        weight:
          (labels.status === "coasting" ? 0.5 : 1) * (held.picture < this.pictures ? 0.25 : 1),
      }));
    return { fused: merge(group.filter((member) => !isRelayed(member, group))), votes };
  }
}

/** A centre's track says nothing new where each of its boards is heard at first hand. */
function isRelayed({ level, labels }: Member, group: Member[]): boolean {
  const isHeard = (board: string): boolean =>
    group.some((other) => other.level < level && other.labels.boards.includes(board));
  return level > 0 && labels.boards.every(isHeard);
}
