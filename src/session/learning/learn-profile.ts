import type { Input } from "../../formats/input.js";
import { statedIn } from "../../intake/parse-profile.js";
import { originOf } from "../../learn/compose.js";
import { type Lessons, NO_LESSONS } from "../../learn/lessons.js";
import { finish, study } from "../../learn/study.js";
import { type FullProfile, type LatLon, MAX_SENSORS, type Profile } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import { printable } from "../../util/quote.js";
import { domainProfile } from "../profiles.js";
import { type Sample, takeSample } from "./take-sample.js";

type Note = (message: string) => void;

/** Studies a sample in one go, for what `given` leaves out. */
export function studySample(
  { sensors, domains }: Sample,
  note: Note,
  given?: FullProfile,
  origin: LatLon | undefined = originOf(sensors),
): Lessons {
  const lessons = finish(
    study(sensors, {
      stated: given === undefined ? {} : statedIn(given),
      lessons: NO_LESSONS,
      priors: [...domains].map(domainProfile),
      origin,
      clocks: given?.estimateBias ?? true,
      note: (message) => note(printable(message)),
    }),
  );
  return { ...lessons, profile: { version: 1, origin, ...lessons.profile } };
}

/**
 * A profile with only the keys that the reports tell of, or nothing if none of them is usable.
 * Reading `toTheEnd` also finds the sensors that begin late.
 */
export async function learnFrom(
  input: Input,
  note: Note,
  toTheEnd = false,
): Promise<Profile | undefined> {
  const sample = await takeSample(input, toTheEnd);
  const { profile, reports } = studySample(sample, note);
  // A profile that listed these would put them at x = y = 0.
  const all = Object.entries(profile.sensors ?? {});
  const placed = all.filter(
    ([name, { kind, position }]) =>
      kind !== "bearing" ||
      position !== undefined ||
      sample.sensors
        .get(name)
        ?.reports.some(({ sensorX, sensorLat }) => (sensorX ?? sensorLat) !== undefined),
  );
  profile.sensors = Object.fromEntries(placed);
  if (!placed.some(([name]) => reports[name] > 0)) {
    if (placed.length === all.length) return undefined;
    throw new InputError(
      "no sensor is left to track with: give a profile that has their positions",
    );
  }
  if (sample.hasMoreSensors)
    note(`only the first ${MAX_SENSORS} sensors are kept, which is the limit`);
  noteGaps(profile, (message) => note(printable(message)));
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
