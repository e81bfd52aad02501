// The simulator's own geometry in three dimensions, over a flat earth. It shares nothing with the
// encoder's, so that each checks the other. Vectors are east, north and up.
import { RADIANS, wrapDegrees } from "../../model/geodesy.js";
import type { FullProfile, Mount } from "../../model/profile.js";
import type { Vehicle } from "./traffic.js";

type Vector = [east: number, north: number, up: number];
type Axes = [forward: Vector, right: Vector, down: Vector];
type Attitude = Pick<Mount, "yaw" | "pitch" | "roll">;
type State = Required<Pick<Vehicle, "x" | "y" | "alt" | "vx" | "vy" | "climb">>;

/** Where a sensor is, how it moves and which way it faces. */
export interface Vantage {
  place: Vector;
  velocity: Vector;
  axes: Axes;
}

export interface Sight {
  range: number;
  azimuth: number;
  /** Only of a target that has an altitude. */
  elevation?: number;
  rangeRate: number;
}

const GRAVITY = 9.81;
/** Level, and facing north. */
export const LEVEL: Axes = [
  [0, 1, 0],
  [1, 0, 0],
  [0, 0, -1],
];
/** In metres: above every target, so that none passes through it. */
const CRUISING_ALTITUDE = 600;
const SWELL = 40;

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const plus = (a: Vector, b: Vector, times: number): Vector => [
  a[0] + times * b[0],
  a[1] + times * b[1],
  a[2] + times * b[2],
];

/** Turns two axes in their own plane, the first towards the second. */
function swing(first: Vector, second: Vector, degrees: number): [Vector, Vector] {
  const [sin, cos] = [Math.sin(degrees * RADIANS), Math.cos(degrees * RADIANS)];
  const mix = (a: number, b: number): Vector => plus(plus([0, 0, 0], first, a), second, b);
  return [mix(cos, sin), mix(-sin, cos)];
}

function turned([forward, right, down]: Axes, { yaw, pitch, roll }: Attitude): Axes {
  [forward, right] = swing(forward, right, yaw);
  [down, forward] = swing(down, forward, pitch);
  [right, down] = swing(right, down, roll);
  return [forward, right, down];
}

/** A target with no altitude is taken to be level with the sensor. */
export function sightOf(target: Vehicle, { place, velocity, axes }: Vantage): Sight {
  const { x, y, vx, vy, alt = place[2], climb = velocity[2] } = target;
  const line = plus([x, y, alt], place, -1);
  const [ahead, aside, below] = axes.map((axis) => dot(line, axis));
  const range = Math.sqrt(dot(line, line));
  const elevation = Math.atan2(-below, Math.hypot(ahead, aside)) / RADIANS;
  return {
    range,
    azimuth: Math.atan2(aside, ahead) / RADIANS,
    elevation: target.alt === undefined ? undefined : elevation,
    rangeRate: dot(line, plus([vx, vy, climb], velocity, -1)) / range,
  };
}

/** Flies a figure of eight over the middle of the area, rising and sinking, and banks into its turns. */
export class Platform {
  private readonly centre: { x: number; y: number };
  private readonly reach: number;
  /** Radians of the figure a second. */
  private readonly rate: number;

  constructor({ area: [west, south, east, north], motion }: FullProfile) {
    this.centre = { x: (west + east) / 2, y: (south + north) / 2 };
    this.reach = Math.min(east - west, north - south) / 8;
    this.rate = motion.maxSpeed / this.reach;
  }

  poseAt(t: number): State & Attitude {
    const { centre, reach, rate } = this;
    const wave = (amplitude: number, multiple: number): number[] => {
      const pace = multiple * rate;
      const [sin, cos] = [Math.sin(pace * t), Math.cos(pace * t)];
      return [amplitude * sin, amplitude * pace * cos, -amplitude * pace * pace * sin];
    };
    const [[x, vx, ax], [y, vy, ay], [rise, climb]] = [
      wave(reach, 1),
      wave(reach / 2, 2),
      wave(SWELL, 3),
    ];
    const speed = Math.hypot(vx, vy);
    const rightward = (ax * vy - ay * vx) / speed;
    return {
      x: centre.x + x,
      y: centre.y + y,
      alt: CRUISING_ALTITUDE + rise,
      vx,
      vy,
      climb,
      yaw: wrapDegrees(Math.atan2(vx, vy) / RADIANS),
      pitch: Math.atan2(climb, speed) / RADIANS,
      roll: Math.atan2(rightward, GRAVITY) / RADIANS,
    };
  }

  /** The offset is too short for its swing to add to the velocity. */
  vantageAt(t: number, mount: Mount): Vantage {
    const pose = this.poseAt(t);
    const body = turned(LEVEL, pose);
    const origin: Vector = [pose.x, pose.y, pose.alt];
    return {
      place: body.reduce((place, axis, index) => plus(place, axis, mount.offset[index]), origin),
      velocity: [pose.vx, pose.vy, pose.climb],
      axes: turned(body, mount),
    };
  }
}
