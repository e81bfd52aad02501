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
  /** Fills in a report's measurement. */
  locate(report: number): void;
  /** Whether a sensor of this kind reports such a track at all. */
  sees(track: number): boolean;
  affinity(track: number, report: number): Affinity;
  /** Called just before a report updates a track, and just after it starts one. */
  accept(track: number, report: number): void;
}
