// A vessel's outline, and where the antenna is on it (Recommendation ITU-R M.1371, figure 41).
import type { Report } from "../model/report.js";

/** Metres. Zero stands for "not available", as it does in AIS. */
export interface Hull {
  length?: number;
  breadth?: number;
  /** To the antenna. */
  fromBow?: number;
  fromStarboard?: number;
}

export type Outline = Pick<Report, "length" | "breadth" | "antennaForward" | "antennaRight">;

/** From the four distances between the antenna and the sides, as they are broadcast. */
export const hullAround = (bow = 0, stern = 0, port = 0, starboard = 0): Hull => ({
  length: bow + stern,
  breadth: port + starboard,
  fromBow: bow,
  fromStarboard: starboard,
});

/** A ship's boat sends its parent's MMSI in place of a hull. */
const isTender = (mmsi: number): boolean => Math.floor(mmsi / 1e7) === 98;

export function outlineOf(hull: Hull, mmsi: number): Outline | undefined {
  const { length, breadth = 0, fromBow = 0, fromStarboard = breadth } = hull;
  if (!length || isTender(mmsi)) return undefined;
  const outline = { length, breadth: breadth || undefined };
  // An antenna at the port corner of the bow says that its place is not known.
  const isPlaced = fromBow > 0 || fromStarboard < breadth;
  if (!isPlaced || fromBow > length || fromStarboard > breadth) return outline;
  return {
    ...outline,
    antennaForward: length / 2 - fromBow,
    antennaRight: breadth / 2 - fromStarboard,
  };
}
