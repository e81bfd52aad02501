// What a radar's records say of a target: categories 048 and 001.

import { RADIANS, wrapDegrees } from "../../model/geodesy.js";
import { InputError } from "../../util/errors.js";
import { signed } from "../bits.js";
import type { InputReport } from "../input.js";
import { FOOT, NAUTICAL_MILE } from "../units.js";
import { type Items, parsePlotExpansion } from "./records.js";
import { address, altitude, callSign, modeA, modeC, noPosition, trackId } from "./values.js";

/** Nautical miles. The field holds far more, which only damage would put there. */
const MAX_EXTENDED_RANGE = 1024;

/** 0 is no detection and 1 a primary radar's alone; the rest had a transponder's reply. */
export const detectionOfPlot = (items: Items): number | undefined =>
  items.has("020") ? (items.get("020") as Buffer)[0] >> 5 : undefined;

export const detectionOfOldPlot = (items: Items): number | undefined =>
  items.has("020") ? ((items.get("020") as Buffer)[0] >> 4) & 3 : undefined;

export function readPlot(items: Items): InputReport {
  if (detectionOfPlot(items) === 0) throw unseen();
  const report = sight(items, NAUTICAL_MILE / 256);
  if ((items.get("020")?.[1] ?? 0) & 0x40) report.range = extendedRange(items.get("RE"));
  const height = items.get("110")?.readUInt16BE();
  report.alt =
    modeC(items.get("090")) ??
    altitude(height === undefined ? undefined : signed(height & 0x3fff, 14), 25 * FOOT);
  const code = modeA(items.get("070"));
  report.trackId = trackId(items.get("161"), code);
  report.identity = address(items.get("220"));
  report.name = callSign(items.get("240")) ?? code;
  return report;
}

export function readOldPlot(items: Items): InputReport {
  if (detectionOfOldPlot(items) === 0) throw unseen();
  const code = modeA(items.get("070"));
  return {
    ...sight(items, NAUTICAL_MILE / 128),
    alt: modeC(items.get("090")),
    trackId: items.get("161")?.readUInt16BE().toString() ?? trackId(undefined, code),
    name: code,
  };
}

const unseen = (): InputError =>
  new InputError("the radar did not see the target, so this is not a measurement");

/** `step` is the metres in a count of range. A signed x or y counts in twice as many. */
function sight(items: Items, step: number): InputReport {
  const [polar, cartesian] = [items.get("040"), items.get("042")];
  if (polar !== undefined) {
    const azimuth = (polar.readUInt16BE(2) * 360) / 2 ** 16;
    return { range: polar.readUInt16BE(0) * step, azimuth };
  }
  if (cartesian === undefined) throw noPosition();
  const [x, y] = [cartesian.readInt16BE(0), cartesian.readInt16BE(2)];
  return { range: Math.hypot(x, y) * 2 * step, azimuth: wrapDegrees(Math.atan2(x, y) / RADIANS) };
}

/** Beyond 256 NM, item 040 stays at its maximum and the expansion field has the range. */
function extendedRange(expansion: Buffer | undefined): number {
  const bytes = expansion && parsePlotExpansion(expansion).get("ERR");
  if (bytes === undefined) {
    throw new InputError("the plot is marked as of extended range, and does not give that range");
  }
  const miles = bytes.readUIntBE(0, 3) / 256;
  if (miles <= MAX_EXTENDED_RANGE) return miles * NAUTICAL_MILE;
  throw new InputError(`expected a range of at most ${MAX_EXTENDED_RANGE} NM, found ${miles}`);
}
