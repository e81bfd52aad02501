import type { FullProfile } from "../../model/profile.js";
import { budgetMsOf } from "../../realtime/schedule.js";
import { ScheduledReplay } from "../../session/scheduled-replay.js";
import { scaleProfile } from "../simulator.js";
import { SimulatedFeed } from "../soak/simulated-feed.js";

/** The ladder steps down at twice this share of the budget, so the rest is headroom. */
export const CALM_SHARE = 0.4;
const MAX_TARGETS = 20_000;
const MAX_TRIALS = 6;
const MAX_GROWTH = 4;
/** A trial this near the limit has found it. */
const NEAR = 0.8;
const MIN_CYCLES = 30;
const MAX_CYCLES = 600;
const SCANS = 5;

export interface Trial {
  targets: number;
  /** The second slowest cycle once tracks have formed, with the intake of its reports. */
  cycleMs: number;
  mostTracks: number;
  mostReports: number;
}

export interface Capacity {
  /** The largest trial that held, if any did. */
  held?: Trial;
  /** How many targets the profile's own capacity has room for, whatever the processor. */
  roomFor: number;
}

/** Tracks a number of targets, at the density that `usual` of them have in the profile's area. */
export function trial(profile: FullProfile, usual: number, targets: number): Trial {
  const scaled = scaleProfile(profile, targets / usual);
  // Room to spare, so that nothing is shed, and what is needed can be seen.
  const reportsPerTarget = Object.values(profile.sensors).reduce(
    (sum, { period }) => sum + Math.ceil(1 / (period * profile.rateHz)),
    0,
  );
  const { capacity } = scaled;
  capacity.tracks = Math.max(capacity.tracks, 3 * targets);
  capacity.reportsPerCycle = Math.max(capacity.reportsPerCycle, (reportsPerTarget + 1) * targets);
  const quickest = Math.min(...Object.values(profile.sensors).map(({ period }) => period));
  const wanted = Math.ceil((2 * SCANS * quickest * 1000) / budgetMsOf(profile));
  const cycles = Math.min(Math.max(wanted, MIN_CYCLES), MAX_CYCLES);
  const replay = new ScheduledReplay(scaled, { note() {} });
  const result = { targets, mostTracks: 0, mostReports: 0 };
  const timesMs: number[] = [];
  for (const { events } of new SimulatedFeed(scaled, { targets }).batches()) {
    const startMs = performance.now();
    Array.from(replay.feed(events));
    if (timesMs.push(performance.now() - startMs) === cycles) break;
    result.mostReports = Math.max(result.mostReports, events.length);
    if (2 * timesMs.length < cycles) continue;
    result.mostTracks = Math.max(result.mostTracks, replay.stats().tracks.held);
  }
  return { ...result, cycleMs: timesMs.slice(cycles / 2).sort((a, b) => b - a)[1] };
}

/** Looks for the most targets whose cycles stay calm here. Every figure is from a trial. */
export function findCapacity(
  profile: FullProfile,
  usual: number,
  run: (targets: number) => Trial = (targets) => trial(profile, usual, targets),
): Capacity {
  const limitMs = CALM_SHARE * budgetMsOf(profile);
  // V8 compiles the code during the first trial, so its times are not used.
  const { mostTracks, mostReports } = run(usual);
  const { tracks, reportsPerCycle } = profile.capacity;
  const roomFor = Math.floor(usual * Math.min(tracks / mostTracks, reportsPerCycle / mostReports));
  let held: Trial | undefined;
  let targets = usual;
  for (let trials = 0; trials < MAX_TRIALS && targets > (held?.targets ?? 0); trials++) {
    const result = run(targets);
    const load = result.cycleMs / limitMs;
    if (load <= 1) held = result;
    if (load <= 1 && load >= NEAR) break;
    const growth = Math.min((1 + NEAR) / 2 / load, MAX_GROWTH);
    targets = Math.min(Math.floor(targets * growth), MAX_TARGETS);
  }
  return { held, roomFor };
}
