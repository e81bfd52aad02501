import type { LatLon } from "../../model/profile.js";
import type { Fix, OwnShip } from "../own-ship.js";
import { KNOT } from "../units.js";
import { lengthAt, numberAt, positionAt, type Sentence, signedAt } from "./sentence.js";

export const NAVIGATION_TYPES = "RMC GGA GLL VTG HDT THS HDG HDM OSD VHW".split(" ");

/** Whether the receiver says that it has no fix. */
export function isVoid({ type, fields }: Sentence): boolean {
  if (type === "RMC") return fields[2] !== "A" || fields[12] === "N";
  if (type === "GGA") return !/^[1-9]$/.test(fields[6]);
  if (type === "VTG") return fields[9] === "N";
  return type === "GLL" && fields[6] === "V";
}

/** Tells `ship` what a sentence says of its position, heading and velocity. */
export function readNavigation(sentence: Sentence, t: number, ship: OwnShip): void {
  if (isVoid(sentence)) return;
  const { type, fields } = sentence;
  const number = (index: number): number | undefined => numberAt(sentence, index);
  const fix = (position: LatLon | undefined, more?: Partial<Fix>): void => {
    if (position !== undefined) ship.setFix(t, { ...position, ...more });
  };
  const variation = (index: number): void => {
    const degrees = signedAt(sentence, index);
    if (degrees !== undefined) ship.setVariation(t, degrees);
  };
  const gyro = (degrees: number | undefined): void => {
    if (degrees !== undefined) ship.setHeading(t, degrees, true);
  };

  if (type === "RMC") {
    const knots = number(7);
    variation(10);
    fix(positionAt(sentence, 3), { speed: knots && knots * KNOT, course: number(8) });
  } else if (type === "GGA") fix(positionAt(sentence, 2), { alt: number(9) });
  else if (type === "GLL") fix(positionAt(sentence, 1));
  else if (type === "VTG") readVtg(sentence, t, ship);
  else if (type === "VHW") readVhw(sentence, t, ship);
  else if (type === "HDT" || (type === "THS" && fields[2] !== "V")) gyro(number(1));
  else if (type === "OSD") {
    if (fields[2] !== "V") gyro(number(1));
    readOsdVelocity(sentence, t, ship);
  } else if (type === "HDG" || type === "HDM") {
    const magnetic = number(1);
    const deviation = type === "HDG" ? (signedAt(sentence, 2) ?? 0) : 0;
    variation(4);
    if (magnetic !== undefined) ship.setMagneticHeading(t, magnetic + deviation);
  }
}

/** VTG and VHW both give a true and a magnetic direction, then knots and km/h. */
function motionOf(sentence: Sentence): { degrees?: number; magnetic?: number; speed?: number } {
  // The first form of VTG has no letters between the numbers.
  const indices = sentence.fields.length === 5 ? [1, 2, 3, 4] : [1, 3, 5, 7];
  const [degrees, magnetic, knots, kmh] = indices.map((index) => numberAt(sentence, index));
  return { degrees, magnetic, speed: knots === undefined ? kmh && kmh / 3.6 : knots * KNOT };
}

function readVtg(sentence: Sentence, t: number, ship: OwnShip): void {
  const { degrees, magnetic, speed } = motionOf(sentence);
  ship.setVelocity(t, { speed, course: degrees ?? ship.toTrue(t, magnetic) });
}

function readVhw(sentence: Sentence, t: number, ship: OwnShip): void {
  const { degrees, magnetic } = motionOf(sentence);
  if (degrees !== undefined) ship.setHeading(t, degrees, false);
  else if (magnetic !== undefined) ship.setMagneticHeading(t, magnetic);
}

function readOsdVelocity(osd: Sentence, t: number, ship: OwnShip): void {
  const [course, perHour] = [numberAt(osd, 3), numberAt(osd, 5)];
  if (perHour === undefined) return;
  const speed = (perHour * lengthAt(osd, 9)) / 3600;
  // Bottom tracking, radar tracking of a fixed target and a positioning system are over the ground.
  if (/^[BRP]$/.test(osd.fields[6])) ship.setVelocity(t, { speed, course });
}
