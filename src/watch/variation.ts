import { magvar } from "magvar";
import type { LatLon } from "../model/profile.js";
import { clamp } from "../util/statistics.js";

const SECONDS_A_YEAR = 365.25 * 86400;
/** The model holds for these years. The variation moves by about a degree in ten. */
const YEARS = [2025, 2029.99] as const;

/** Degrees by which magnetic north lies east of true north, by the World Magnetic Model. */
export const variationAt = ({ lat, lon }: LatLon, t: number): number =>
  magvar(lat, lon, 0, clamp(1970 + t / SECONDS_A_YEAR, ...YEARS));
