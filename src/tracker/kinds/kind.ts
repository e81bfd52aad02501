/** What the cycle needs of a kind of sensor. */
export interface ReportKind {
  /** Takes the scene's scan into its tracks. */
  fuse(): void;
}

/** What labels, as opposed to motion, say of a track and a report. */
export const enum Affinity {
  Forbidden,
  Unlikely,
  Neutral,
  Likely,
  Same,
}

export const AFFINITY_ODDS = Float64Array.of(0, 0.02, 1, 200, 1e3);

/** A kind whose reports have a position, and go to tracks one to one. */
export interface ContactKind {
  /** Whether it reports the tracks that stand for groups, in place of all the others. */
  readonly seesGroups: boolean;
  /** Fills in the measurement of each report of the scan. */
  locate(): void;
  /** Called just before a report updates a track, and just after it starts one. */
  accept(track: number, report: number): void;
}
