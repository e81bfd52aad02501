// An aircraft as readsb and dump1090 describe it, in feet, knots and feet a minute.
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import type { InputReport } from "../input.js";
import { FOOT, KNOT } from "../units.js";

/** Metres. Multilateration by volunteers' receivers is several times as noisy as ADS-B. */
const MLAT_SIGMA = 300;

export type Json = Record<string, unknown>;

export const isObject = (value: unknown): value is Json =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The first that is a number: releases differ in their keys, and an altitude may be "ground". */
export const numberIn = (...values: unknown[]): number | undefined =>
  values.find((value): value is number => Number.isFinite(value));

const scaled = (value: number | undefined, unit: number): number | undefined =>
  value === undefined ? undefined : value * unit;

const shown = (value: unknown): string =>
  typeof value === "object" ? "none" : quote(String(value ?? ""));

/** Undefined for an aircraft that has been heard and not placed. */
export function reportOf(craft: Json): InputReport | undefined {
  const { hex, flight, mlat } = craft;
  if ((craft.lat ?? craft.lon ?? null) === null || craft.validposition === 0) return undefined;
  if (typeof hex !== "string" || !/^~?[\da-f]{6}$/i.test(hex))
    throw new InputError(`expected an address of six hex digits, found ${shown(hex)}`);
  const [lat, lon] = [numberIn(craft.lat), numberIn(craft.lon)];
  if (lat === undefined || lon === undefined)
    throw new InputError(`${hex}: expected numbers for its latitude and longitude`);
  const isMlat = craft.type === "mlat" || (Array.isArray(mlat) && mlat.includes("lat"));
  return {
    sensor: "adsb",
    // A ~ marks a number that a ground station or the craft made up, and that may change.
    [hex.startsWith("~") ? "trackId" : "identity"]: hex.toUpperCase(),
    name: typeof flight === "string" ? flight.replaceAll("@", "").trim() || undefined : undefined,
    lat,
    lon,
    alt: scaled(numberIn(craft.alt_baro, craft.altitude), FOOT),
    climb: scaled(numberIn(craft.baro_rate, craft.geom_rate, craft.vert_rate), FOOT / 60),
    speed: scaled(numberIn(craft.gs, craft.speed), KNOT),
    course: numberIn(craft.track),
    sigma: isMlat ? MLAT_SIGMA : undefined,
  };
}

/** The flag of a point whose altitude is a satellite's, and so not comparable with the others. */
const GEOMETRIC_ALTITUDE = 8;

/** A point of a trace, under the keys that a snapshot gives the same things. */
export function craftAt(point: unknown[]): Json {
  const [, lat, lon, altitude, gs, track, flags, rate, details, type] = point;
  const isGeometric = ((numberIn(flags) ?? 0) & GEOMETRIC_ALTITUDE) !== 0;
  const flight = isObject(details) ? details.flight : undefined;
  const barometric = isGeometric ? undefined : altitude;
  return { lat, lon, altitude: barometric, gs, track, vert_rate: rate, type, flight };
}
