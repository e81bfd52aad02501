// The layouts of what enters and leaves the loop. A record is a run of doubles, with NaN for an
// absent field. Angles are radians on the plane. Recordings store these, so fields keep their place,
// and a new one goes last.
// They are const enums so that every index compiles to a literal.

export const enum RecordType {
  Report,
  EmptyScan,
  /** Adds a sensor, or changes one. */
  Sensor,
  /** Sets what holds for all sensors. */
  World,
}

/** A report's record. The first three fields begin a record of any type. */
export const enum ReportField {
  Type,
  Sensor,
  /** When it may enter a cycle; NaN for at once. */
  Arrival,
  Time,
  /** The caller's number for it, which links refer to. */
  Serial,
  X,
  Y,
  /** For a bearing, the variance of its azimuth. */
  CovXX,
  CovXY,
  CovYY,
  Vx,
  Vy,
  Altitude,
  /** In true metres: over the ground where Altitude is known, and otherwise as it was measured. */
  Range,
  Azimuth,
  RangeRate,
  SiteX,
  SiteY,
  SiteVx,
  SiteVy,
  SourceKey,
  Class,
  Count,
  Radius,
  IdentityKey,
  Identity,
  Name = Identity + 8,
  /** Above the level. For a bearing, Altitude is then that of its site. */
  Elevation = Name + 8,
  Climb,
  Confidence,
  /** A box's width over its height. X and Y are its centre, and Altitude is its `boxLevel`. */
  Aspect,
  Interval,
  /** How a mounted sensor is turned: the last three of a quaternion whose first is not negative. */
  Attitude,
  /** Beside a range. */
  SiteAltitude = Attitude + 3,
  /** The range from own ship past which its sensor's reports are being shed before the loop. */
  Horizon,
  /** The target's outline, of which X and Y are then the centre. Heading is that of its length. */
  Length,
  Breadth,
  Heading,
  Width,
}

/**
 * Where a calibrated camera's record keeps what a box says. X and Y are only a rough place, unless the camera
 * looks steeply down. Then it has no Azimuth, and is a plain position.
 */
export const enum ViewField {
  AzimuthVariance = ReportField.CovXX,
  /** One over the range at which the box's foot meets the ground. Above the horizon, it is negative. */
  Nearness = ReportField.CovXY,
  NearnessVariance = ReportField.CovYY,
  /** The target's height over its range, or NaN if the image's edge cuts it short. */
  Rise = ReportField.Radius,
}

/** A sensor's record, as wide as a report's. */
export const enum SensorField {
  Kind = 3,
  Period,
  Pd,
  ClutterPerScan,
  ClassAccuracy,
  SiteX,
  SiteY,
  SiteAltitude,
  SigmaPosition,
  SigmaVelocity,
  SigmaRange,
  SigmaAzimuth,
  SigmaRangeRate,
  SigmaAltitude,
  West,
  South,
  East,
  North,
  MinRange,
  MaxRange,
  SectorStart,
  SectorWidth,
  ResolutionPosition,
  ResolutionRange,
  ResolutionAzimuth,
  /** When this changes, the slot has passed to another sensor, and the loop clears it. Absent, it is 0. */
  Turn,
  SigmaElevation,
  MinConfidence,
  MinRangeRate,
  Points,
  MinPoints,
  Extent,
  Gap,
}

/** The world's record, as wide as a report's. In place of a sensor it has the first index past them all. */
export const enum WorldField {
  MaxSpeed = 3,
  MaxAcceleration,
  /** In square metres. */
  Area,
  /** Of the origin's `Plane`. The diameter is infinite where there is no origin. */
  Diameter,
  SinOrigin,
  CosOrigin,
  /** Where own ship is. Absent, it is at the origin. */
  OwnX,
  OwnY,
}

/** Whether a record is a sensor's or the world's. Those have no time, and are never shed. */
export function isSettings(records: Float64Array, at: number): boolean {
  return records[at + ReportField.Type] >= RecordType.Sensor;
}

export const CLASSES_PER_TRACK = 4;

export const enum TrackField {
  Number,
  X,
  Y,
  Vx,
  Vy,
  CovXX,
  CovXY,
  CovYY,
  CovVxVx,
  CovVxVy,
  CovVyVy,
  Altitude,
  Coasting,
  LastSeen,
  Difficulty,
  SensorBits,
  Count,
  Radius,
  Classes,
  ClassProbabilities = Classes + 4,
  Identity = ClassProbabilities + 4,
  Name = Identity + 8,
  Climb = Name + 8,
  /** As in a report's record. */
  Aspect,
  StatedVx,
  StatedVy,
  Length,
  Breadth,
  Heading,
  Width,
}

/** A frame is one output: this header, then a record for each track. */
export const enum FrameField {
  Time,
  TrackCount,
  Tracks,
}

export function frameLength(tracks: number): number {
  return FrameField.Tracks + tracks * TrackField.Width;
}
