// What surface radars and multilateration say of a target, about a reference point of their own:
// categories 010 and 020.
import { Plane, RADIANS, wrapDegrees } from "../../model/geodesy.js";
import type { LatLon } from "../../model/profile.js";
import { gridNorth } from "../geo.js";
import type { InputReport } from "../input.js";
import { FOOT, NAUTICAL_MILE } from "../units.js";
import type { Items } from "./records.js";
import {
  address,
  altitude,
  callSign,
  coasting,
  latLon,
  modeA,
  modeC,
  noPosition,
  trackId,
} from "./values.js";

type Vector = [east: number, north: number];

interface Fix {
  geodetic?: InputReport;
  local?: Vector;
  /** Along the axes of `local`. */
  velocity?: Vector;
}

const TARGET_REPORT = 1;
const COASTING = 0x20;

/** Undefined for the messages that mark a cycle or give the system's status. */
export function readSurfaceReport(items: Items, site?: LatLon): InputReport | undefined {
  if ((items.get("000")?.[0] ?? TARGET_REPORT) !== TARGET_REPORT) return undefined;
  if ((items.get("170")?.[0] ?? 0) & COASTING) throw coasting();
  const geodetic = items.get("041");
  const fix = {
    geodetic: geodetic && latLon(geodetic, 180 / 2 ** 31),
    local: cartesian(items.get("042"), 1) ?? polar(items.get("040"), 1),
    // Wireshark 4.0 counts item 202 in sixteenths, but real sensors' item 200 bears out quarters.
    velocity:
      cartesian(items.get("202"), 1 / 4) ?? polar(items.get("200"), NAUTICAL_MILE / 2 ** 14),
  };
  return {
    ...placed(fix, site),
    ...labels(items, modeA(items.get("060"))),
    alt: modeC(items.get("090")),
    climb: (items.get("020")?.[0] ?? 0) & 0x04 ? 0 : undefined,
  };
}

export function readMultilateration(items: Items, site?: LatLon): InputReport {
  if ((items.get("170")?.[0] ?? 0) & COASTING) throw coasting();
  const geodetic = items.get("041");
  const fix = {
    geodetic: geodetic && latLon(geodetic, 180 / 2 ** 25),
    local: cartesian(items.get("042"), 1 / 2),
    velocity: cartesian(items.get("202"), 1 / 4),
  };
  return {
    ...placed(fix, site),
    ...labels(items, modeA(items.get("070"))),
    alt: modeC(items.get("090")) ?? altitude(items.get("105")?.readInt16BE(), 6.25 * FOOT),
    climb: (items.get("020")?.[1] ?? 0) & 0x10 ? 0 : undefined,
  };
}

const labels = (items: Items, code: string | undefined): InputReport => ({
  trackId: trackId(items.get("161"), code),
  identity: address(items.get("220")),
  name: callSign(items.get("245")?.subarray(1)) ?? code,
});

/** On the earth if the record or the site allows, and otherwise on the source's own map. */
function placed({ geodetic, local, velocity }: Fix, site?: LatLon): InputReport {
  const place = geodetic ?? (local && site && new Plane(site).unproject(...local));
  if (place === undefined) {
    if (local === undefined) throw noPosition();
    return { x: local[0], y: local[1], ...(velocity && { vx: velocity[0], vy: velocity[1] }) };
  }
  if (velocity === undefined) return place;
  const turn = gridNorth(local?.[0] ?? 0, place.lat ?? 0);
  const course = wrapDegrees(Math.atan2(...velocity) / RADIANS + turn);
  return { ...place, speed: Math.hypot(...velocity), course };
}

function cartesian(bytes: Buffer | undefined, step: number): Vector | undefined {
  if (bytes === undefined) return undefined;
  const size = bytes.length / 2;
  return [bytes.readIntBE(0, size) * step, bytes.readIntBE(size, size) * step];
}

function polar(bytes: Buffer | undefined, step: number): Vector | undefined {
  if (bytes === undefined) return undefined;
  const length = bytes.readUInt16BE(0) * step;
  const angle = (bytes.readUInt16BE(2) * 2 * Math.PI) / 2 ** 16;
  return [length * Math.sin(angle), length * Math.cos(angle)];
}
