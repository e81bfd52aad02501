import type { FullProfile, SensorKind } from "../../model/profile.js";

/** How a simulated sensor behaves, beyond what the profile tells the tracker. */
export interface Quirks {
  /** The least and the most seconds that a scan takes to arrive. */
  delay?: [number, number];
  /** It is silent for the last `seconds` of each `every` seconds. */
  dropout?: { every: number; seconds: number };
  /** What it reads too high, in metres and degrees. */
  bias?: { x?: number; y?: number; range?: number; azimuth?: number };
  /** It flies clockwise round its position, and reports its own state. */
  orbit?: { radius: number; speed: number };
  /** Whether it labels classes. By default, `position` sensors do. */
  classifies?: boolean;
  /** The share of targets whose identity it reports. */
  identifies?: number;
}

/**
 * One of each quirk, where the profile has a sensor for it: tracks and groups come late, tracks
 * carry identities, and of two sensors of a kind, one is biased and one flies or drops out.
 */
export function typicalQuirks({ sensors, maxDelay, area }: FullProfile): Record<string, Quirks> {
  const names = Object.keys(sensors);
  const ofKind = (kind: SensorKind): string[] => names.filter((n) => sensors[n].kind === kind);
  const late = (most: number): [number, number] => {
    const limit = Math.min(most, 0.8 * maxDelay);
    return [limit / 2, limit];
  };
  const quirks: Record<string, Quirks> = {};
  for (const name of ofKind("track")) {
    quirks[name] = { delay: late(4 * sensors[name].period), identifies: 0.5 };
  }
  for (const name of ofKind("group")) quirks[name] = { delay: late(sensors[name].period / 2) };
  const [ground, airborne] = ofKind("polar").filter((name) => !sensors[name].mount);
  if (airborne !== undefined) {
    const { range, azimuth } = sensors[ground].sigma;
    quirks[ground] = { bias: { range, azimuth: azimuth / 2 } };
    const radius = (area[2] - area[0]) / 5;
    quirks[airborne] = { orbit: { radius, speed: Math.min(200, radius / 20) } };
  }
  const [, second] = ofKind("position");
  if (second !== undefined) quirks[second] = { dropout: { every: 60, seconds: 10 } };
  return quirks;
}
