// What the records of each category say of a target.
import { InputError } from "../../model/errors.js";
import { RADIANS, wrapDegrees } from "../../model/geodesy.js";
import type { SensorProfile } from "../../model/profile.js";
import { signed, textAt } from "../bits.js";
import { ADSB, AIR_RADAR, SYSTEM_TRACKS } from "../feeds.js";
import { gridNorth } from "../geo.js";
import type { InputReport } from "../input.js";
import { FOOT, NAUTICAL_MILE } from "../units.js";
import type { Items } from "./records.js";

export const FLIGHT_LEVEL = 100 * FOOT;

export interface TargetCategory {
  sensor: SensorProfile;
  /** The items that may hold the time of day, best first. */
  times: string[];
  /** Throws an InputError for a record that is no measurement. */
  read(items: Items): InputReport;
}

export const TARGET_CATEGORIES = new Map<number, TargetCategory>([
  [21, { sensor: ADSB, times: ["071", "073", "077"], read: readAdsb }],
  [48, { sensor: AIR_RADAR, times: ["140"], read: readPlot }],
  [62, { sensor: SYSTEM_TRACKS, times: ["070"], read: readSystemTrack }],
]);

function readPlot(items: Items): InputReport {
  const polar = items.get("040");
  const cartesian = items.get("042");
  const report: InputReport = {};
  if (items.has("020") && typeOfPlot(items) === 0) {
    throw new InputError("the radar did not see the target, so this is not a measurement");
  } else if (polar !== undefined) {
    report.range = (polar.readUInt16BE(0) * NAUTICAL_MILE) / 256;
    report.azimuth = (polar.readUInt16BE(2) * 360) / 2 ** 16;
  } else if (cartesian !== undefined) {
    const [x, y] = [cartesian.readInt16BE(0), cartesian.readInt16BE(2)];
    report.range = (Math.hypot(x, y) * NAUTICAL_MILE) / 128;
    report.azimuth = wrapDegrees(Math.atan2(x, y) / RADIANS);
  } else throw noPosition();
  const level = validated(items.get("090"));
  const height = items.get("110")?.readUInt16BE();
  report.alt =
    altitude(level === undefined ? undefined : signed(level, 14), FLIGHT_LEVEL / 4) ??
    altitude(height === undefined ? undefined : signed(height & 0x3fff, 14), 25 * FOOT);
  const code = modeA(items.get("070"));
  const number = items.get("161")?.readUInt16BE();
  // Codes that end in 00, such as 7000, 2000 and 1200, are shared by many aircraft at once. Any
  // other is lent to one flight in one region: a hint as good as a track number, but no identity.
  const hint = code?.endsWith("00") === false ? `A${code}` : undefined;
  report.trackId = number === undefined ? hint : String(number & 0xfff);
  report.identity = address(items.get("220"));
  report.name = callSign(items.get("240")) ?? code;
  return report;
}

/** 0 is no detection and 1 a primary radar's alone; the rest had a transponder's reply. */
export const typeOfPlot = (items: Items): number => (items.get("020")?.[0] ?? 0) >> 5;

function readSystemTrack(items: Items): InputReport {
  const [geodetic, cartesian, velocity, status] = ["105", "100", "185", "080"].map((name) =>
    items.get(name),
  );
  if ((status?.[3] ?? 0) & 0x80) {
    throw new InputError("the source's track is coasting, so this is not a measurement");
  }
  const x = cartesian && cartesian.readIntBE(0, 3) / 2;
  let report: InputReport;
  if (geodetic !== undefined) report = latLon(geodetic, 180 / 2 ** 25);
  else if (cartesian !== undefined) report = { x, y: cartesian.readIntBE(3, 3) / 2 };
  else throw noPosition();
  if (velocity !== undefined) {
    const [vx, vy] = [velocity.readInt16BE(0) / 4, velocity.readInt16BE(2) / 4];
    // The velocity is along the axes of the source's map, whose y is north only at its centre.
    const turn = gridNorth(x ?? 0, report.lat ?? 0);
    report.speed = Math.hypot(vx, vy);
    report.course = wrapDegrees(Math.atan2(vx, vy) / RADIANS + turn);
  }
  const level = (items.get("136") ?? items.get("135"))?.readUInt16BE();
  report.alt =
    altitude(level === undefined ? undefined : signed(level & 0x7fff, 15), FLIGHT_LEVEL / 4) ??
    altitude(items.get("130")?.readInt16BE(), 6.25 * FOOT);
  report.trackId = items.get("040")?.readUInt16BE().toString();
  report.identity = address(items.get("380/ADR"));
  report.name =
    callSign(items.get("380/ID") ?? items.get("245")?.subarray(1)) ??
    (items
      .get("390/CS")
      ?.toString("latin1")
      .replace(/[^!-~]/g, "") ||
      modeA(items.get("060")));
  return report;
}

function readAdsb(items: Items): InputReport {
  const [fine, coarse, vector] = ["131", "130", "160"].map((name) => items.get(name));
  const report = fine ? latLon(fine, 180 / 2 ** 30) : coarse && latLon(coarse, 180 / 2 ** 23);
  if (report === undefined) throw noPosition();
  // The top bit says that the speed is beyond the field's range.
  if (vector !== undefined && vector[0] < 0x80) {
    report.speed = (vector.readUInt16BE(0) * NAUTICAL_MILE) / 2 ** 14;
    report.course = (vector.readUInt16BE(2) * 360) / 2 ** 16;
  }
  report.alt =
    altitude(items.get("145")?.readInt16BE(), FLIGHT_LEVEL / 4) ??
    altitude(items.get("140")?.readInt16BE(), 6.25 * FOOT);
  report.identity = address(items.get("080"));
  report.name = callSign(items.get("170"));
  return report;
}

const noPosition = (): InputError => new InputError("the record has no position");

function latLon(bytes: Buffer, unit: number): InputReport {
  const size = bytes.length / 2;
  return { lat: bytes.readIntBE(0, size) * unit, lon: bytes.readIntBE(size, size) * unit };
}

/** A transponder's code, if the two bits before it say that it is validated and not garbled. */
const validated = (bytes?: Buffer): number | undefined =>
  bytes !== undefined && bytes[0] < 0x40 ? bytes.readUInt16BE() : undefined;

function modeA(bytes?: Buffer): string | undefined {
  const code = validated(bytes);
  return code === undefined ? undefined : (code & 0xfff).toString(8).padStart(4, "0");
}

/** A garbled reply can name any height, and no aircraft flies outside these. */
function altitude(counts: number | undefined, unit: number): number | undefined {
  const metres = (counts ?? Number.NaN) * unit;
  return metres >= -500 && metres <= 20000 ? metres : undefined;
}

function address(bytes?: Buffer): string | undefined {
  const hex = bytes?.toString("hex").toUpperCase();
  return hex === "000000" || hex === "FFFFFF" ? undefined : hex;
}

const callSign = (bytes?: Buffer): string | undefined =>
  (bytes && textAt(bytes, 8, 0, 8)) || undefined;
