export { type LiveEvents, type LiveTracker, startTracker } from "./live-tracker.js";
export type { LiveOptions } from "./runtime.js";
export type { LiveStats } from "./stats.js";
