import type { Profile } from "../model/profile.js";

/** What has been learnt. It is plain JSON. */
export interface Lessons {
  /** Only the keys that the reports have told of. What a profile states prevails over it. */
  profile: Profile;
  /** By sensor: how many reports that rests on. */
  reports: Record<string, number>;
}

export const NO_LESSONS: Lessons = { profile: {}, reports: {} };
