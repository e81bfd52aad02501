// An AIS message as gpsd and AIS-catcher write it in JSON.
import { InputError } from "../../util/errors.js";
import { hullAround } from "../ais-hull.js";
import { decodeAis } from "../nmea/ais-messages.js";
import { parseSentences } from "../nmea/sentence.js";
import { KNOT } from "../units.js";

export type Json = Record<string, unknown>;

const POSITION_TYPES = [1, 2, 3, 9, 18, 19, 27];
const STATIC_TYPES = [5, 24];
/** Well over what AIS can carry. */
const MAX_LETTERS = 200;
const SIDES = ["to_bow", "to_stern", "to_port", "to_starboard"];

/** Undefined for a word, and for the values beyond `most` by which AIS says "not available". */
export function numberWithin(value: unknown, most: number, per = 1): number | undefined {
  const isNumber = typeof value === "number" || (typeof value === "string" && value.trim() !== "");
  const number = isNumber ? Number(value) / per : Number.NaN;
  return Math.abs(number) <= most ? number : undefined;
}

const textIn = (value: unknown): string | undefined =>
  typeof value === "string" ? value.slice(0, MAX_LETTERS).replaceAll("@", " ").trim() : undefined;

export const sentencesIn = ({ nmea }: Json): string[] =>
  (Array.isArray(nmea) ? nmea : [nmea]).filter((each) => typeof each === "string");

/** Undefined for a type that says nothing of a craft. */
export function aisIn(object: Json): ReturnType<typeof decodeAis> {
  const isDecoded = "lat" in object || "shipname" in object || "shiptype" in object;
  if (!isDecoded && "nmea" in object) return fromSentences(sentencesIn(object));
  const [type, mmsi] = [numberWithin(object.type, 63), numberWithin(object.mmsi, 2 ** 30)];
  if (type === undefined || mmsi === undefined) {
    throw new InputError("AIS: expected numbers as type and mmsi");
  }
  const isPosition = POSITION_TYPES.includes(type);
  if (!isPosition && !STATIC_TYPES.includes(type)) return undefined;
  // Unscaled, each field is the whole number that was sent.
  const per = (counts: number): number => (object.scaled === false ? counts : 1);
  const isLongRange = type === 27;
  const perDegree = per(isLongRange ? 600 : 600000);
  const knots =
    isLongRange || type === 9
      ? numberWithin(object.speed, isLongRange ? 62 : 1022)
      : numberWithin(object.speed, 102.25, per(10));
  const sides = SIDES.map((key) => numberWithin(object[key], 511));
  return {
    type,
    mmsi,
    isPosition,
    lat: numberWithin(object.lat, 90, perDegree),
    lon: numberWithin(object.lon, 180, perDegree),
    speed: knots === undefined ? undefined : knots * KNOT,
    course: numberWithin(object.course, 359.95, per(isLongRange ? 1 : 10)),
    heading: numberWithin(object.heading, 359),
    hull: sides[0] === undefined ? undefined : hullAround(...sides),
    alt: numberWithin(object.alt, 4094),
    second: numberWithin(object.second, 59),
    status: numberWithin(object.status, 14),
    shipType: numberWithin(object.shiptype, 99),
    name: textIn(object.shipname) || undefined,
    callSign: textIn(object.callsign) || undefined,
    destination: textIn(object.destination),
  };
}

/** Unless told to decode, AIS-catcher gives only the sentences. */
function fromSentences(lines: string[]): ReturnType<typeof decodeAis> {
  const sentences = lines.flatMap((line) => parseSentences(line));
  if (sentences.length === 0 || !sentences.every(({ isIntact }) => isIntact)) {
    throw new InputError("AIS: expected sentences that match their checksums under nmea");
  }
  return decodeAis(sentences.map(({ fields }) => fields[5] ?? "").join(""));
}
