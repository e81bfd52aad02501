import { parseProfile } from "../model/parse-profile.js";
import type { LatLon, Profile } from "../model/profile.js";
import { composeProfile } from "./compose.js";
import type { Lessons } from "./lessons.js";
import type { SensorSample } from "./sample.js";
import { surveySensors } from "./survey.js";

export interface Context {
  stated: Profile;
  /** What was known before. */
  lessons: Lessons;
  /** Ready profiles for the kinds of craft that the feeds have named. Their limits are lower limits. */
  priors: Profile[];
  origin?: LatLon;
  /** Whether to set the sensors' clocks against each other. */
  clocks: boolean;
  note(message: string): void;
}

/** Learns from a sample of each sensor's reports. It yields every few milliseconds. */
export function* study(
  samples: Map<string, SensorSample>,
  context: Context,
): Generator<void, Lessons> {
  const sensors = surveySensors(samples, context.origin, context.note);
  yield;
  return {
    profile: composeProfile(
      sensors,
      context.priors.map((prior) => parseProfile(prior)),
      context.origin,
    ),
    reports: Object.fromEntries(sensors.map(({ name, plots }) => [name, plots.length])),
  };
}

/** Runs a study to its end. */
export function finish<Result>(steps: Generator<void, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
