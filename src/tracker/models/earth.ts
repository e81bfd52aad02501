import { FLATTENING } from "../../model/geodesy.js";
import { Step } from "../generated/layouts.js";
import { Frame } from "../tables/estimates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Measurement as M, Row } from "../tables/measurements.js";
import { type Reads, rowAt, type Track } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";

/** A point that is carried between planes, after the rotation that its axes have had on the way. */
export const enum Place {
  Cos = Step.Cos,
  Sin = Step.Sin,
  X,
  Y,
  Width,
}

/** A plane serves while it stretches lengths by less than this, which is for 127 km. */
const enum Stretch {
  Most = 1e-4,
}

/** Starts a place at the x and y that begin at `points[at]`. */
export function setPlace(place: Float64Array, points: Float64Array, at: number): void {
  place[Place.Cos] = 1;
  place[Place.Sin] = 0;
  place[Place.X] = points[at];
  place[Place.Y] = points[at + 1];
}

/** Turns the vector at `row[at]` as a place's axes have turned. */
export function turnVector(row: Float64Array, at: number, place: Float64Array): void {
  const x = row[at];
  const y = row[at + 1];
  row[at] = place[Place.Cos] * x - place[Place.Sin] * y;
  row[at + 1] = place[Place.Sin] * x + place[Place.Cos] * y;
}

/** The same for the symmetric matrix whose xx, xy and yy begin at `row[at]`. */
function turnMatrix(row: Float64Array, at: number, place: Float64Array): void {
  const cos = place[Place.Cos];
  const sin = place[Place.Sin];
  const xx = row[at];
  const xy = row[at + 1];
  const yy = row[at + 2];
  row[at] = cos * cos * xx - 2 * cos * sin * xy + sin * sin * yy;
  row[at + 1] = cos * sin * (xx - yy) + (cos * cos - sin * sin) * xy;
  row[at + 2] = sin * sin * xx + 2 * cos * sin * xy + cos * cos * yy;
}

/** Moves the measurement at `z[at]` to a place, and turns its axes as the place's have turned. */
export function moveMeasurement(z: Float64Array, at: number, place: Float64Array): void {
  const position = at + M.Position;
  const height = at + M.Height;
  z[height + Row.Value] -=
    z[height + Row.Ux] * z[position + Block.X] + z[height + Row.Uy] * z[position + Block.Y];
  z[position + Block.X] = place[Place.X];
  z[position + Block.Y] = place[Place.Y];
  turnMatrix(z, position + Block.XX, place);
  turnVector(z, at + M.Velocity + Block.X, place);
  turnMatrix(z, at + M.Velocity + Block.XX, place);
  turnVector(z, height + Row.Ux, place);
  turnVector(z, at + M.Climb + Row.Ux, place);
  z[height + Row.Value] +=
    z[height + Row.Ux] * place[Place.X] + z[height + Row.Uy] * place[Place.Y];
}

/**
 * Carries points between the origin's stereographic plane and the frames that touch the earth
 * elsewhere. With points as complex numbers, the frame at a has w = (z − a) / (1 + κ ā z), where κ is
 * the world's curvature. That is a rotation of the globe, so it is exact at the poles and the antipode.
 */
export class Earth {
  private readonly site = new Float64Array(Frame.Width);

  constructor(private readonly tables: ReadOnlyTables) {}

  /** Whether the point at `points[at]` is too far from the centre of its plane for true lengths. */
  isFar(points: Float64Array, at: number): boolean {
    const x = points[at];
    const y = points[at + 1];
    return this.tables.world.curvature * (x * x + y * y) > Stretch.Most;
  }

  /** Writes the frame that touches the earth at a point of the origin's plane. */
  touch(points: Float64Array, at: number, frames: Float64Array, frame: number): void {
    const { curvature, sinOrigin, cosOrigin } = this.tables.world;
    const x = points[at];
    const y = points[at + 1];
    const out = curvature * (x * x + y * y);
    const sin = ((1 - out) * sinOrigin + 2 * Math.sqrt(curvature) * y * cosOrigin) / (1 + out);
    frames[frame + Frame.X] = x;
    frames[frame + Frame.Y] = y;
    // The conformal sphere against the ellipsoid, to first order in the flattening.
    frames[frame + Frame.Scale] =
      (1 + FLATTENING * sin * sin) / (1 + FLATTENING * sinOrigin * sinOrigin);
  }

  intoFrame(frames: Float64Array, frame: number, place: Float64Array): void {
    this.carry(frames, frame, place, 1);
    place[Place.X] /= frames[frame + Frame.Scale];
    place[Place.Y] /= frames[frame + Frame.Scale];
  }

  outOfFrame(frames: Float64Array, frame: number, place: Float64Array): void {
    place[Place.X] *= frames[frame + Frame.Scale];
    place[Place.Y] *= frames[frame + Frame.Scale];
    this.carry(frames, frame, place, -1);
  }

  /** From the origin's plane to the one that a track is on. */
  intoTrack(track: Track, place: Float64Array): void {
    const { estimates } = this.tables;
    if (estimates.hasFrame[track]) this.intoFrame(estimates.frames, track * Frame.Width, place);
  }

  /** Writes where a sensor last stood, on the plane that a track is on. */
  siteInTrack({ siteX, siteY }: Reads<Sensor>, track: Track, place: Float64Array): void {
    place[Place.X] = siteX;
    place[Place.Y] = siteY;
    setPlace(place, place, Place.X);
    this.intoTrack(track, place);
  }

  outOfTrack(track: Track, place: Float64Array): void {
    const { estimates } = this.tables;
    if (estimates.hasFrame[track]) this.outOfFrame(estimates.frames, track * Frame.Width, place);
  }

  /** From the origin's plane to the frame of the site at `sites[at]`. */
  intoSite(sites: Float64Array, at: number, place: Float64Array): void {
    this.touch(sites, at, this.site, 0);
    this.intoFrame(this.site, 0, place);
  }

  outOfSite(sites: Float64Array, at: number, place: Float64Array): void {
    this.touch(sites, at, this.site, 0);
    this.outOfFrame(this.site, 0, place);
  }

  /**
   * Writes where a point of the origin's plane is indexed: on the globe as seen from above the
   * origin, where no distance is longer than it is on the ground.
   */
  index(points: Float64Array, at: number, to: Float64Array, toAt: number): void {
    const x = points[rowAt(at)];
    const y = points[rowAt(at) + 1];
    const shrink = 1 / (1 + this.tables.world.curvature * (x * x + y * y));
    to[rowAt(toAt)] = shrink * x;
    to[rowAt(toAt) + 1] = shrink * y;
  }

  private carry(frames: Float64Array, frame: number, place: Float64Array, sign: number): void {
    const { curvature } = this.tables.world;
    const ax = sign * frames[frame + Frame.X];
    const ay = sign * frames[frame + Frame.Y];
    const x = place[Place.X];
    const y = place[Place.Y];
    const real = 1 + curvature * (ax * x + ay * y);
    const imaginary = curvature * (ax * y - ay * x);
    const perNorm = 1 / (real * real + imaginary * imaginary + Number.EPSILON ** 4);
    place[Place.X] = ((x - ax) * real + (y - ay) * imaginary) * perNorm;
    place[Place.Y] = ((y - ay) * real - (x - ax) * imaginary) * perNorm;
    // The axes turn by the angle of the derivative, which is that of the denominator's inverse square.
    const cos = (real * real - imaginary * imaginary) * perNorm;
    const sin = -2 * real * imaginary * perNorm;
    const turned = cos * place[Place.Cos] - sin * place[Place.Sin];
    place[Place.Sin] = sin * place[Place.Cos] + cos * place[Place.Sin];
    place[Place.Cos] = turned;
  }
}
