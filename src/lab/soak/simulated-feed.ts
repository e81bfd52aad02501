import type { InputEvent } from "../../formats/input.js";
import { parseSensor } from "../../intake/parse-profile.js";
import { DEFAULT_COAST, type FullProfile } from "../../model/profile.js";
import type { Report } from "../../model/report.js";
import { Schedule } from "../../realtime/schedule.js";
import type { Feed } from "../../session/feeder.js";
import type { Truth } from "../../session/observer.js";
import { Simulation, type SimulationOptions } from "../simulator.js";

/** The truth of this many outputs is kept, which is more than a feed is ever read ahead. */
const MAX_TRUTHS = 512;

/** What gives the reports that arrive up to a time, and the truth at that time. */
export interface World {
  advance(t: number): { report: Report; origin?: number }[];
  truth(): Truth[];
}

export interface SimulatedFeedOptions extends SimulationOptions {
  /** In place of a simulation of the profile. */
  world?: World;
  /** Leaves out of the truth the targets that no sensor has reported for as long as a track coasts. */
  seenOnly?: boolean;
  /** Further reports for the cycle at a time, given those that it has. */
  extra?(t: number, reports: Report[]): Report[];
}

/** A profile that leaves its sensors to its feeds is simulated with two stand-ins. */
export function withSensors(profile: FullProfile): FullProfile {
  if (Object.keys(profile.sensors).length > 0) return profile;
  const radar = { kind: "polar", period: 1, clutterPerScan: 20, sigma: { azimuth: 0.1 } };
  const sensors = { radar: parseSensor(radar, "radar"), contacts: parseSensor({}, "contacts") };
  const capacity = { ...profile.capacity, sensors: Math.max(profile.capacity.sensors, 2) };
  return { ...profile, sensors, capacity };
}

/** A profile's scenario as an endless paced feed, from t = 0, with the truth for each output. */
export class SimulatedFeed {
  private readonly simulation: World;
  private readonly truths = new Map<number, Truth[]>();
  /** By target, when it was last reported. */
  private readonly seen = new Map<Truth["id"], number>();

  constructor(
    private readonly profile: FullProfile,
    private readonly options: SimulatedFeedOptions = {},
  ) {
    this.simulation = options.world ?? new Simulation(profile, options);
  }

  /** One batch for each cycle. */
  *batches(): Generator<{ t: number; events: InputEvent[] }> {
    const schedule = new Schedule(this.profile);
    const place = { source: "simulation", unit: "packet", index: 0 } as const;
    let serial = 0;
    for (schedule.seek(); ; schedule.advance()) {
      const t = schedule.time[0];
      const arrived = this.simulation.advance(t);
      const reports = arrived.map(({ report }) => report);
      for (const { origin } of this.options.seenOnly ? arrived : [])
        if (origin !== undefined) this.seen.set(origin, t);
      if (schedule.isOutput) this.keepTruth(t);
      const events = reports
        .concat(this.options.extra?.(t, reports) ?? [])
        .map((report) => ({ type: "report", report, serial: ++serial, place }) as InputEvent);
      yield { t, events };
    }
  }

  feed(): Feed {
    const batches = this.batches();
    async function* input(): Feed["input"] {
      for (const { events } of batches) yield events;
    }
    return { name: "simulation", paced: true, input: input() };
  }

  /** Each output's truth can be had once. */
  truthAt(t: number): Truth[] | undefined {
    const truth = this.truths.get(t);
    for (const time of this.truths.keys()) if (time <= t) this.truths.delete(time);
    return truth;
  }

  private keepTruth(t: number): void {
    const { seen, profile, options } = this;
    const periods = Object.values(profile.sensors).map(
      ({ period }) => DEFAULT_COAST.periods * period,
    );
    const coast = profile.maxCoast ?? Math.max(DEFAULT_COAST.seconds, ...periods);
    for (const [id, time] of seen) if (t - time > coast) seen.delete(id);
    if (this.truths.size >= MAX_TRUTHS) return;
    this.truths.set(
      t,
      this.simulation.truth().filter(({ id }) => !options.seenOnly || seen.has(id)),
    );
  }
}
