import type { Input, ReadOptions } from "../../formats/input.js";
import { originOf } from "../../learn/compose.js";
import { NO_LESSONS } from "../../learn/lessons.js";
import { finish, study } from "../../learn/study.js";

import { parseProfile } from "../../model/parse-profile.js";
import { type FullProfile, MAX_SENSORS, type Profile } from "../../model/profile.js";
import { printable } from "../../model/quote.js";
import { namedProfile } from "../profiles.js";
import { readRecordings } from "../recordings.js";
import { MAX_REPORTS, takeSample } from "./take-sample.js";

type Note = (message: string) => void;

/**
 * The profile for tracking recordings that come with none, learnt from their first reports. The
 * readers' own notes and problems are left for the reading that tracks them.
 */
export async function learnProfile(
  paths: string[],
  options: ReadOptions,
  note: Note,
): Promise<FullProfile> {
  const input = readRecordings(paths, { ...options, onProgress: undefined });
  return parseProfile(await learnFrom(input, note), "the learnt profile");
}

/**
 * A profile with only the keys that the reports tell of, or nothing if none of them is usable.
 * Reading `toTheEnd` also finds the sensors that begin late.
 */
export async function learnFrom(
  input: Input,
  print: Note,
  toTheEnd = false,
): Promise<Profile | undefined> {
  const note: Note = (message) => print(printable(message));
  const sample = await takeSample(input, toTheEnd);
  const origin = originOf(sample.sensors);
  const { profile } = finish(
    study(sample.sensors, {
      stated: {},
      lessons: NO_LESSONS,
      priors: [...sample.domains].map(namedProfile),
      origin,
      note,
      clocks: true,
    }),
  );
  if (sample.isPartial) {
    note(
      `the profile is learnt from the first ${MAX_REPORTS} reports; "decitrack init" also finds sensors that begin later`,
    );
  }
  if (sample.hasMoreSensors)
    note(`only the first ${MAX_SENSORS} sensors are kept, which is the limit`);

  noteGaps(profile, note);
  return profile;
}

function noteGaps({ sensors = {}, motion }: Profile, note: Note): void {
  const tell = (subject: string, figures: object = {}, keys: string[]): void => {
    const missing = keys.filter((key) => Reflect.get(figures, key) === undefined);
    if (missing.length > 0) {
      note(
        `${subject}: the recording does not tell its ${missing.join(", ")}, so the defaults stand`,
      );
    }
  };
  for (const [name, sensor] of Object.entries(sensors)) {
    tell(`sensor "${name}"`, sensor, ["period", "pd", "clutterPerScan", "sigma"]);
  }
  tell("motion", motion, ["maxSpeed", "maxAcceleration"]);
}
