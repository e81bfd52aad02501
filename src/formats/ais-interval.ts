// How often an AIS station reports its position, by Recommendation ITU-R M.1371.
import { KNOT } from "./units.js";

export interface Station {
  /** Of the message, which shows the station's class. */
  type?: number;
  mmsi?: number;
  /** Metres a second. */
  speed?: number;
  /** A class A vessel's navigational status, as AIS numbers it. */
  status?: number;
}

export const MESSAGE_TYPE = { classA: 1, aircraft: 9, classB: 18, aid: 21, longRange: 27 };
export const STATUS = { anchored: 1, moored: 5, reserved: 13, notDefined: 15 };

const SLOWEST = 180;

/** Seconds. Of what is not known, the case with the longest interval is assumed. */
export function reportingInterval({ type, mmsi, speed, status }: Station): number {
  const digits = String(mmsi).padStart(9, "0");
  if (type === MESSAGE_TYPE.longRange || type === MESSAGE_TYPE.aid) return SLOWEST;
  // A distress beacon sends a burst of class A's messages once a minute.
  if (digits.startsWith("97")) return 60;
  if (type === MESSAGE_TYPE.aircraft) return 10;
  // Speeds are sent in tenths of a knot, and must not pass a limit by being converted.
  const knots = speed === undefined ? 0 : Math.round((10 * speed) / KNOT) / 10;
  if (type === undefined) {
    return digits.startsWith("99") ? SLOWEST : Math.max(classA(knots, status), classB(knots));
  }
  return type < MESSAGE_TYPE.classB ? classA(knots, status) : classB(knots);
}

/** On a steady course. A vessel that turns reports more often. */
function classA(knots: number, status = STATUS.notDefined): number {
  const mayLieStill = [STATUS.anchored, STATUS.moored, STATUS.notDefined].includes(status);
  if (mayLieStill && knots <= 3) return SLOWEST;
  return knots <= 14 ? 10 : knots <= 23 ? 6 : 2;
}

/** The self-organising kind is quicker above 14 knots, but the carrier-sense kind never is. */
const classB = (knots: number): number => (knots <= 2 ? SLOWEST : 30);
