import { Limit } from "../limits.js";
import {
  type Column,
  doubles,
  integers,
  type Optional,
  type Pair,
  type Report,
  type Track,
} from "./rows.js";

/** The scan's assignment and its marginals. What is by track holds for the gated tracks only. */
export class Assignment {
  /** The odds of a pair against its track's being missed or not there. */
  readonly odds: Column<Pair>;
  /** The odds by which the assignment gains from having the pair. At 1 or less it is left out. */
  readonly benefit: Column<Pair>;
  /** The odds that a pair, and not the chosen one, is its track's. */
  readonly rivalry: Column<Pair>;

  readonly chosen: Column<Track, Optional<Pair>>;
  /** Whether the chosen report is the plot of a resolution cell, and feeds other tracks too. */
  readonly isShared: Column<Track>;
  /** The sum of a track's likelihood ratios, less what other tracks explain. */
  readonly likelihood: Column<Track>;
  /** The level of difficulty of a track's last report. */
  readonly difficulty: Column<Track>;

  readonly owner: Column<Report, Optional<Track>>;
  /** The reports that have none. */
  readonly unowned: Column<number, Report>;
  unownedCount = 0;
  /** 1, plus the odds that some track explains the report. */
  readonly claimed: Column<Report>;

  constructor(tracks: number, reports: number) {
    const pairs = tracks * Limit.PairsPerTrack;
    this.odds = doubles(pairs);
    this.benefit = doubles(pairs);
    this.rivalry = doubles(pairs);
    this.chosen = integers(tracks);
    this.isShared = integers(tracks);
    this.likelihood = doubles(tracks);
    this.difficulty = doubles(tracks);
    this.owner = integers(reports);
    this.unowned = integers(reports);
    this.claimed = doubles(reports);
  }
}
