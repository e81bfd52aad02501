import type { Mount, Sensor } from "../model/profile.js";
import type { Report } from "../model/report.js";
import { InputError } from "../util/errors.js";
import { MAX_GAP } from "../util/history.js";
import { quote } from "../util/quote.js";
import { clamp } from "../util/statistics.js";
import { type Frame, frameOf } from "./level.js";
import { Poses } from "./poses.js";

/** The most reports that wait for one platform's pose. */
const MAX_HELD = 65536;
/** The history covers a report's longest delay with poses at this rate. */
const FASTEST_HZ = 200;
/** Seconds in which a stream of 1 Hz or more shows every part that it has. */
const FIRST_ROWS = 1;

/** A mounted sensor's report. Its time is on the tracker's clock. */
export interface Mounted {
  report: Report;
  serial: number;
  name: string;
  mount: Mount;
  t: number;
  arrival: number;
}

/** Where a platform's reports go. `now` is the arrival of the report that let one go. */
export interface Outlet {
  /** Throws an InputError for a report that no pose would make usable. */
  check(mounted: Mounted): void;
  use(mounted: Mounted, frame: Frame, now: number): void;
  reject(message: string): void;
}

/** Gives each mounted sensor's report the pose at its own time, and holds it until that is known. */
export class Platform {
  /** The poses that it has taken, and the time of the last. */
  readonly heard: { reports: number; lastHeard?: number } = { reports: 0 };
  /** The pose sensor's settings, once it has been defined. */
  sensor: Sensor | undefined;
  readonly poses: Poses;
  private readonly held: (Mounted & { lacks: string })[] = [];
  /** The time of the first pose, or until there is one, that of the first report. */
  private start: number | undefined;
  /** A scan's reports share a frame. */
  private last: { t: number; mount: Mount; frame: Frame | string } | undefined;

  constructor(
    private readonly name: string,
    maxDelay: number,
    private readonly outlet: Outlet,
  ) {
    this.poses = new Poses(clamp(FASTEST_HZ * (maxDelay + MAX_GAP), 4096, 65536));
  }

  /** Takes a pose, and lets go the reports that waited for it. */
  addPose(report: Report, t: number, arrival: number): void {
    this.poses.add(t, report);
    if (this.heard.reports++ === 0) this.start = t;
    this.heard.lastHeard = t;
    this.last = undefined;
    this.expire(arrival);
    this.release(arrival);
  }

  /** Uses a report or holds it. Throws an InputError if it is bad, or if no pose can be expected. */
  add(mounted: Mounted): void {
    const { t, arrival } = mounted;
    const frame = this.frameFor(mounted);
    if (typeof frame !== "string") {
      this.outlet.use(mounted, frame, arrival);
      return;
    }
    this.outlet.check(mounted);
    this.start ??= t;
    const isSilent = this.heard.reports === 0 && Math.abs(t - this.start) > MAX_GAP;
    this.expire(arrival);
    if (isSilent || !this.poses.mayReach(t)) throw new InputError(this.lack(mounted, frame));
    if (this.held.length >= MAX_HELD)
      throw new InputError(`${MAX_HELD} reports already wait for a pose from ${quote(this.name)}`);
    this.held.push({ ...mounted, report: { ...mounted.report }, lacks: frame });
  }

  /** Rejects the reports that have waited too long by `now`. */
  expire(now: number): void {
    const { held } = this;
    const young = held.findIndex(({ arrival }) => now - arrival <= MAX_GAP);
    for (const mounted of held.splice(0, young < 0 ? held.length : young))
      this.outlet.reject(this.lack(mounted, mounted.lacks));
  }

  /** Uses the held reports whose pose is known. */
  private release(now: number): void {
    const { held } = this;
    let kept = 0;
    for (const mounted of held) {
      const frame = this.frameFor(mounted);
      if (typeof frame === "string") {
        mounted.lacks = frame;
        held[kept++] = mounted;
      } else this.use(mounted, frame, now);
    }
    held.length = kept;
  }

  /** One bad report must not strand the others, nor be blamed on the pose that let it go. */
  private use(mounted: Mounted, frame: Frame, now: number): void {
    try {
      this.outlet.use(mounted, frame, now);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.outlet.reject(`sensor ${quote(mounted.name)} at t = ${mounted.t}: ${error.message}`);
    }
  }

  /** The sensor's frame at a report's time, or the name of what is lacking for it. */
  private frameFor({ t, mount }: Mounted): Frame | string {
    const { last, sensor, poses, start = t } = this;
    if (last?.t === t && last.mount === mount) return last.frame;
    const { lastHeard } = this.heard;
    if (sensor === undefined || lastHeard === undefined) return "pose";
    // A part that comes in rows of its own is given time to appear before it is taken for absent.
    if (!poses.hasPlaceAndYaw && Math.abs(lastHeard - start) < FIRST_ROWS) return "place and yaw";
    const pose = poses.at(t, sensor);
    this.last = { t, mount, frame: typeof pose === "string" ? pose : frameOf(pose, mount) };
    return this.last.frame;
  }

  private lack({ name, t }: Mounted, part: string): string {
    const { lastHeard } = this.heard;
    const cause =
      lastHeard === undefined
        ? "is missing: none has come"
        : `is stale: it has no ${part} for that time, and its last report was at t = ${lastHeard}`;
    return `sensor ${quote(name)} at t = ${t}: the pose from ${quote(this.name)} ${cause}`;
  }
}
