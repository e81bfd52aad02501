import type { OwnShip } from "../own-ship.js";
import type { Message } from "./messages.js";

/** Tells `ship` what a message says of its position, heading and velocity. */
export function readNavigation(message: Message, t: number, ship: OwnShip): void {
  const { lat, lon, speed, course, heading, isMagnetic, variation, deviation = 0 } = message;
  if (variation !== undefined) ship.setVariation(t, variation);
  if (heading !== undefined) {
    if (isMagnetic) ship.setMagneticHeading(t, heading + deviation);
    else ship.setHeading(t, heading, true);
  }
  ship.setVelocity(t, { speed, course: isMagnetic ? ship.toTrue(t, course) : course });
  if (lat !== undefined && lon !== undefined) ship.setFix(t, { lat, lon });
}
