import { WorldField as Field } from "../../model/records.js";
import { Cutoff } from "../limits.js";
import type { Parameters } from "../parameters.js";

/**
 * What holds for all sensors: the earth, the area, and the motion model in metres and seconds.
 * A field that starts as NaN stays a double in V8.
 */
export class World {
  /** One over the square of the earth's diameter, or 0 where no origin makes the plane a map. */
  curvature = Number.NaN;
  /** Of the origin's conformal latitude. */
  sinOrigin = Number.NaN;
  cosOrigin = Number.NaN;
  area = Number.NaN;
  /** Own ship, near which tracks come first when the table is full. */
  ownX = Number.NaN;
  ownY = Number.NaN;
  maxSpeed = Number.NaN;
  maxAcceleration = Number.NaN;
  /** τ and ℓ of parameters.ts. */
  time = Number.NaN;
  length = Number.NaN;
  /** Densities of white acceleration, in m²/s³, and of a resting target's drift, in m²/s. */
  cruiseNoise = Number.NaN;
  manoeuvreNoise = Number.NaN;
  climbNoise = Number.NaN;
  restingDrift = Number.NaN;
  /** The variances of a newcomer's velocity along each axis, and of its climb. */
  speedVariance = Number.NaN;
  climbVariance = Number.NaN;
  accelerationVariance = Number.NaN;
  crawlSpeed = Number.NaN;
  compressionSpan = Number.NaN;

  /** Of the point at `points[at]`, from own ship. */
  squaredRange(points: Float64Array, at: number): number {
    const east = points[at] - this.ownX;
    const north = points[at + 1] - this.ownY;
    return east * east + north * north;
  }

  define(records: Float64Array, at: number, parameters: Parameters): void {
    const speed = records[at + Field.MaxSpeed];
    const acceleration = records[at + Field.MaxAcceleration];
    this.curvature = 1 / records[at + Field.Diameter] ** 2;
    this.sinOrigin = records[at + Field.SinOrigin];
    this.cosOrigin = records[at + Field.CosOrigin];
    this.area = records[at + Field.Area];
    this.ownX = records[at + Field.OwnX] || 0;
    this.ownY = records[at + Field.OwnY] || 0;
    this.maxSpeed = speed;
    this.maxAcceleration = acceleration;
    this.time = speed / acceleration;
    this.length = speed * this.time;
    this.cruiseNoise = parameters.cruiseNoise * speed * acceleration;
    this.manoeuvreNoise = parameters.manoeuvreNoise * speed * acceleration;
    this.climbNoise = parameters.verticalMotion ** 2 * this.manoeuvreNoise;
    this.speedVariance = (parameters.newcomerSpeed * speed) ** 2;
    this.climbVariance = parameters.verticalMotion ** 2 * this.speedVariance;
    this.restingDrift = (parameters.restingDrift * this.length) ** 2 / this.time;
    this.accelerationVariance = (parameters.manoeuvreAcceleration * acceleration) ** 2;
    this.crawlSpeed = parameters.crawlSpeed * speed;
    this.compressionSpan = Cutoff.CompressionSpan * this.time;
  }
}
