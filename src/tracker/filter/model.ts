import type { FullProfile } from "../../model/profile.js";

/** The noise and the dwell of each mode, from the two limits of the targets' motion. */
export class MotionModel {
  readonly maxSpeed: number;
  readonly maxAcceleration: number;
  /** Densities of white acceleration, in m²/s³. */
  readonly cruiseNoise: number;
  readonly turnNoise: number;
  /** The same for a whole manoeuvre, where its acceleration is not followed. */
  readonly manoeuvreNoise: number;
  /** The same for the turning mode run backwards, to meet a late report. */
  readonly lagNoise: number;
  /** Of a manoeuvre's acceleration along each axis, and how long that lasts. */
  readonly accelerationVariance: number;
  readonly manoeuvreSeconds: number;
  /** A still target wanders, in m²/s, as a vessel swings at anchor. */
  readonly stillDrift: number;
  readonly stillVelocityVariance: number;
  /** Typical seconds in each mode. */
  readonly stillDwell: number;
  readonly cruiseDwell: number;
  readonly turnDwell: number;

  constructor({ maxSpeed, maxAcceleration }: FullProfile["motion"]) {
    // The time to reach full speed is the one time scale that the two limits give.
    const scale = maxSpeed / maxAcceleration;
    this.maxSpeed = maxSpeed;
    this.maxAcceleration = maxAcceleration;
    this.cruiseNoise = 0.0006 * maxSpeed * maxAcceleration;
    this.turnNoise = 0.01 * maxSpeed * maxAcceleration;
    this.manoeuvreNoise = 0.06 * maxSpeed * maxAcceleration;
    this.lagNoise = 0.012 * maxSpeed * maxAcceleration;
    this.accelerationVariance = 0.12 * maxAcceleration ** 2;
    this.manoeuvreSeconds = 0.85 * scale;
    this.stillDrift = (0.003 * maxSpeed) ** 2 * scale;
    this.stillVelocityVariance = (0.002 * maxSpeed) ** 2;
    this.stillDwell = 15 * scale;
    this.cruiseDwell = 1.5 * scale;
    this.turnDwell = 1.5 * scale;
  }
}
