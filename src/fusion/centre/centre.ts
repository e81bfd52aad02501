import type { TupleSolver } from "../tuples/solve.js";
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

export interface CentreOptions {
  solve: TupleSolver;
  /** For the association of one picture. */
  budgetMs: number;
  /** Seconds for which a track stays after its source last sent it. */
  maxAge: number;
  /** The standard deviation of a target's acceleration, for carrying tracks to one time. */
  acceleration: number;
  /** The standard deviation of a board's error in its own place, in metres. */
  registration: number;
}

/** The longest that tracks coast through a loss of the broker. */
const MAX_OUTAGE_SECONDS = 60;
/** The sources find a broker again in their own time. */
const RECONNECT_SECONDS = 5;

interface Member extends Candidate {
  held: Held;
  level: number;
}

/** Fuses the moving tracks of many sources. It has no clock and does no I/O. */
export class Centre {
  private readonly holdings = new Holdings();
  private readonly numbering: Numbering;
  private pictures = 0;
  private outage = { start: -Infinity, end: -Infinity };

  constructor(private readonly options: CentreOptions) {
    this.numbering = new Numbering(options.acceleration);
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

  /** One track for each target at `t`, in order of their numbers. */
  picture(t: number): Moving[] {
    const { solve, budgetMs } = this.options;
    this.holdings.forget(t);
    const lists = this.living(t).map((source) => this.aligned(source, t));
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
      picture.push({ t, position, velocity, labels: { ...labels, track: number } });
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

  private aligned({ tracks, level }: Source, t: number): Member[] {
    const { acceleration, registration, maxAge } = this.options;
    const variance = level === 0 ? registration ** 2 : 0;
    const members: Member[] = [];
    for (const held of tracks.values()) {
      const { moving, number } = held;
      if (hasEnded(held) || !this.isCurrent(moving.t, t)) continue;
      const { position, velocity } = predict(moving, t, acceleration);
      const isOverdue = t - moving.t > maxAge / 2;
      const labels = isOverdue ? { ...moving.labels, status: "coasting" as const } : moving.labels;
      members.push({
        t,
        position: widened(position, variance),
        velocity,
        labels,
        number,
        held,
        level,
      });
    }
    // New targets are numbered in this order, which must not be that of the messages' arrival.
    return members.sort((a, b) => a.labels.track - b.labels.track);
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
