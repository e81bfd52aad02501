export { InputError } from "./model/errors.js";
export type { TrackerStats } from "./model/gauges.js";
export type { Profile, SensorProfile } from "./model/profile.js";
export type { Report } from "./model/report.js";
export type { Track } from "./model/track.js";
export { Tracker } from "./tracker/tracker.js";
