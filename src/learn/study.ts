import { overlaid, sensorIn } from "../intake/parse-profile.js";
import { Plane } from "../model/geodesy.js";
import type { Area, Profile, SensorProfile, Sigma } from "../model/profile.js";
import { composeProfile, originOf } from "./compose.js";
import type { Lessons } from "./lessons.js";
import { reconcile } from "./reconcile.js";
import type { SensorSample } from "./sample.js";
import { type Setting, surveySensors } from "./survey.js";

/** A sensor whose period differs by this factor is learnt anew. */
const PERIOD_CHANGE = 1.25;
/** Fewer reports than this may be little but clutter, and do not overrule many more. */
const WEIGHTY_REPORTS = 2000;
const MOST_STRETCH = 1.02;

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
  const { lessons, priors } = context;
  const fresh = new Map([...samples].filter(([, { isFresh = true }]) => isFresh));
  // Far from its origin the plane stretches lengths, so such reports are studied on one of their own.
  const middle = originOf(fresh);
  const isFar =
    middle !== undefined &&
    context.origin !== undefined &&
    new Plane(context.origin).project(middle.lat, middle.lon).scale > MOST_STRETCH;
  const origin = isFar ? middle : context.origin;
  const sensors = yield* surveySensors(fresh, { ...context, origin });
  yield* reconcile(sensors, context);
  for (const { name } of sensors.filter(({ isRough }) => isRough))
    context.note(
      `sensor "${name}": its reports are too crowded to tell true from false, so check its sigma, pd and clutterPerScan`,
    );
  const found = composeProfile(sensors, priors, context.origin);
  if (isFar)
    for (const sensor of Object.values(found.sensors ?? {}))
      if (sensor.coverage?.area) sensor.coverage = undefined;
  const reports = { ...lessons.reports };
  for (const { name, plots } of sensors) {
    const [old, now] = [lessons.profile, found].map((profile) => sensorIn(profile, name));
    const hasChanged =
      Math.abs(Math.log((now?.period ?? 1) / (old?.period ?? 1))) > Math.log(PERIOD_CHANGE);
    if (
      old === undefined ||
      plots.length > reports[name] ||
      (hasChanged && now?.period !== undefined)
    )
      reports[name] = plots.length;
    else {
      const isWeighty = plots.length >= Math.min(WEIGHTY_REPORTS, reports[name]);
      found.sensors = {
        ...found.sensors,
        [name]: widened(old, isWeighty ? now : { clockOffset: now?.clockOffset }),
      };
      if (!isWeighty) found.motion = found.area = undefined;
    }
  }
  // Fewer reports than before may just have missed the fast targets, or the far ones.
  const seesAll = Object.entries(lessons.reports).every(([name, count]) => reports[name] > count);
  return { profile: joined(lessons.profile, found, seesAll), reports };
}

/** What rests on more reports stands, but for a clock, and for errors that have clearly grown. */
function widened(old: SensorProfile, now: SensorProfile = {}): SensorProfile {
  const grown = Object.entries(now.sigma ?? {}).filter(
    ([key, value]) => !(value < 4 * (old.sigma?.[key as keyof Sigma] ?? 0)),
  );
  return overlaid(old, { sigma: Object.fromEntries(grown), clockOffset: now.clockOffset });
}

function joined(before: Profile, found: Profile, replaces: boolean): Profile {
  const isFaster = (found.motion?.maxSpeed ?? 0) > 1.3 * (before.motion?.maxSpeed ?? 0);
  const limit = (key: "maxSpeed" | "maxAcceleration"): number | undefined => {
    const [old, now] = [before, found].map(({ motion }) => motion?.[key]);
    if (old === undefined || now === undefined || replaces) return now ?? old;
    return isFaster ? Math.max(old, now) : old;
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
