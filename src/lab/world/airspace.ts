import type { FullProfile } from "../../model/profile.js";
import type { Random } from "../random.js";
import { type Scene, spread, Traffic, type TrafficOptions, type Vehicle } from "./traffic.js";

/** The lowest and the highest mean altitude, in metres. */
export const FLIGHT_LEVELS = [100, 400] as const;
/** A target rises and sinks this many metres about its mean, at up to 3 m/s. */
const SWELL = 50;
const SWELL_RATE = 3 / SWELL;
/** This share of the targets fly straight above another, by `STACK_GAP` metres. */
const STACKED_SHARE = 0.2;
const STACK_GAP = 60;

export const isAirborne = ({ sensors }: FullProfile): boolean =>
  Object.values(sensors).some(({ kind }) => kind === "pose");

/** The traffic, lifted into the air. Those above another have even ids. */
export class Airspace implements Scene {
  parties: Scene["parties"] = [];
  private readonly ground: Traffic;
  private readonly stacked: number;

  constructor(profile: FullProfile, options: TrafficOptions, random: Random) {
    const { targets = 200 } = options;
    this.stacked = Math.floor(STACKED_SHARE * targets);
    this.ground = new Traffic(profile, { ...options, targets: targets - this.stacked }, random);
  }

  moveTo(t: number): void {
    this.ground.moveTo(t);
    let unplaced = this.stacked;
    this.parties = this.ground.parties.map(({ vehicles }) => ({
      vehicles: vehicles.flatMap((vehicle) => {
        const lower = lifted(vehicle, t);
        if (unplaced-- <= 0) return [lower];
        return [lower, { ...lower, id: lower.id + 1, alt: lower.alt + STACK_GAP }];
      }),
    }));
  }
}

function lifted(vehicle: Vehicle, t: number): Required<Vehicle> {
  const [lowest, highest] = FLIGHT_LEVELS;
  const phase = SWELL_RATE * t + vehicle.id;
  return {
    ...vehicle,
    id: 2 * vehicle.id - 1,
    alt: lowest + (highest - lowest) * spread(vehicle.id) + SWELL * Math.sin(phase),
    climb: SWELL * SWELL_RATE * Math.cos(phase),
  };
}
