import { overlaid, statedIn } from "../../intake/parse-profile.js";
import type { Profile } from "../../model/profile.js";
import type { RunStats } from "../../realtime/stats.js";
import type { Session } from "../observer.js";

/** A profile as a file that a person can edit. */
export function profileText(profile: Profile): string {
  // Lists of numbers stay on one line. A line break inside a name is escaped, and cannot match.
  const compact = (list: string): string => JSON.stringify(JSON.parse(list)).replaceAll(",", ", ");
  return `${JSON.stringify(profile, null, 2).replace(/\[\n[^\]]*\]/g, compact)}\n`;
}

/** What a session's profile states, over what it has learnt. */
export function profileInUse({ profile, dictionary }: Session, { learnt }: RunStats): Profile {
  const stated = statedIn(profile);
  const names = Object.keys({ ...stated.sensors, ...learnt?.sensors });
  const sensors = names.map((name) => [
    name,
    overlaid(learnt?.sensors[name], stated.sensors?.[name]),
  ]);
  return {
    version: 1,
    origin: dictionary.origin,
    area: learnt?.area,
    ...stated,
    motion: { ...learnt?.motion, ...stated.motion },
    sensors: Object.fromEntries(sensors),
  };
}
