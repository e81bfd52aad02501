// Brings what files of version 1 hold up to date. They state no widths, have no record of the world,
// and give ranges, velocities and errors in the plane's metres.
import { type Globe, globeAt, MEAN_RADIUS, scaleAt } from "../../model/geodesy.js";
import type { FullProfile, LatLon } from "../../model/profile.js";
import { RecordType, ReportField } from "../../model/records.js";
import { worldRecord } from "../../model/settings-records.js";
import { Plane as Motion } from "../../tracker/generated/plane.js";
import { Header, Saved } from "../../tracker/state.js";
import type { Resumption } from "../resumption.js";
import type { Widths } from "./widths.js";

export const VERSION_1_WIDTHS: Widths = {
  record: 41,
  stateHeader: 4,
  track: 59,
  counts: 32,
  sensorCounts: 6,
};

/** Takes a resumption whose rows have been padded. */
export function upgradeResumption(
  resumption: Resumption,
  profile: FullProfile,
  origin: LatLon | undefined,
): void {
  const { state, sensors } = resumption;
  sensors.push(worldRecord(profile, origin));
  if (state === undefined) return;
  const globe = globeAt(origin);
  for (let at = Header.Width; at < state.length; at += Saved.Width) {
    // Its place held the count of reports that gave the track's identity.
    state[at + Saved.Artefact] = 0;
    const motion = state.subarray(at + Saved.Motion, at + Saved.HeightTime);
    const scale = scaleAt(globe, { x: motion[Motion.X], y: motion[Motion.Y] });
    motion[Motion.Vx] /= scale;
    motion[Motion.Vy] /= scale;
    for (let field = Motion.XX; field < motion.length; field++) motion[field] /= scale * scale;
  }
}

/** A true range r was stored as r (scale + (outward r + r² / 3) / diameter²). This solves for r. */
export function upgradeRecord(record: Float64Array, globe: Globe): void {
  const stored = record[ReportField.Range];
  const isOnEarth = Number.isFinite(globe.diameter);
  if (record[ReportField.Type] !== RecordType.Report || Number.isNaN(stored) || !isOnEarth) return;
  const site = { x: record[ReportField.SiteX], y: record[ReportField.SiteY] };
  const azimuth = record[ReportField.Azimuth];
  const outward = site.x * Math.sin(azimuth) + site.y * Math.cos(azimuth) || 0;
  const scale = scaleAt(globe, site);
  let range = 0;
  // At a radar's ranges, each round gains two digits.
  for (let round = 0; round < 5; round++) {
    range = stored / (scale + (outward * range + (range * range) / 3) / (2 * MEAN_RADIUS) ** 2);
  }
  record[ReportField.Range] = range;
}
