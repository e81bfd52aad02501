import type { Area } from "../../model/profile.js";
import type { Random } from "../random.js";

/** Headings are radians clockwise from north. */
export interface Pose {
  x: number;
  y: number;
  heading: number;
}

/** A straight or a circular arc, which begins at its pose, `start` metres along the route. */
interface Leg extends Pose {
  start: number;
  length: number;
  curvature: number;
}

function follow(leg: Leg, distance: number, pose: Pose): Pose {
  const halfTurn = (leg.curvature * distance) / 2;
  const chord = halfTurn === 0 ? distance : (distance * Math.sin(halfTurn)) / halfTurn;
  pose.x = leg.x + chord * Math.sin(leg.heading + halfTurn);
  pose.y = leg.y + chord * Math.cos(leg.heading + halfTurn);
  pose.heading = leg.heading + 2 * halfTurn;
  return pose;
}

const endOf = (leg: Leg): Pose => follow(leg, leg.length, { x: 0, y: 0, heading: 0 });

export interface RouteShape {
  /** It turns back at this boundary, and so overshoots it by at most two radii. */
  range: Area;
  /** Of its tightest bend. */
  radius: number;
  meanStraight: number;
}

/** An endless winding road, laid as it is needed and forgotten once it is passed. */
export class Route {
  private readonly legs: Leg[];

  constructor(
    private readonly shape: RouteShape,
    private readonly random: Random,
  ) {
    const [west, south, east, north] = shape.range;
    const x = random.uniform(west, east);
    const y = random.uniform(south, north);
    const heading = random.uniform(0, 2 * Math.PI);
    this.legs = [{ x, y, heading, start: 0, length: 0, curvature: 0 }];
  }

  /** Writes the pose at `distance` metres along the route. */
  locate(distance: number, pose: Pose): void {
    for (let index = 0; ; index++) {
      if (index === this.legs.length) this.legs.push(this.legAfter(this.legs[index - 1]));
      const leg = this.legs[index];
      if (distance > leg.start + leg.length) continue;
      follow(leg, distance - leg.start, pose);
      return;
    }
  }

  forgetBefore(distance: number): void {
    while (this.legs.length > 1 && this.legs[1].start < distance) this.legs.shift();
  }

  private legAfter(last: Leg): Leg {
    const { random } = this;
    const { range, radius, meanStraight } = this.shape;
    const leg = { ...endOf(last), start: last.start + last.length, length: 0, curvature: 0 };
    if (last.curvature === 0 && last.length > 0) {
      bend(leg, random.uniform(-2, 2), radius * random.logUniform(1, 4));
    } else {
      leg.length = random.exponential(meanStraight);
    }
    const [west, south, east, north] = range;
    const { x, y } = endOf(leg);
    if (x >= west && x <= east && y >= south && y <= north) return leg;

    const homeward = Math.atan2((west + east) / 2 - leg.x, (south + north) / 2 - leg.y);
    const turn = Math.atan2(Math.sin(homeward - leg.heading), Math.cos(homeward - leg.heading));
    if (Math.abs(turn) < 0.3) return { ...leg, curvature: 0, length: radius };
    bend(leg, turn, radius);
    return leg;
  }
}

function bend(leg: Leg, angle: number, radius: number): void {
  leg.curvature = Math.sign(angle) / radius;
  leg.length = Math.abs(angle) * radius;
}
