import type { LatLon } from "../../model/profile.js";
import type { Domain } from "../protocol.js";

export type UnitsName = Exclude<Domain, "room"> | "si";

export interface Unit {
  name: string;
  /** In metres or an image's pixels, or in those a second. */
  size: number;
}

export interface Units {
  far: Unit;
  near: Unit;
  height: Unit;
  speed: Unit;
  climb: Unit;
}

const METRE = { name: "m", size: 1 };
const KILOMETRE = { name: "km", size: 1000 };
const MILE = { name: "NM", size: 1852 };
const FOOT = { name: "ft", size: 0.3048 };
const KNOT = { name: "kn", size: 1852 / 3600 };
const METRE_A_SECOND = { name: "m/s", size: 1 };
const FOOT_A_MINUTE = { name: "ft/min", size: FOOT.size / 60 };
const PIXEL = { name: "px", size: 1 };
const PIXEL_A_SECOND = { name: "px/s", size: 1 };
const KILOMETRE_AN_HOUR = { name: "km/h", size: 1 / 3.6 };

export const UNITS: Record<UnitsName, Units> = {
  land: {
    far: KILOMETRE,
    near: METRE,
    height: METRE,
    speed: KILOMETRE_AN_HOUR,
    climb: METRE_A_SECOND,
  },
  sea: { far: MILE, near: METRE, height: METRE, speed: KNOT, climb: METRE_A_SECOND },
  air: { far: MILE, near: METRE, height: FOOT, speed: KNOT, climb: FOOT_A_MINUTE },
  si: { far: METRE, near: METRE, height: METRE, speed: METRE_A_SECOND, climb: METRE_A_SECOND },
  image: { far: PIXEL, near: PIXEL, height: PIXEL, speed: PIXEL_A_SECOND, climb: PIXEL_A_SECOND },
};

/** Later times are dates, and earlier ones count from the start of a run. */
const EARLIEST_DATE = 1e8;
const formats = new Map<number, Intl.NumberFormat>();

export function decimal(value: number, digits = 0): string {
  const format =
    formats.get(digits) ??
    new Intl.NumberFormat("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  formats.set(digits, format);
  return format.format(value).replace(/^-(?=[0.]+$)/, "");
}

/** With a plus before a number that shows as more than zero. */
export const signed = (value: number, digits: number): string =>
  decimal(value, digits).replace(/^(?=.*[1-9])\d/, "+$&");

export const climbIn = (climb: number, unit: Unit): string =>
  signed(climb / unit.size, unit === FOOT_A_MINUTE ? 0 : 1);

/** About three figures, and never fewer than the whole number has. */
export function brief(value: number): string {
  const size = Math.abs(value);
  return decimal(value, size >= 100 ? 0 : size >= 1 || size === 0 ? 1 : 2);
}

export const measure = (value: number, unit: Unit): string =>
  `${brief(value / unit.size)} ${unit.name}`;

const unitFor = (metres: number, { far, near }: Units): Unit =>
  Math.abs(metres) >= far.size / 2 ? far : near;

export const distance = (metres: number, units: Units): string =>
  measure(metres, unitFor(metres, units));

/** A range in the larger unit, however near: a helmsman must not have to read two. */
export function rangeIn(metres: number, { far }: Units): string {
  return far.size > 1 ? decimal(metres / far.size, 2) : brief(metres);
}

export const rangeText = (metres: number, units: Units): string =>
  `${rangeIn(metres, units)} ${units.far.name}`;

/** A multiple of a round step, with no needless zeros. */
export const exactly = (value: number, unit: Unit): string =>
  `${(value / unit.size).toLocaleString("en", { maximumFractionDigits: 5 })} ${unit.name}`;

export const degrees = (angle: number): string =>
  `${String(Math.round(angle) % 360).padStart(3, "0")}°`;

export function duration(seconds: number): string {
  if (seconds < 0.1) return `${Number(seconds.toFixed(2))} s`;
  if (seconds < 60) return `${Number(seconds.toFixed(seconds < 10 ? 1 : 0))} s`;
  if (seconds < 3600) return `${Number((seconds / 60).toFixed(seconds < 600 ? 1 : 0))} min`;
  return `${Number((seconds / 3600).toFixed(1))} h`;
}

/** As a plotter gives a TCPA. From 100 minutes on, the seconds mean nothing. */
export function countdown(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  const sign = seconds < 0 && whole > 0 ? "−" : "";
  if (whole >= 6000) return `${sign}${decimal(whole / 3600)} h`;
  return `${sign}${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

const dateAndTime = (t: number): string[] =>
  new Date(Math.round(1000 * Math.abs(t))).toISOString().split("T");

/** Tenths are shown where outputs are less than a second apart. */
export const timeOfDay = (t: number, period: number): string =>
  dateAndTime(t)[1].slice(0, period < 1 ? 10 : 8);

export function clockTime(t: number, period: number): string {
  const time = timeOfDay(t, period);
  if (t >= EARLIEST_DATE) return `${dateAndTime(t)[0]} ${time} UTC`;
  const days = Math.floor(Math.abs(t) / 86_400);
  return `${t < 0 ? "−" : ""}${days > 0 ? `${days} d ` : ""}${time}`;
}

/** Degrees and decimal minutes, as charts have them. `sides` is "NS" or "EW". */
export function coordinate(angle: number, sides: string, digits: number): string {
  const minutes = Number((60 * Math.abs(angle)).toFixed(digits));
  const rest = (minutes % 60).toFixed(digits).padStart(digits > 0 ? digits + 3 : 2, "0");
  return `${Math.floor(minutes / 60)}°${rest}′${sides[angle < 0 ? 1 : 0]}`;
}

export const latLon = ({ lat, lon }: LatLon): string =>
  `${coordinate(lat, "NS", 3)} ${coordinate(lon, "EW", 3)}`;

/** The largest of 1, 2 and 5 times a power of ten that is no more than `limit`. */
export function roundStep(limit: number): number {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((factor) => factor * power <= limit) ?? 1);
}

/** A round length of at most `metres`, in the unit that suits a distance of `among`. */
export function roundLength(metres: number, units: Units, among = 0): { step: number; unit: Unit } {
  const unit = unitFor(Math.max(metres, among), units);
  return { step: unit.size * roundStep(metres / unit.size), unit };
}
