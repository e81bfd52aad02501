// What the stages ask of outlines and clouds.

import { TrackField as Field, ReportField } from "../../model/records.js";
import { Limit } from "../limits.js";
import { Cloud } from "../tables/clouds.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Measurement as M } from "../tables/measurements.js";
import { Ellipse, Outline } from "../tables/outlines.js";
import { type Optional, type Report, Slot, type Track } from "../tables/rows.js";
import { Status } from "../tables/tracks.js";
import { Spread } from "./errors.js";
import { major } from "./spread.js";

/** Writes a track's extent. Until one has been seen, it is that of the sensor's usual target. */
export function readExtent(
  { outlines, scan }: ReadOnlyTables,
  track: Optional<Track>,
  to: Float64Array,
): void {
  const { rows } = outlines;
  const at = track * Outline.Width;
  const usual = scan.sensor.hasClouds ? (scan.sensor.extent / Ellipse.Sigmas) ** 2 : 0;
  const isKnown = track !== Slot.None && outlines.has(track);
  const weight = isKnown ? rows[at + Outline.Weight] : 0;
  const share = isKnown && outlines.isStated(track) ? 1 : weight / (weight + 1);
  to[Spread.XX] = (1 - share) * usual + (isKnown ? share * rows[at + Outline.XX] : 0);
  to[Spread.XY] = isKnown ? share * rows[at + Outline.XY] : 0;
  to[Spread.YY] = (1 - share) * usual + (isKnown ? share * rows[at + Outline.YY] : 0);
}

/** Whether a track has never moved, and gives far fewer points than the sensor's targets do, as a post would. */
export const isLikePost = ({ outlines, scan }: ReadOnlyTables, track: Track): boolean =>
  2 * outlines.rows[track * Outline.Width + Outline.Points] < scan.sensor.points &&
  !outlines.hasTravelled(track) &&
  !outlines.isStated(track);

/** Whether a measurement's points lie in the outline of a sure track, where there is no room for a newcomer. */
export function isOfKnownTarget(
  { clouds, tracks, outlines }: ReadOnlyTables,
  report: Report,
): boolean {
  const owner = clouds.arePresent ? clouds.owner[report] : Slot.None;
  return owner !== Slot.None && tracks.status[owner] === Status.Established && outlines.has(owner);
}

/** Whether a cloud lies in a sure track's own outline, with about as many points as that usually gives. */
export function fillsOutline(tables: ReadOnlyTables, track: Track, report: Report): boolean {
  const { clouds, outlines } = tables;
  return (
    isOfKnownTarget(tables, report) &&
    clouds.owner[report] === track &&
    2 * (clouds.rows[report * Cloud.Width + Cloud.Count] - 1) >
      outlines.rows[track * Outline.Width + Outline.Points]
  );
}

/** A radar's echo off a wall comes a longer way than its target's own, and is weaker. */
export function mayBeGhost(tables: ReadOnlyTables, cloud: Report): boolean {
  const { scan, clouds } = tables;
  if (!scan.sensor.hasClouds || Number.isNaN(scan.records[scan.at[cloud] + ReportField.RangeRate]))
    return false;
  for (let other = 0 as Report; other < Math.min(scan.count, Limit.LeastCandidates); other++) {
    const isStronger =
      clouds.rows[other * Cloud.Width + Cloud.Count] >
      clouds.rows[cloud * Cloud.Width + Cloud.Count];
    if (isStronger && isOfKnownTarget(tables, other) && isNearer(tables, other, cloud)) return true;
  }
  return false;
}

function isNearer({ scan, measurements: { rows } }: ReadOnlyTables, a: Report, b: Report): boolean {
  const { siteX, siteY } = scan.sensor;
  const first = a * M.Width + M.Position;
  const second = b * M.Width + M.Position;
  return (
    (rows[first + Block.X] - siteX) ** 2 + (rows[first + Block.Y] - siteY) ** 2 <
    (rows[second + Block.X] - siteX) ** 2 + (rows[second + Block.Y] - siteY) ** 2
  );
}

/** With no heading, the length may lie any way. */
export function shapeFromStated(rows: Float64Array, at: number): void {
  const heading = rows[at + Outline.Heading];
  const along = (rows[at + Outline.Length] / Ellipse.Sigmas) ** 2;
  const across = (rows[at + Outline.Breadth] / Ellipse.Sigmas) ** 2 || 0;
  const mean = (along + across) / 2;
  const half = (along - across) / 2;
  rows[at + Outline.XX] = mean - (half * Math.cos(2 * heading) || 0);
  rows[at + Outline.XY] = half * Math.sin(2 * heading) || 0;
  rows[at + Outline.YY] = mean + (half * Math.cos(2 * heading) || 0);
}

/** Writes a track's outline into its record of a frame, which has its velocity already. */
export function publishOutline(
  { outlines, world }: ReadOnlyTables,
  track: Track,
  frame: Float64Array,
  to: number,
): void {
  const { rows } = outlines;
  const at = track * Outline.Width;
  const vx = frame[to + Field.Vx];
  const vy = frame[to + Field.Vy];
  frame[to + Field.Length] = rows[at + Outline.Length];
  frame[to + Field.Breadth] = rows[at + Outline.Breadth];
  frame[to + Field.Heading] = rows[at + Outline.Heading];
  if (outlines.isStated(track)) {
    if (Number.isNaN(rows[at + Outline.Heading]) && vx * vx + vy * vy > world.crawlSpeed ** 2)
      frame[to + Field.Heading] = Math.atan2(vx, vy);
    return;
  }
  const along = major(rows, at);
  if (along === 0) return;
  const across = Math.max(rows[at + Outline.XX] + rows[at + Outline.YY] - along, 0);
  const axis =
    Math.atan2(2 * rows[at + Outline.XY], rows[at + Outline.YY] - rows[at + Outline.XX]) / 2;
  frame[to + Field.Length] = Ellipse.Sigmas * Math.sqrt(along);
  frame[to + Field.Breadth] = Ellipse.Sigmas * Math.sqrt(across);
  frame[to + Field.Heading] = vx * Math.sin(axis) + vy * Math.cos(axis) < 0 ? axis + Math.PI : axis;
}
