import type { Area, FullProfile } from "../model/profile.js";
import { InputError } from "../util/errors.js";
import { Random } from "./random.js";
import { Airspace, isAirborne } from "./world/airspace.js";
import { isImage, withImageDefaults } from "./world/detector.js";
import { type Quirks, typicalQuirks } from "./world/quirks.js";
import { type Scan, type SimulatedReport, SimulatedSensor } from "./world/sensor.js";
import { type Scene, Traffic, type TrafficOptions, type Vehicle } from "./world/traffic.js";

export type { Quirks, SimulatedReport };

export interface TruthState extends Vehicle {
  t: number;
}

export interface SimulationOptions extends TrafficOptions {
  /** Default 1. */
  seed?: number;
  /** By sensor. Default: `typicalQuirks`. With `{}`, every sensor is as the profile says. */
  quirks?: Record<string, Quirks>;
  /** Targets of the caller's own, in place of the traffic. */
  scene?: Scene;
}

export function sceneFor(profile: FullProfile, options: TrafficOptions, random: Random): Scene {
  if (isAirborne(profile)) return new Airspace(profile, options, random);
  // In an image, a convoy would hide its own members for good.
  const loose = isImage(profile) ? { convoyShare: 0, companySize: 1 } : {};
  return new Traffic(profile, { ...loose, ...options }, random);
}

/**
 * The profile's sensors watching targets in its area, for ever, in constant memory. The reports
 * depend on the seed alone, and not on the steps in which they are asked for.
 */
export class Simulation {
  private readonly scene: Scene;
  private readonly sensors: SimulatedSensor[];
  private inTransit: Scan[] = [];
  private t = 0;

  constructor(given: FullProfile, options: SimulationOptions = {}) {
    const profile = withImageDefaults(given);
    const names = Object.keys(profile.sensors);
    if (names.length === 0) {
      throw new InputError("profile: sensors: expected at least one to simulate, found none");
    }
    const { seed = 1, quirks = typicalQuirks(profile) } = options;
    const random = new Random(seed);
    this.scene = options.scene ?? sceneFor(profile, options, random.fork());
    this.sensors = names.map(
      (name) => new SimulatedSensor(name, profile, quirks[name] ?? {}, random.fork()),
    );
  }

  /** The reports that arrive up to `t` seconds from the start, in order of arrival. */
  advance(t: number): SimulatedReport[] {
    this.t = Math.max(this.t, t);
    for (;;) {
      const next = this.sensors.reduce((first, other) => (other.due < first.due ? other : first));
      if (next.due > t) break;
      this.inTransit.push(next.scan(this.scene));
    }
    const arrived = this.inTransit.filter((scan) => scan.arrival <= t);
    this.inTransit = this.inTransit.filter((scan) => scan.arrival > t);
    const reports: SimulatedReport[] = [];
    for (const scan of arrived.sort((a, b) => a.arrival - b.arrival)) {
      for (const report of scan.reports) reports.push(report);
    }
    return reports;
  }

  /** Every target at the time last advanced to. */
  truth(): TruthState[] {
    const { scene, t } = this;
    scene.moveTo(t);
    return scene.parties.flatMap(({ vehicles }) => vehicles.map((vehicle) => ({ t, ...vehicle })));
  }
}

/**
 * The profile for `factor` times the targets at the same density. Angular errors shrink as the
 * area grows, so that errors in metres stay as they were.
 */
export function scaleProfile(profile: FullProfile, factor: number): FullProfile {
  const scaled = structuredClone(profile);
  const stretch = <Lengths extends number[]>(lengths: Lengths): Lengths =>
    lengths.map((length) => length * Math.sqrt(factor)) as Lengths;
  scaled.area = stretch<Area>(profile.area);
  scaled.capacity.tracks = Math.ceil(profile.capacity.tracks * factor);
  scaled.capacity.reportsPerCycle = Math.ceil(profile.capacity.reportsPerCycle * factor);
  for (const sensor of Object.values(scaled.sensors)) {
    const { coverage, position } = sensor;
    if (Array.isArray(position)) sensor.position = stretch(position);
    coverage.area &&= stretch(coverage.area);
    coverage.range &&= stretch(coverage.range);
    sensor.clutterPerScan *= factor;
    sensor.sigma.azimuth /= Math.sqrt(factor);
    sensor.sigma.elevation /= Math.sqrt(factor);
  }
  return scaled;
}
