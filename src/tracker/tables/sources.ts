import { TEXT_WORDS } from "../../model/text.js";
import { type Column, doubles, rowAt, type Track } from "./rows.js";

/** What one sensor's reports of one track have been like. */
export const enum Source {
  /** The factor on the sensor's variance of position, the log of its estimate, and that one's weight. */
  NoiseScale,
  LogScale,
  ScaleWeight,
  /** The source's own number for the track. */
  Key,
  /** Where and when it last put it, and the mean variance that it stated. */
  X,
  Y,
  Time,
  Variance,
  Width,
}

export const enum Label {
  IdentityKey,
  /** NaN unless the track stands for a group. */
  Count,
  Radius,
  /** NaN unless it is a box. */
  Aspect,
  /** Its last box: the centre, the level, the time and the confidence. */
  BoxX,
  BoxY,
  BoxLevel,
  BoxTime,
  Confidence,
  /** The velocity that a source of tracks last stated, its error, and until when it is the latest word. */
  StatedVx,
  StatedVy,
  StatedSigma,
  StatedUntil,
  Identity,
  Name = Identity + 8,
  Width = Name + 8,
}

/** What reports have said of each track, beyond where it is. */
export class Sources {
  readonly rows: Float64Array;
  readonly labels: Float64Array;
  /** By sensor: how much of a filtered source's variance is new in each report. It starts at none. */
  readonly jitter: Column<number>;

  constructor(
    private readonly capacity: number,
    sensors: number,
  ) {
    this.rows = new Float64Array(capacity * sensors * Source.Width);
    this.labels = new Float64Array(capacity * Label.Width);
    this.jitter = doubles(sensors);
    this.jitter.fill(Number.NaN);
  }

  /** Where a row begins. One sensor's rows lie together, as scans use them. */
  at(track: Track, sensor: number): number {
    return rowAt((sensor * this.capacity + track) * Source.Width);
  }

  open(track: Track, sensors: number): void {
    const at = track * Label.Width;
    this.labels.fill(Number.NaN, at, at + Label.Identity + 2 * TEXT_WORDS);
    for (let sensor = 0; sensor < sensors; sensor++) this.clear(track, sensor);
  }

  clear(track: Track, sensor: number): void {
    const { rows } = this;
    const at = this.at(track, sensor);
    rows[at + Source.NoiseScale] = 1;
    rows[at + Source.LogScale] = rows[at + Source.ScaleWeight] = rows[at + Source.Variance] = 0;
    rows[at + Source.Key] = rows[at + Source.Time] = Number.NaN;
  }
}
