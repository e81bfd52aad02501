import type { FullProfile } from "../../model/profile.js";

const TURN = 0.006;
const CRUISE = 0.0006;
const ACC = 0.12;
const TAU = 0.85;
const CD = 1.5;
const TD = 1.5;
const SD = 4;
const LAG = 0.012;

/** The noise and the dwell of each mode, from the two limits of the targets' motion. */
export class MotionModel {
  readonly maxSpeed: number;
  readonly maxAcceleration: number;
  /** Densities of white acceleration, in m²/s³. */
  readonly cruiseNoise: number;
  readonly turnNoise: number;
  /** The same for a whole manoeuvre, where its acceleration is not followed. */
  readonly manoeuvreNoise: number;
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
    this.cruiseNoise = CRUISE * maxSpeed * maxAcceleration;
    this.turnNoise = TURN * maxSpeed * maxAcceleration;
    this.manoeuvreNoise = 0.06 * maxSpeed * maxAcceleration;
    this.lagNoise = LAG * maxSpeed * maxAcceleration;
    this.accelerationVariance = ACC * maxAcceleration ** 2;
    this.manoeuvreSeconds = TAU * scale;
    this.stillDrift = (0.003 * maxSpeed) ** 2 * scale;
    this.stillVelocityVariance = (0.002 * maxSpeed) ** 2;
    this.stillDwell = SD * scale;
    this.cruiseDwell = CD * scale;
    this.turnDwell = TD * scale;
  }
}
