// The kinds of value that several categories share.
import { InputError } from "../../util/errors.js";
import { signed, textAt } from "../bits.js";
import type { InputReport } from "../input.js";
import { FOOT } from "../units.js";

export const FLIGHT_LEVEL = 100 * FOOT;
/** Vertical rates count in 6.25 feet a minute. */
export const CLIMB_STEP = (6.25 * FOOT) / 60;

export const coasting = (): InputError =>
  new InputError("the source's track is coasting, so this is not a measurement");

export const noPosition = (): InputError => new InputError("the record has no position");

export function latLon(bytes: Buffer, unit: number): InputReport {
  const size = bytes.length / 2;
  return { lat: bytes.readIntBE(0, size) * unit, lon: bytes.readIntBE(size, size) * unit };
}

/** A transponder's code, if the two bits before it say that it is validated and not garbled. */
const validated = (bytes?: Buffer): number | undefined =>
  bytes !== undefined && bytes[0] < 0x40 ? bytes.readUInt16BE() : undefined;

export function modeA(bytes?: Buffer): string | undefined {
  const code = validated(bytes);
  return code === undefined ? undefined : (code & 0xfff).toString(8).padStart(4, "0");
}

/** A garbled reply can name any height, and no aircraft flies outside these. */
export function altitude(counts: number | undefined, unit: number): number | undefined {
  const metres = (counts ?? Number.NaN) * unit;
  return metres >= -500 && metres <= 20000 ? metres : undefined;
}

export function address(bytes?: Buffer): string | undefined {
  const hex = bytes?.toString("hex").toUpperCase();
  return hex === "000000" || hex === "FFFFFF" ? undefined : hex;
}

export const callSign = (bytes?: Buffer): string | undefined =>
  (bytes && textAt(bytes, 8, 0, 8)) || undefined;

/** The flight level of a transponder's reply, in metres. */
export function modeC(bytes?: Buffer): number | undefined {
  const level = validated(bytes);
  return altitude(level === undefined ? undefined : signed(level, 14), FLIGHT_LEVEL / 4);
}

/**
 * A sensor's number for its track, or else the Mode 3/A code. Codes that end in 00, such as 7000,
 * 2000 and 1200, are shared by many aircraft at once. Any other is lent to one flight in one
 * region: a hint as good as a track number, but no identity.
 */
export function trackId(number: Buffer | undefined, code: string | undefined): string | undefined {
  if (number !== undefined) return String(number.readUInt16BE() & 0xfff);
  return code?.endsWith("00") === false ? `A${code}` : undefined;
}
