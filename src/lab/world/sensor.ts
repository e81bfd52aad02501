import { Plane, RADIANS, wrapDegrees } from "../../model/geodesy.js";
import type { FullProfile, Sensor } from "../../model/profile.js";
import type { Report } from "../../model/report.js";
import type { Random } from "../random.js";
import type { Quirks } from "./quirks.js";
import { CLASSES, type Scene, type Vehicle } from "./traffic.js";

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

/** Spreads ids evenly over 0 to 1, so that any share of them is a fair one. */
const spread = (id: number): number => (id * 0.6180339887498949) % 1;

/** One sensor of a profile, which looks at the whole scene at each multiple of its period. */
export class SimulatedSensor {
  /** The time of its next scan. */
  due = 0;
  private scans = 0;
  private falseTracks = 0;
  private readonly sensor: Sensor;
  private readonly home: { x: number; y: number };
  private site: { x: number; y: number; vx: number; vy: number };

  constructor(
    private readonly name: string,
    private readonly profile: FullProfile,
    private readonly quirks: Quirks,
    private readonly random: Random,
  ) {
    this.sensor = profile.sensors[name];
    this.home = homeOf(this.sensor, profile);
    this.site = { x: this.home.x, y: this.home.y, vx: 0, vy: 0 };
  }

  /** Makes the scan that is due, which has no reports during a dropout. */
  scan(scene: Scene): Scan {
    const { random, sensor } = this;
    const { delay = [0, 0], dropout } = this.quirks;
    const t = this.due;
    this.due = roundTime(++this.scans * sensor.period);
    const arrival = roundTime(t + random.uniform(...delay));
    const reports: SimulatedReport[] = [];
    if (dropout && t % dropout.every >= dropout.every - dropout.seconds)
      return { arrival, reports };

    scene.moveTo(t);
    this.fly(t);
    const draft = (): Draft => this.draft(t, arrival);
    for (const { vehicles } of scene.parties) {
      if (sensor.kind === "group") {
        if (vehicles.length > 1 && this.detects(vehicles[0])) {
          reports.push({ report: this.measureGroup(vehicles, draft()), origin: undefined });
        }
        continue;
      }
      for (const vehicle of vehicles) {
        if (!this.detects(vehicle)) continue;
        reports.push({ report: this.measure(vehicle, draft()), origin: vehicle.id });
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
    if (reports.length === 0) reports.push({ report: draft(), origin: undefined });
    // The order of a scan must not give the targets away.
    return { arrival, reports: random.shuffle(reports) };
  }

  private fly(t: number): void {
    if (this.quirks.orbit === undefined) return;
    const { radius, speed } = this.quirks.orbit;
    const sin = Math.sin((speed * t) / radius);
    const cos = Math.cos((speed * t) / radius);
    const { x, y } = this.home;
    this.site = { x: x + radius * sin, y: y + radius * cos, vx: speed * cos, vy: -speed * sin };
  }

  private draft(t: number, arrival: number): Draft {
    const sensor = this.name;
    if (this.quirks.orbit === undefined) return { t, arrival, sensor };
    const { x, y, vx, vy } = this.site;
    return { t, arrival, sensor, sensorX: x, sensorY: y, sensorVx: vx, sensorVy: vy };
  }

  private detects(vehicle: Vehicle): boolean {
    return this.random.chance(this.sensor.pd) && this.covers(vehicle);
  }

  private covers({ x, y }: Vehicle): boolean {
    const { area, range, azimuth } = this.sensor.coverage;
    if (area && (x < area[0] || y < area[1] || x > area[2] || y > area[3])) return false;
    const dx = x - this.site.x;
    const dy = y - this.site.y;
    if (range && (Math.hypot(dx, dy) < range[0] || Math.hypot(dx, dy) > range[1])) return false;
    if (azimuth === undefined) return true;
    const width = wrapDegrees(azimuth[1] - azimuth[0]) || 360;
    return wrapDegrees(Math.atan2(dx, dy) / RADIANS - azimuth[0]) <= width;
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
    };
  }

  private measure(vehicle: Vehicle, report: Draft): Draft {
    const { random } = this;
    const { kind, sigma } = this.sensor;
    const { classifies = kind === "position", identifies = 0 } = this.quirks;
    if (kind === "polar" || kind === "bearing") this.measureSight(vehicle, report);
    else this.measurePlace(vehicle.x, vehicle.y, report);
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
    const { random, site } = this;
    const { kind, sigma } = this.sensor;
    const { bias } = this.quirks;
    const dx = vehicle.x - site.x;
    const dy = vehicle.y - site.y;
    const azimuth = Math.atan2(dx, dy) / RADIANS + (bias?.azimuth ?? 0);
    report.azimuth = wrapDegrees(random.normal(azimuth, sigma.azimuth));
    if (kind === "bearing") return;
    const range = Math.sqrt(dx * dx + dy * dy);
    const rate = (dx * (vehicle.vx - site.vx) + dy * (vehicle.vy - site.vy)) / range;
    report.range = Math.abs(random.normal(range + (bias?.range ?? 0), sigma.range));
    report.rangeRate = random.normal(rate, sigma.rangeRate);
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
function homeOf({ position }: Sensor, profile: FullProfile): { x: number; y: number } {
  if (Array.isArray(position)) return { x: position[0], y: position[1] };
  const sites = Object.values(profile.sensors).map((sensor) => sensor.position);
  const origin = profile.origin ?? sites.find((site) => "lat" in site) ?? position;
  return new Plane(origin).project(position.lat, position.lon);
}
