import { overlaid, sensorIn } from "../model/parse-profile.js";
import type { Area, Profile } from "../model/profile.js";
import { composeProfile } from "./compose.js";
import type { Lessons } from "./lessons.js";
import { reconcile } from "./reconcile.js";
import type { SensorSample } from "./sample.js";
import { type Setting, surveySensors } from "./survey.js";

export interface Context extends Setting {
  /** What was known before. */
  lessons: Lessons;
  /** Ready profiles for the kinds of craft that the feeds have named. Their limits are lower limits. */
  priors: Profile[];
  /** Whether to set the sensors' clocks against each other. */
  clocks: boolean;
}

/** Learns from a sample of each sensor's reports. It yields every few milliseconds. */
export function* study(
  samples: Map<string, SensorSample>,
  context: Context,
): Generator<void, Lessons> {
  const { lessons, priors, origin } = context;
  const fresh = new Map([...samples].filter(([, { isFresh = true }]) => isFresh));
  const sensors = yield* surveySensors(fresh, context);
  yield* reconcile(sensors, context);
  for (const { name } of sensors.filter(({ isRough }) => isRough))
    context.note(
      `sensor "${name}": its reports are too crowded to tell true from false, so check its sigma, pd and clutterPerScan`,
    );
  const found = composeProfile(sensors, priors, origin);
  const reports = {
    ...lessons.reports,
    ...Object.fromEntries(sensors.map(({ name, plots }) => [name, plots.length])),
  };
  // Fewer reports than before may just have missed the fast targets, or the far ones.
  const seesAll = Object.entries(lessons.reports).every(
    ([name, count]) => fresh.has(name) && reports[name] >= count,
  );
  return { profile: joined(lessons.profile, found, seesAll), reports };
}

function joined(before: Profile, found: Profile, replaces: boolean): Profile {
  const limit = (key: "maxSpeed" | "maxAcceleration"): number | undefined => {
    const [old, now] = [before, found].map(({ motion }) => motion?.[key]);
    return old === undefined || now === undefined || replaces ? (now ?? old) : Math.max(old, now);
  };
  const [old, now] = [before.area, found.area];
  const area =
    old && now && !replaces
      ? (old.map((edge, k) => (k < 2 ? Math.min : Math.max)(edge, now[k])) as Area)
      : (now ?? old);
  const sensors = Object.entries(found.sensors ?? {}).map(([name, sensor]) => [
    name,
    overlaid(sensorIn(before, name), sensor),
  ]);
  return {
    ...found,
    area,
    motion: { maxSpeed: limit("maxSpeed"), maxAcceleration: limit("maxAcceleration") },
    sensors: { ...before.sensors, ...Object.fromEntries(sensors) },
  };
}

/** Runs a study to its end. */
export function finish<Result>(steps: Generator<void, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
