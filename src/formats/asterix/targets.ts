// What the records of each category say of a target.
import { RADIANS, wrapDegrees } from "../../model/geodesy.js";
import type { LatLon, SensorProfile } from "../../model/profile.js";
import { signed } from "../bits.js";
import { ADSB, AIR_RADAR, MULTILATERATION, SURFACE_SENSOR, SYSTEM_TRACKS } from "../feeds.js";
import type { InputReport } from "../input.js";
import { FOOT, NAUTICAL_MILE } from "../units.js";
import { readMultilateration, readSurfaceReport } from "./local-reports.js";
import { detectionOfOldPlot, detectionOfPlot, readOldPlot, readPlot } from "./plots.js";
import type { Items } from "./records.js";
import {
  address,
  altitude,
  CLIMB_STEP,
  callSign,
  coasting,
  FLIGHT_LEVEL,
  latLon,
  modeA,
  noPosition,
  trackId,
} from "./values.js";

export interface TargetCategory {
  sensor: SensorProfile;
  /** The items that may hold the time of day, best first. */
  times: string[];
  /** Its positions may be measured from a site. */
  usesSite?: boolean;
  /** A record may leave out what an earlier one said of its craft. */
  isPiecemeal?: boolean;
  /** For a radar: 1 where only the primary radar saw the target. */
  detection?(items: Items): number | undefined;
  /** Undefined for a record of status. Throws an InputError for one that is no measurement. */
  read(items: Items, site?: LatLon): InputReport | undefined;
}

const RADAR = { sensor: AIR_RADAR, usesSite: true };
const LOCAL = { times: ["140"], usesSite: true, isPiecemeal: true };

export const TARGET_CATEGORIES: Record<number, TargetCategory> = {
  1: { ...RADAR, times: [], detection: detectionOfOldPlot, read: readOldPlot },
  10: { ...LOCAL, sensor: SURFACE_SENSOR, read: readSurfaceReport },
  20: { ...LOCAL, sensor: MULTILATERATION, read: readMultilateration },
  21: {
    sensor: ADSB,
    times: ["071", "073", "072", "075", "077"],
    isPiecemeal: true,
    read: readAdsb,
  },
  48: { ...RADAR, times: ["140"], detection: detectionOfPlot, read: readPlot },
  62: { sensor: SYSTEM_TRACKS, times: ["070"], read: readSystemTrack },
};

/** Types of address in category 021 that name no one aircraft. */
const DUPLICATE_ADDRESS = 1;
const ANONYMOUS_ADDRESS = 3;

function readSystemTrack(items: Items): InputReport {
  const [geodetic, cartesian, velocity, status] = ["105", "100", "185", "080"].map((name) =>
    items.get(name),
  );
  if ((status?.[3] ?? 0) & 0x80) throw coasting();
  const report: InputReport | undefined = geodetic
    ? latLon(geodetic, 180 / 2 ** 25)
    : cartesian && { x: cartesian.readIntBE(0, 3) / 2, y: cartesian.readIntBE(3, 3) / 2 };
  if (report === undefined) throw noPosition();
  if (velocity !== undefined) {
    // These are along true east and north at the target, whatever the source's map.
    const [east, north] = [velocity.readInt16BE(0) / 4, velocity.readInt16BE(2) / 4];
    report.speed = Math.hypot(east, north);
    report.course = wrapDegrees(Math.atan2(east, north) / RADIANS);
  }
  const rate = items.get("220");
  report.climb = rate && rate.readInt16BE() * CLIMB_STEP;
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

/** A record with no position may still tell of an aircraft's velocity or call sign. */
function readAdsb(items: Items): InputReport {
  const [fine, coarse, vector, descriptor] = ["131", "130", "160", "040"].map((name) =>
    items.get(name),
  );
  const report = fine ? latLon(fine, 180 / 2 ** 30) : coarse ? latLon(coarse, 180 / 2 ** 23) : {};
  // The top bit says that the speed is beyond the field's range.
  if (vector !== undefined && vector[0] < 0x80) {
    report.speed = (vector.readUInt16BE(0) * NAUTICAL_MILE) / 2 ** 14;
    report.course = (vector.readUInt16BE(2) * 360) / 2 ** 16;
  }
  report.alt =
    altitude(items.get("145")?.readInt16BE(), FLIGHT_LEVEL / 4) ??
    altitude(items.get("140")?.readInt16BE(), 6.25 * FOOT);
  const rate = [items.get("155"), items.get("157")].find((bytes) => bytes && bytes[0] < 0x80);
  const isOnGround = (descriptor?.[1] ?? 0) & 0x40;
  report.climb = isOnGround ? 0 : rate && signed(rate.readUInt16BE(), 15) * CLIMB_STEP;
  const hex = address(items.get("080"));
  const type = (descriptor?.[0] ?? 0) >> 5;
  if (type === DUPLICATE_ADDRESS) report.trackId = trackId(items.get("161"), undefined);
  else if (type === ANONYMOUS_ADDRESS) report.trackId = hex && `~${hex}`;
  else report.identity = hex;
  report.name = callSign(items.get("170"));
  return report;
}
