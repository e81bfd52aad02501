import type { SensorProfile } from "../model/profile.js";
import type { Report } from "../model/report.js";

/** Fewer reports than this give only rough counts, which do not overrule those of more. */
export const SETTLED_REPORTS = 400;

export interface SensorSample {
  reports: Report[];
  /** What the feed says of it, if anything. */
  declared?: SensorProfile;
}
