import { parseProfile } from "../../dist/intake/parse-profile.js";
import { Watch } from "../../dist/watch/watch.js";

export const watchOf = (profile = {}, dictionary = {}, sources = {}) =>
  new Watch(
    parseProfile(profile),
    { sensors: [], classes: [], ...dictionary },
    { gauges: () => [], ...sources },
  );

/** An exact track. */
export const trackOf = (fields) => ({
  ...{ track: 1, x: 0, y: 0, covXX: 1, covXY: 0, covYY: 1, covVxVx: 0, covVxVy: 0, covVyVy: 0 },
  t: 0,
  lastSeen: fields.t ?? 0,
  status: "confirmed",
  sensors: [],
  speed: Math.hypot(fields.vx, fields.vy),
  course: (Math.atan2(fields.vx, fields.vy) * 180) / Math.PI,
  ...fields,
});
