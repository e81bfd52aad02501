import type { Sensor } from "../model/profile.js";
import type { Report } from "../model/report.js";
import type { SitedReport } from "./given-fields.js";
import { type Frame, frameOf, levelled } from "./level.js";
import { type Mounted, type Outlet, Platform } from "./platform.js";
import type { Poses } from "./poses.js";
import { LEVEL } from "./rotation.js";

/** What platforms need of an encoder. Each throws an InputError for a bad report. */
export interface LevelEncoder {
  check(report: Report): void;
  /** `heading` is the direction in which the sensor faces, in degrees. */
  encode(report: SitedReport, serial: number, heading: number): void;
}

/** All the platforms of a run: takes poses and mounted sensors' reports, and gives level reports. */
export class Platforms implements Outlet {
  /** Shown each level report that has been encoded. */
  onLevelled?: (report: Report) => void;
  /** Told why a report that was held has been rejected. */
  onReject?: (message: string) => void;
  /** The pose sensor that speaks for own ship, if one does. */
  ownPose: string | undefined;
  private readonly byName = new Map<string, Platform>();

  constructor(
    private readonly maxDelay: number,
    private readonly encoder: LevelEncoder,
  ) {}

  /** By pose sensor, what has been taken from it. The loop never sees those reports. */
  get heard(): Map<string, Platform["heard"]> {
    return new Map([...this.byName].map(([name, { heard }]) => [name, heard]));
  }

  get ownPoses(): Poses | undefined {
    return this.ownPose === undefined ? undefined : this.named(this.ownPose).poses;
  }

  /** Takes a report from a pose sensor or a mounted one, with its time on the sensor's own clock. */
  take(
    { name, sensor }: { name: string; sensor: Sensor },
    report: Report,
    serial: number,
    time: number,
    stamp: number,
  ): void {
    const { mount, clockOffset } = sensor;
    const t = time - clockOffset;
    const arrival = Number.isNaN(stamp) ? time : stamp;
    if (mount !== undefined && mount.on === undefined) {
      const pose = {
        place: sensor.position,
        alt: sensor.altitude,
        velocity: [0, 0, 0] as const,
        attitude: () => LEVEL,
      };
      this.use({ report, serial, name, mount, t, arrival }, frameOf(pose, mount), arrival);
      return;
    }
    const platform = this.named(mount?.on ?? name);
    if (mount === undefined) {
      platform.sensor = sensor;
      platform.addPose(report, t, arrival);
    } else platform.add({ report, serial, name, mount, t, arrival });
  }

  /** Rejects the reports that have waited too long by `now`, or with no time, all that wait. */
  expire(now = Number.POSITIVE_INFINITY): void {
    for (const platform of this.byName.values()) platform.expire(now);
  }

  check({ report }: Mounted): void {
    this.encoder.check(report);
  }

  use({ report, serial, arrival }: Mounted, frame: Frame, now: number): void {
    const level = levelled(report, frame);
    // No cycle may use it before its pose had come.
    if (now > arrival) level.arrival = now;
    this.encoder.encode(level, serial, frame.heading);
    this.onLevelled?.(level);
  }

  reject(message: string): void {
    this.onReject?.(message);
  }

  private named(name: string): Platform {
    let platform = this.byName.get(name);
    if (platform === undefined) {
      platform = new Platform(name, this.maxDelay, this);
      this.byName.set(name, platform);
    }
    return platform;
  }
}
