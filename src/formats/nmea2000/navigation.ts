import { wrapDegrees } from "../../model/geodesy.js";
import type { OwnShip } from "../own-ship.js";
import type { Message } from "./messages.js";

/** Seconds for which a course and speed wait for a position to go with. */
const VELOCITY_LIFE = 3;

/** Gathers own ship's position, velocity and heading, which come in messages of their own. */
export class Navigation {
  /** Degrees east. */
  private variation = 0;
  private velocity: { t: number; speed: number; course?: number } | undefined;

  constructor(private readonly ship: OwnShip) {}

  read(message: Message, t: number): void {
    const { lat, lon, speed, course, heading, isMagnetic, deviation = 0 } = message;
    this.variation = message.variation ?? this.variation;
    const toTrue = (degrees: number): number =>
      wrapDegrees(isMagnetic ? degrees + deviation + this.variation : degrees);
    if (heading !== undefined) this.ship.setHeading(t, toTrue(heading), !isMagnetic);
    if (speed !== undefined)
      this.velocity = { t, speed, course: course === undefined ? undefined : toTrue(course) };
    if (message.mmsi !== undefined) this.ship.identity = String(message.mmsi);
    if (lat === undefined || lon === undefined) return;
    const { velocity } = this;
    const fresh = velocity && Math.abs(t - velocity.t) <= VELOCITY_LIFE ? velocity : undefined;
    this.ship.setFix(t, { lat, lon, speed: fresh?.speed, course: fresh?.course });
  }
}
