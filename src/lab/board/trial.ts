// Times the tracker on a load, without threads or a clock.
import { createWriter } from "../../formats/csv/writer.js";
import { Gauge } from "../../model/gauges.js";
import type { FullProfile } from "../../model/profile.js";
import { budgetMsOf } from "../../realtime/schedule.js";
import { type CycleTiming, Spent } from "../../realtime/stage-timer.js";
import { ScheduledReplay } from "../../session/scheduled-replay.js";
import { InputError } from "../../util/errors.js";
import type { Load } from "../soak/load.js";

/** The first of them is spent compiling. */
const PASSES = 5;
/** A pass ends early once it has this many reports, and enough cycles. */
const MAX_REPORTS = 200_000;
const MIN_CYCLES = 30;
const MAX_DOUBLINGS = 8;

/** Of a cycle's budget. */
export interface Share {
  mean: number;
  worst: number;
}

export interface Trial {
  /** The loop waits for the solver, so its share includes the solver's. */
  loop: Share;
  solver: Share;
  /** The I/O thread has no deadline, so only its mean counts. */
  io: number;
  /** The most that were shown, that were held, and that came in one cycle. */
  shown: number;
  tracks: number;
  reportsPerCycle: number;
  /** Whether the profile's own capacity was enough. If not, the trial had more. */
  hasRoom: boolean;
}

/** What each thread of a live run would spend on one cycle, in milliseconds. */
export interface Cost {
  t: number;
  loop: number;
  solver: number;
  io: number;
}

interface Pass extends Pick<Trial, "shown" | "tracks" | "reportsPerCycle"> {
  costs: Cost[];
  isShortOfTracks: boolean;
}

async function runPass(load: Load, profile: FullProfile, seconds: number): Promise<Pass> {
  const pass: Pass = { costs: [], shown: 0, tracks: 0, reportsPerCycle: 0, isShortOfTracks: false };
  const { costs } = pass;
  let sinceMs = performance.now();
  let reports = 0;
  const onCycle = ({ t, spent }: CycleTiming): void => {
    const { gauges } = replay;
    const loop = spent[Spent.CycleUs] / 1000;
    const io = performance.now() - sinceMs - loop;
    const total = gauges[Gauge.Used] + gauges[Gauge.Shed];
    costs.push({ t, loop, solver: spent[Spent.HandOffUs] / 1000, io });
    pass.shown = Math.max(pass.shown, gauges[Gauge.ConfirmedTracks]);
    pass.tracks = Math.max(pass.tracks, gauges[Gauge.Tracks]);
    pass.reportsPerCycle = Math.max(pass.reportsPerCycle, total - reports);
    pass.isShortOfTracks = gauges[Gauge.TracksRefused] + gauges[Gauge.TracksDisplaced] > 0;
    reports = total;
    sinceMs = performance.now();
  };
  const replay = new ScheduledReplay(profile, { note() {}, onCycle }, load.lessons);
  const writer = createWriter({ parameters: new URLSearchParams(), isStream: true, note() {} });
  let fedMs = performance.now();
  for await (const events of load.once()) {
    // To read a recording is a part of the work, and to simulate is not.
    if (load.targets !== undefined) sinceMs += performance.now() - fedMs;
    for (const { t, tracks } of replay.feed(events)) {
      writer.encode(t, tracks);
      const isEnough = reports > MAX_REPORTS || t - costs[0].t >= seconds;
      if (isEnough && costs.length >= MIN_CYCLES) return pass;
    }
    fedMs = performance.now();
  }
  replay.intake.requireReports([load.name]);
  return pass;
}

/**
 * Every pass does the same work, and other programs can only add to its time. So each cycle is taken
 * at its quickest. The first quarter, in which the tracks form, is left out.
 */
export function sharesOf(
  passes: Cost[][],
  budgetMs: number,
): Pick<Trial, "loop" | "solver" | "io"> {
  const [costs] = passes;
  const first = Math.floor(costs.length / 4);
  const budgets = (1000 * (costs[costs.length - 1].t - costs[first].t)) / budgetMs;
  const shareOf = (thread: keyof Cost): Share => {
    const least = costs
      .map((_, cycle) => Math.min(...passes.map((pass) => pass[cycle][thread])) / budgetMs)
      .slice(first + 1);
    return {
      mean: least.reduce((sum, share) => sum + share) / budgets,
      worst: least.reduce((most, share) => Math.max(most, share)),
    };
  };
  return { loop: shareOf("loop"), solver: shareOf("solver"), io: shareOf("io").mean };
}

/** Tracks up to so many seconds of a load, several times over, with all the room that it needs. */
export async function trial(load: Load, seconds: number): Promise<Trial> {
  let { profile } = load;
  let pass = await runPass(load, profile, seconds);
  for (let doublings = 0; doublings < MAX_DOUBLINGS; doublings++) {
    const capacity = { ...profile.capacity };
    const isShortOfReports = pass.reportsPerCycle > capacity.reportsPerCycle;
    if (!pass.isShortOfTracks && !isShortOfReports) break;
    if (pass.isShortOfTracks) capacity.tracks *= 2;
    if (isShortOfReports) capacity.reportsPerCycle = 2 * pass.reportsPerCycle;
    profile = { ...profile, capacity };
    pass = await runPass(load, profile, seconds);
  }
  if (pass.costs.length < 2) throw new InputError(`${load.name}: too short to time`);
  const passes = [pass.costs];
  while (passes.length < PASSES) passes.push((await runPass(load, profile, seconds)).costs);
  const { shown, tracks, reportsPerCycle } = pass;
  const shares = sharesOf(passes, budgetMsOf(profile));
  return { ...shares, shown, tracks, reportsPerCycle, hasRoom: profile === load.profile };
}
