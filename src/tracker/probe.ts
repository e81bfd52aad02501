export const STAGES = ["intake", "gate", "cluster", "solve", "update", "lifecycle"] as const;

export const enum Stage {
  Intake,
  Gate,
  Cluster,
  Solve,
  Update,
  Lifecycle,
  /** The cycle is over. */
  Idle,
}

/** Told when each stage begins, so that a driver can time a cycle that has no clock. */
export interface StageProbe {
  enter(stage: Stage): void;
}

/** Told the serial of each report that feeds a track, and that track's number. */
export type LinkListener = (serial: number, track: number) => void;
