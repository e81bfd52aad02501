import { Plane } from "../model/geodesy.js";
import type { Profile } from "../model/profile.js";
import { changesBetween } from "./changes.js";
import { composeLessons, originOf } from "./compose.js";
import type { Lessons } from "./lessons.js";
import { reconcile } from "./reconcile.js";
import { SETTLED_REPORTS, type SensorSample } from "./sample.js";
import { type Setting, surveySensors } from "./survey.js";

const MOST_STRETCH = 1.02;

export interface Context extends Setting {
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
  const { lessons: before, priors, note } = context;
  // Far from its origin the plane stretches lengths, so such reports are studied on one of their own.
  const middle = originOf(samples);
  const isFar =
    middle !== undefined &&
    context.origin !== undefined &&
    new Plane(context.origin).project(middle.lat, middle.lon).scale > MOST_STRETCH;
  const sensors = yield* surveySensors(samples, {
    ...context,
    origin: isFar ? middle : context.origin,
  });
  yield* reconcile(sensors, context);
  const lessons = composeLessons(sensors, before, priors, context.origin);
  for (const { name, isAllClutter, plots } of sensors) {
    const sensor = lessons.profile.sensors?.[name];
    if (isFar && sensor?.coverage?.area) sensor.coverage = undefined;
    if (isAllClutter && sensor?.pd === undefined && plots.length >= SETTLED_REPORTS)
      note(
        `sensor "${name}": nothing in its reports moves or stays as an object would, so they are taken for clutter until something does`,
      );
    const changes = changesBetween(before, lessons, name);
    if (before.reports[name] >= SETTLED_REPORTS && changes.length > 0)
      note(`sensor "${name}" has changed: ${changes.join(", ")}`);
  }
  return lessons;
}

/** Runs a study to its end. */
export function finish<Result>(steps: Generator<void, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
