import { Plane, wrapDegrees } from "../../model/geodesy.js";
import type { FullProfile, Sensor } from "../../model/profile.js";
import type { Report } from "../../model/report.js";
import { InputError } from "../../util/errors.js";
import { clamp } from "../../util/statistics.js";
import type { Random } from "../random.js";
import { FLIGHT_LEVELS, isAirborne } from "./airspace.js";
import { Detector } from "./detector.js";
import { LEVEL, Platform, sightOf, type Vantage } from "./platform.js";
import type { Quirks } from "./quirks.js";
import { CLASSES, type Scene, spread, type Vehicle } from "./traffic.js";

export interface SimulatedReport {
  report: Report & { t: number; arrival: number; sensor: string };
  /** The id of the target behind it. Clutter, groups and empty scans have none. */
  origin?: number;
}

export interface Scan {
  arrival: number;
  reports: SimulatedReport[];
}

type Draft = SimulatedReport["report"];

/** To the microsecond, so that 3 × 0.1 falls on the cycle at 3 / 10. */
const roundTime = (t: number): number => Math.round(t * 1e6) / 1e6;

/** One sensor of a profile, which looks at the whole scene at each multiple of its period. */
export class SimulatedSensor {
  /** The time of its next scan. */
  due = 0;
  private scans = 0;
  private falseTracks = 0;
  private readonly sensor: Sensor;
  private readonly home: { x: number; y: number };
  private readonly platform: Platform;
  private vantage: Vantage;

  constructor(
    private readonly name: string,
    private readonly profile: FullProfile,
    private readonly quirks: Quirks,
    private readonly random: Random,
  ) {
    this.sensor = profile.sensors[name];
    this.home = homeOf(this.sensor, profile);
    this.platform = new Platform(profile);
    const { kind, mount, altitude } = this.sensor;
    this.vantage = {
      place: [this.home.x, this.home.y, altitude],
      velocity: [0, 0, 0],
      axes: LEVEL,
    };
    if (mount !== undefined && kind !== "polar" && kind !== "bearing") {
      throw new InputError(
        `profile: sensors.${name}.mount: expected a polar or bearing sensor to simulate on a platform, found ${kind}`,
      );
    }
  }

  /** Makes the scan that is due, which has no reports during a dropout. */
  scan(scene: Scene): Scan {
    const { random, sensor } = this;
    const { delay = [0, 0], dropout } = this.quirks;
    const t = this.due;
    this.due = roundTime(++this.scans * sensor.period);
    const arrival = roundTime(t + random.uniform(...delay));
    if (dropout && t % dropout.every >= dropout.every - dropout.seconds)
      return { arrival, reports: [] };

    const draft = (): Draft => this.draft(t, arrival);
    if (sensor.kind === "pose")
      return { arrival, reports: [{ report: { ...draft(), ...this.platform.poseAt(t) } }] };

    scene.moveTo(t);
    this.fly(t);
    const seen = sensor.kind === "box" ? this.frame(scene, draft) : this.look(scene, draft);
    if (seen.length === 0) seen.push({ report: draft(), origin: undefined });
    // The order of a scan must not give the targets away.
    return { arrival, reports: random.shuffle(seen) };
  }

  private frame(scene: Scene, draft: () => Draft): SimulatedReport[] {
    const { random, sensor } = this;
    const detector = new Detector(sensor, this.profile.area, random);
    const targets = scene.parties.flatMap(({ vehicles }) => vehicles);
    const found = targets.flatMap((target) => {
      const box = this.detects(target) && detector.detect(target, targets);
      return box ? [{ report: { ...box, ...draft() }, origin: target.id }] : [];
    });
    const imagined = Array.from({ length: random.poisson(sensor.clutterPerScan) }, () =>
      this.ghost(),
    )
      .filter((ghost) => this.covers(ghost))
      .map((ghost) => ({ report: { ...detector.imagine(ghost), ...draft() } }));
    return [...found, ...imagined];
  }

  private look(scene: Scene, draft: () => Draft): SimulatedReport[] {
    const { random, sensor } = this;
    const reports: SimulatedReport[] = [];
    for (const { vehicles } of scene.parties) {
      if (sensor.kind === "group") {
        if (vehicles.length > 1 && this.detects(vehicles[0])) {
          reports.push({ report: this.measureGroup(vehicles, draft()), origin: undefined });
        }
        continue;
      }
      for (const vehicle of vehicles) {
        if (!this.detects(vehicle)) continue;
        for (const point of this.pointsOn(vehicle))
          reports.push({ report: this.measure(point, draft()), origin: vehicle.id });
      }
    }
    for (let left = random.poisson(sensor.clutterPerScan); left > 0; left--) {
      const ghost = this.ghost();
      if (!this.covers(ghost)) continue;
      const report =
        sensor.kind === "group"
          ? this.measureGroup([ghost, ghost], draft())
          : this.measure(ghost, draft());
      reports.push({ report, origin: undefined });
    }
    return reports;
  }

  /** Even over an ellipse that lies along its course, and is half as broad as it is long. */
  private pointsOn(vehicle: Vehicle): Vehicle[] {
    const { random } = this;
    const { points, extent } = this.sensor;
    if (points === 1 || extent === undefined) return [vehicle];
    const course = Math.atan2(vehicle.vx, vehicle.vy);
    return Array.from({ length: random.poisson(points) }, () => {
      const [radius, angle] = [
        Math.sqrt(random.uniform()) * extent,
        random.uniform(0, 2 * Math.PI),
      ];
      const [ahead, right] = [(radius * Math.cos(angle)) / 2, (radius * Math.sin(angle)) / 4];
      const x = vehicle.x + ahead * Math.sin(course) + right * Math.cos(course);
      return { ...vehicle, x, y: vehicle.y + ahead * Math.cos(course) - right * Math.sin(course) };
    });
  }

  private fly(t: number): void {
    const { mount, altitude } = this.sensor;
    if (mount !== undefined) this.vantage = this.platform.vantageAt(t, mount);
    if (this.quirks.orbit === undefined) return;
    const { radius, speed } = this.quirks.orbit;
    const sin = Math.sin((speed * t) / radius);
    const cos = Math.cos((speed * t) / radius);
    const { x, y } = this.home;
    this.vantage = {
      place: [x + radius * sin, y + radius * cos, altitude],
      velocity: [speed * cos, -speed * sin, 0],
      axes: LEVEL,
    };
  }

  private draft(t: number, arrival: number): Draft {
    const sensor = this.name;
    if (this.quirks.orbit === undefined) return { t, arrival, sensor };
    const [[x, y], [vx, vy]] = [this.vantage.place, this.vantage.velocity];
    return { t, arrival, sensor, sensorX: x, sensorY: y, sensorVx: vx, sensorVy: vy };
  }

  private detects(vehicle: Vehicle): boolean {
    return this.random.chance(this.sensor.pd) && this.covers(vehicle);
  }

  private covers(vehicle: Vehicle): boolean {
    const { x, y } = vehicle;
    const { area, range, azimuth } = this.sensor.coverage;
    if (area && (x < area[0] || y < area[1] || x > area[2] || y > area[3])) return false;
    if (range === undefined && azimuth === undefined) return true;
    const sight = sightOf(vehicle, this.vantage);
    if (range && (sight.range < range[0] || sight.range > range[1])) return false;
    if (azimuth === undefined) return true;
    const width = wrapDegrees(azimuth[1] - azimuth[0]) || 360;
    return wrapDegrees(sight.azimuth - azimuth[0]) <= width;
  }

  /** What a false report seems to come from. Its id is 0. */
  private ghost(): Vehicle {
    const { random } = this;
    const [west, south, east, north] = this.profile.area;
    const most = this.profile.motion.maxSpeed / 2;
    return {
      id: 0,
      x: random.uniform(west, east),
      y: random.uniform(south, north),
      vx: random.uniform(-most, most),
      vy: random.uniform(-most, most),
      class: random.pick(CLASSES),
      alt: isAirborne(this.profile) ? random.uniform(...FLIGHT_LEVELS) : undefined,
    };
  }

  private measure(vehicle: Vehicle, report: Draft): Draft {
    const { random } = this;
    const { kind, sigma } = this.sensor;
    const { classifies = kind === "position", identifies = 0 } = this.quirks;
    if (kind === "polar" || kind === "bearing") this.measureSight(vehicle, report);
    else {
      this.measurePlace(vehicle.x, vehicle.y, report);
      if (vehicle.alt !== undefined) report.alt = random.normal(vehicle.alt, sigma.altitude);
    }
    if (kind === "track") {
      report.vx = random.normal(vehicle.vx, sigma.velocity);
      report.vy = random.normal(vehicle.vy, sigma.velocity);
      report.trackId = vehicle.id === 0 ? `F${++this.falseTracks}` : `T${vehicle.id}`;
    }
    if (classifies) report.class = this.label(vehicle);
    if (vehicle.id > 0 && spread(vehicle.id) < identifies) report.identity = `V${vehicle.id}`;
    return report;
  }

  private measurePlace(x: number, y: number, report: Draft): void {
    const { bias } = this.quirks;
    report.x = this.random.normal(x + (bias?.x ?? 0), this.sensor.sigma.position);
    report.y = this.random.normal(y + (bias?.y ?? 0), this.sensor.sigma.position);
  }

  private measureSight(vehicle: Vehicle, report: Draft): void {
    const { random } = this;
    const { kind, sigma } = this.sensor;
    const { bias } = this.quirks;
    const { range, azimuth, elevation, rangeRate } = sightOf(vehicle, this.vantage);
    report.azimuth = wrapDegrees(random.normal(azimuth + (bias?.azimuth ?? 0), sigma.azimuth));
    if (elevation !== undefined)
      report.elevation = clamp(random.normal(elevation, sigma.elevation), -90, 90);
    if (kind === "bearing") return;
    report.range = Math.abs(random.normal(range + (bias?.range ?? 0), sigma.range));
    report.rangeRate = random.normal(rangeRate, sigma.rangeRate);
  }

  private measureGroup(members: readonly Vehicle[], report: Draft): Draft {
    const x = members.reduce((sum, member) => sum + member.x, 0) / members.length;
    const y = members.reduce((sum, member) => sum + member.y, 0) / members.length;
    this.measurePlace(x, y, report);
    report.count = members.length;
    report.radius = members.reduce((most, at) => Math.max(most, Math.hypot(at.x - x, at.y - y)), 0);
    return report;
  }

  private label(vehicle: Vehicle): string {
    if (this.random.chance(this.sensor.classAccuracy)) return vehicle.class;
    return this.random.pick(CLASSES.filter((label) => label !== vehicle.class));
  }
}

/** With no origin given, the tracker takes the first site that is in latitude and longitude. */
export function homeOf({ position }: Sensor, profile: FullProfile): { x: number; y: number } {
  if (Array.isArray(position)) return { x: position[0], y: position[1] };
  const sites = Object.values(profile.sensors).map((sensor) => sensor.position);
  const origin = profile.origin ?? sites.find((site) => "lat" in site) ?? position;
  return new Plane(origin).project(position.lat, position.lon);
}
