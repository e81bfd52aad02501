import type { LatLon } from "./profile.js";

/** What gives records their meaning outside the loop. It is plain JSON, and only ever grows. */
export interface Dictionary {
  origin?: LatLon;
  sensors: string[];
  classes: string[];
}

export const MAX_CLASSES = 1024;
