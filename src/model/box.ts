// A camera's box is tracked as a point, its centre, with the logarithm of its height in place of an
// altitude. Errors and motion grow with the height, and a profile states them for a nominal box.
import type { FullProfile, SensorProfile } from "./profile.js";

export const enum Box {
  /** In pixels. */
  NominalHeight = 100,
}

/** Near the nominal height, the level changes by one for each pixel. */
export const boxLevel = (height: number): number =>
  Box.NominalHeight * Math.log(height / Box.NominalHeight);
export const boxHeight = (level: number): number =>
  Box.NominalHeight * Math.exp(level / Box.NominalHeight);

/** What a detector and its objects are like, where nothing else is said. */
export const BOX_SENSOR: SensorProfile = {
  period: 1 / 30,
  pd: 0.7,
  clutterPerScan: 2,
  minConfidence: 0.65,
  sigma: { position: 3.5, altitude: 7 },
};
/** The same where it is calibrated. Ground that slopes, and a platform that nods, count as errors of elevation. */
export const CAMERA_SENSOR: SensorProfile = {
  ...BOX_SENSOR,
  sigma: { position: 1, azimuth: 0.2, elevation: 1 },
};
export const BOX_WORLD: Pick<FullProfile, "motion" | "area"> = {
  motion: { maxSpeed: 200, maxAcceleration: 800 },
  area: [0, 0, 1920, 1080],
};
