import type { Area, FullProfile } from "../../model/profile.js";
import type { Random } from "../random.js";
import { Pace } from "./pace.js";
import { type Pose, Route } from "./route.js";

export const CLASSES = ["car", "van", "truck", "bus", "tractor", "motorcycle"] as const;

export interface Vehicle {
  /** Never reused. */
  id: number;
  x: number;
  y: number;
  vx: number;
  vy: number;
  class: string;
  /** Only in the air. */
  alt?: number;
  climb?: number;
}

/** Spreads ids evenly over 0 to 1, so that any share of them is a fair one. */
export const spread = (id: number): number => (id * 0.6180339887498949) % 1;

export interface TrafficOptions {
  /** How many there are at any moment. Default 200. */
  targets?: number;
  /** Targets come in companies of this many: a convoy, or loose vehicles. Default 8. */
  companySize?: number;
  /** The share of companies that drive as a convoy. Default 0.5. */
  convoyShare?: number;
  /** The least and the greatest gap in a convoy, in metres. Default 11 and 500. */
  spacing?: [number, number];
  /** The side of the square in which a company's loose vehicles mill. Default: 10 turning radii. */
  huddle?: number;
  /** Mean seconds until a vehicle or convoy leaves and another appears. Default 600. */
  lifetime?: number;
  /** Default: 80 km/h where `maxSpeed` is 35 m/s, and in that proportion otherwise. */
  topSpeed?: number;
}

interface PartyPlan {
  size: number;
  firstId: number;
  /** Added to the ids at each replacement. */
  idStride: number;
  range: Area;
  spacing: [number, number];
  lifetime: number;
  topSpeed: number;
  maxAcceleration: number;
}

// Shares of maxAcceleration. Braking in the tightest bend just stays within it.
const LATERAL_SHARE = 0.8;
const FORWARD_SHARE = 0.6;
const MIN_RADIUS = 5;

const turningRadius = (speed: number, maxAcceleration: number): number =>
  Math.max(MIN_RADIUS, speed ** 2 / (LATERAL_SHARE * maxAcceleration));

/** One vehicle, or a convoy in single file, from its appearance until it leaves. */
class Party {
  readonly vehicles: Vehicle[];
  readonly leavesAt: number;
  private readonly gap: number;
  private readonly route: Route;
  private readonly pace: Pace;
  private readonly pose: Pose = { x: 0, y: 0, heading: 0 };

  constructor(
    private readonly plan: PartyPlan,
    private readonly random: Random,
    t: number,
  ) {
    const { size, firstId, range, maxAcceleration } = plan;
    const topSpeed = plan.topSpeed * random.uniform(0.6, 1);
    const radius = turningRadius(topSpeed, maxAcceleration);
    this.leavesAt = t + random.exponential(plan.lifetime);
    this.gap = random.logUniform(...plan.spacing);
    this.route = new Route({ range, radius, meanStraight: radius * (1 + size) }, random.fork());
    const start = { t, distance: (size - 1) * this.gap };
    this.pace = new Pace(start, topSpeed, FORWARD_SHARE * maxAcceleration, random.fork());
    this.vehicles = Array.from({ length: size }, (_, place) => {
      return { id: firstId + place, x: 0, y: 0, vx: 0, vy: 0, class: random.pick(CLASSES) };
    });
  }

  successor(): Party {
    const firstId = this.plan.firstId + this.plan.idStride;
    return new Party({ ...this.plan, firstId }, this.random, this.leavesAt);
  }

  moveTo(t: number): void {
    const { pace, pose, route, vehicles } = this;
    pace.moveTo(t);
    for (let place = 0; place < vehicles.length; place++) {
      const vehicle = vehicles[place];
      route.locate(pace.distance - place * this.gap, pose);
      vehicle.x = pose.x;
      vehicle.y = pose.y;
      vehicle.vx = pace.speed * Math.sin(pose.heading);
      vehicle.vy = pace.speed * Math.cos(pose.heading);
    }
    route.forgetBefore(pace.distance - vehicles.length * this.gap);
  }
}

/** What sensors look at. */
export interface Scene {
  /** Time only goes forward. */
  moveTo(t: number): void;
  /** Vehicles by the party that they travel in. Moving changes them in place. */
  readonly parties: readonly { readonly vehicles: readonly Vehicle[] }[];
}

/** Convoys and loose vehicles that keep to the profile's area and within its motion limits. */
export class Traffic implements Scene {
  readonly parties: Party[] = [];
  private t = Number.NaN;

  constructor({ area, motion }: FullProfile, options: TrafficOptions, random: Random) {
    const { targets = 200, companySize = 8, convoyShare = 0.5, lifetime = 600 } = options;
    const { spacing = [11, 500], topSpeed = (motion.maxSpeed * 80) / 3.6 / 35 } = options;
    const { maxAcceleration } = motion;
    const radius = turningRadius(topSpeed, maxAcceleration);
    const inner = inset(area, 2 * radius);
    const common = { idStride: targets, spacing, lifetime, topSpeed, maxAcceleration };
    for (let first = 0, company = 0; first < targets; first += companySize, company++) {
      const members = Math.min(companySize, targets - first);
      const isConvoy = Math.ceil((company + 1) * convoyShare) > Math.ceil(company * convoyShare);
      const side = isConvoy ? 200 * radius : (options.huddle ?? 10 * radius);
      const range = squareWithin(inner, side, random);
      const size = isConvoy ? members : 1;
      for (let member = 0; member < members; member += size) {
        const plan = { ...common, size, range, firstId: first + member + 1 };
        this.parties.push(new Party(plan, random.fork(), 0));
      }
    }
    this.moveTo(0);
  }

  moveTo(t: number): void {
    if (t === this.t) return;
    this.t = t;
    const { parties } = this;
    for (let index = 0; index < parties.length; index++) {
      while (t >= parties[index].leavesAt) parties[index] = parties[index].successor();
      parties[index].moveTo(t);
    }
  }
}

/** An area too small for the margin keeps its middle half. */
function inset([west, south, east, north]: Area, margin: number): Area {
  const dx = Math.min(margin, (east - west) / 4);
  const dy = Math.min(margin, (north - south) / 4);
  return [west + dx, south + dy, east - dx, north - dy];
}

function squareWithin([west, south, east, north]: Area, side: number, random: Random): Area {
  const width = Math.min(side, east - west);
  const height = Math.min(side, north - south);
  const x = random.uniform(west, east - width);
  const y = random.uniform(south, north - height);
  return [x, y, x + width, y + height];
}
