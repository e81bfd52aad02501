import type { SensorProfile } from "../model/profile.js";
import type { Report } from "../model/report.js";

export interface SensorSample {
  reports: Report[];
  /** What the feed says of it, if anything. */
  declared?: SensorProfile;
  /** False if it is there only for the others to be set against. */
  isFresh?: boolean;
}
