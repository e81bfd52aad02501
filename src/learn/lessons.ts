import type { Area, Profile } from "../model/profile.js";
import type { Findings } from "./findings.js";

/** What a sensor's own reports have shown, and the least error that the other sensors' have. */
export interface SensorLesson extends Findings {
  area?: Area;
  floor?: number;
}

/** What has been learnt. It is plain JSON. */
export interface Lessons {
  /** Only the keys that the reports have told of. What a profile states prevails over it. */
  profile: Profile;
  /** By sensor: how many of this run's reports it has been held against. */
  reports: Record<string, number>;
  /** What the profile was made of. */
  sensors?: Record<string, SensorLesson>;
}

export const NO_LESSONS: Lessons = { profile: {}, reports: {} };
