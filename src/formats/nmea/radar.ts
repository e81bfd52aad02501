import { wrapDegrees } from "../../model/geodesy.js";
import { InputError } from "../../util/errors.js";
import { Recent } from "../../util/recent.js";
import type { InputReport } from "../input.js";
import type { Fix, OwnShip } from "../own-ship.js";
import { overGround } from "./relative-motion.js";
import { lengthAt, numberAt, positionAt, type Sentence, timeOfDayAt } from "./sentence.js";

const MAX_TARGETS = 1000;
/** Seconds within which a TTM and a TLL of one target are one measurement. */
const SAME_LOOK = 0.75;
/** Seconds after a target's last TTM at which its TLLs are used again. */
const TTM_LIFE = 10;

/** Some radars send every slot of their table, with zeros or nothing where there is no target. */
export function isEmptySlot(sentence: Sentence): boolean {
  const isBlank = (index: number): boolean => !numberAt(sentence, index);
  if (sentence.type === "TLL") return isBlank(2) && isBlank(4);
  return numberAt(sentence, 2) === 0 || (isBlank(2) && isBlank(3));
}

export const timeOfTarget = (sentence: Sentence): number | undefined =>
  timeOfDayAt(sentence, sentence.type === "TLL" ? 7 : 14);

/** Turns a radar's TTM and TLL into reports. Of a radar that sends both, TTM is used: it says more. */
export class RadarTargets {
  private readonly last = new Recent<string, { TTM?: number; TLL?: number }>(MAX_TARGETS);

  constructor(private readonly ship: OwnShip) {}

  /**
   * Undefined for a measurement that the other sentence has given already.
   * @param needsSite The feed has latitudes and longitudes, beside which a bare range is no use.
   */
  read(sentence: Sentence, t: number, needsSite: boolean): InputReport | undefined {
    const isTll = sentence.type === "TLL";
    const number = numberAt(sentence, 1);
    if (number === undefined) throw new InputError(`${sentence.type}: the target has no number`);
    if (sentence.fields[isTll ? 8 : 12] === "L") {
      throw new InputError("the radar has lost the target, so this is not a measurement");
    }
    const trackId = String(number);
    const last = this.last.get(trackId) ?? {};
    this.last.set(trackId, last);
    const within = (time: number | undefined, seconds: number): boolean =>
      time !== undefined && Math.abs(t - time) <= seconds;

    if (isTll) {
      if (within(last.TTM, TTM_LIFE)) return undefined;
      const position = positionAt(sentence, 2);
      if (position === undefined) throw new InputError("TLL: the target has no position");
      last.TLL = t;
      return { sensor: "radar", trackId, ...position };
    }
    const site = this.ship.fix(t);
    const heading = sentence.fields[4] === "R" ? this.ship.heading(t) : 0;
    if (within(last.TLL, TTM_LIFE) && (site === undefined || heading === undefined))
      return undefined;
    if (heading === undefined) {
      throw new InputError(
        "TTM: a relative bearing needs own ship's heading (HDT, THS, HDG, OSD or VHW)",
      );
    }
    if (site === undefined && needsSite) {
      throw new InputError(
        "TTM: a range needs own ship's position (RMC, GGA, GLL or VDO), or --site",
      );
    }
    const sighting = sightingOf(sentence, heading);
    const velocity = velocityOf(sentence, sighting, site, this.ship.heading(t));
    const report = { sensor: "radar", trackId, ...sighting, ...velocity };
    last.TTM = t;
    if (within(last.TLL, SAME_LOOK)) return undefined;
    return site ? { ...report, sensorLat: site.lat, sensorLon: site.lon } : report;
  }
}

interface Sighting {
  range: number;
  azimuth: number;
}

function sightingOf(ttm: Sentence, heading: number): Sighting {
  const [distance, bearing] = [numberAt(ttm, 2), numberAt(ttm, 3)];
  if (distance === undefined || bearing === undefined) {
    throw new InputError("TTM: the target has no range or no bearing");
  }
  return { range: distance * lengthAt(ttm, 10), azimuth: wrapDegrees(bearing + heading) };
}

function velocityOf(
  ttm: Sentence,
  sighting: Sighting,
  own: Fix | undefined,
  heading: number | undefined,
): InputReport | undefined {
  const [perHour, course] = [numberAt(ttm, 5), numberAt(ttm, 6)];
  // A radar guesses while it acquires.
  if (perHour === undefined || course === undefined || ttm.fields[12] === "Q") return undefined;
  const length = lengthAt(ttm, 10);
  const stated = { speed: (perHour * length) / 3600, course };
  if (ttm.fields[7] !== "R") return ttm.fields[7] === "T" ? stated : undefined;
  const [cpa, minutes] = [numberAt(ttm, 8), numberAt(ttm, 9)];
  // A ship that lies still needs no course.
  const ownCourse = own?.speed === 0 ? 0 : own?.course;
  if (cpa === undefined || minutes === undefined) return undefined;
  if (own?.speed === undefined || ownCourse === undefined) return undefined;
  const target = { ...sighting, ...stated, cpa: Math.abs(cpa) * length, tcpa: 60 * minutes };
  return overGround(target, { speed: own.speed, course: ownCourse }, heading);
}
