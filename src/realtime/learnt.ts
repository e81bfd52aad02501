import { statedIn } from "../intake/parse-profile.js";
import type { Lessons } from "../learn/lessons.js";
import type { FullProfile, Profile, SensorProfile } from "../model/profile.js";

/** The settings in use that come from the reports, and not from the profile. */
export type Learnt = Pick<Profile, "area"> & Required<Pick<Profile, "motion" | "sensors">>;

function without<Part extends object>(part: Part | undefined, stated: object = {}): Partial<Part> {
  const isLeftOut = ([key, value]: [string, unknown]): boolean =>
    value !== undefined && !Object.hasOwn(stated, key);
  return Object.fromEntries(Object.entries(part ?? {}).filter(isLeftOut)) as Partial<Part>;
}

export function learntOf({ profile: found }: Lessons, profile: FullProfile): Learnt {
  const stated = statedIn(profile);
  const sensors = Object.entries(found.sensors ?? {}).map(([name, sensor]) => {
    const given: SensorProfile = stated.sensors?.[name] ?? {};
    const sigma = without(sensor.sigma, given.sigma);
    return [name, { ...without(sensor, given), ...(Object.keys(sigma).length > 0 && { sigma }) }];
  });
  return {
    ...without({ area: found.area }, stated),
    motion: without(found.motion, stated.motion),
    sensors: Object.fromEntries(sensors),
  };
}
