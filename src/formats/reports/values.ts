import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import type { Events } from "../decoder.js";
import { ADSB, AIS } from "../feeds.js";
import type { InputReport } from "../input.js";
import { SPREADSHEET_ERROR } from "../table/cells.js";
import type { Numbers } from "../table/numbers.js";
import type { Column } from "./columns.js";
import { EPOCH_DAY, SPREADSHEET_DAYS } from "./fields.js";
import { AmbiguousDate, epochSeconds, type Times } from "./times.js";

/** How R, SQL, Python and spreadsheets write an empty cell. NaN is a fault, and is not one. */
const MISSING = /^(#?n\/?a|null|none|nil|\\N|-+|—)$/i;
const SEXAGESIMAL =
  /^([NSEW-])? ?(\d+(?:\.\d+)?)[°º: ]? ?(?:(\d+(?:\.\d+)?)['′: ]? ?(?:(\d+(?:\.\d+)?)["″]?)?)? ?([NSEW])?$/i;

/** A report while its fields are being filled in. */
export type Draft = Record<string, number | string>;

/** A time with more digits may be 20160112130211. */
export const MAX_PLAIN_TIME = 1e13;

/** A column's number in metres, seconds and degrees. */
export function inUnits({ unit, quantity }: Column, value: number): number {
  const size = unit?.size ?? 1;
  if (size === 1) return quantity === "time" ? epochSeconds(value) : value;
  // A spreadsheet keeps times to the millisecond.
  if (unit === SPREADSHEET_DAYS) return Math.round((value - EPOCH_DAY) * size * 1e3) / 1e3;
  // To divide by 1000 is exact where to multiply by 0.001 is not.
  return size < 0.1 ? value / (1 / size) : value * size;
}

/** Turns the values of one source's columns into the fields of reports. */
export class Values {
  constructor(
    readonly numbers: Numbers,
    readonly times: Times,
  ) {}

  setNumber(draft: Draft, column: Column, value: number): void {
    if (value !== column.notAvailable) draft[column.field] = inUnits(column, value);
  }

  isMissing(text: string): boolean {
    return MISSING.test(text);
  }

  /** NaN for what is no angle. */
  degrees(text: string): number {
    const value = /^[+-]?\d+[.,]\d+$/.test(text)
      ? Number(text.replace(",", "."))
      : this.numbers.parse(text);
    return Number.isNaN(value) ? sexagesimal(text) : value;
  }

  /** Returns false if the text says that there is no value. */
  setText(draft: Draft, column: Column, text: string): boolean {
    const { field, quantity } = column;
    if (quantity === "text") {
      if (/^(NA|#?N\/A|NULL|null|\\N)$/.test(text)) return false;
      if (field !== "sensor" && SPREADSHEET_ERROR.test(text)) {
        throw new InputError(`${field}: expected text, found the error ${quote(text)}`);
      }
      draft[field] = field === "identity" || field === "trackId" ? idOf(field, text) : label(text);
      return true;
    }
    if (MISSING.test(text)) return false;
    const time = quantity === "time" ? this.times.parse(text) : Number.NaN;
    if (!Number.isNaN(time)) {
      draft[field] = time;
      return true;
    }
    let value = this.numbers.parse(text);
    if (Number.isNaN(value) && quantity === "angle") value = sexagesimal(text);
    if (!Number.isFinite(value)) {
      const expected = quantity === "time" ? "seconds, or a date and time" : "a number";
      throw new InputError(`${field}: expected ${expected}, found ${quote(text)}`);
    }
    this.setNumber(draft, column, value);
    return true;
  }
}

/** A column of whole numbers with gaps comes back from a data frame as 235070762.0. */
const label = (text: string): string =>
  text.endsWith(".0") ? text.replace(/^(\d+)\.0$/, "$1") : text;

/** Undoes what a spreadsheet does to a long number, or says that it cannot be undone. */
function idOf(field: string, text: string): string {
  if (/^\d([.,]\d+)?E\+\d+$/.test(text)) {
    throw new InputError(
      `${field}: a spreadsheet has rounded it to ${quote(text)}; save the column as text`,
    );
  }
  return /^\d{1,3}([,.\s'’]\d{3}){2}$/.test(text) ? text.replace(/\D/g, "") : label(text);
}

/** Degrees from `50°46.38'N` or `1 05 34.6 W`. */
function sexagesimal(text: string): number {
  const isMarked = text.length < 40 && /[°ºNSEW]/i.test(text);
  const parts = isMarked ? SEXAGESIMAL.exec(text.replace(",", ".")) : null;
  if (parts === null) return Number.NaN;
  const [, before = "", degrees, minutes = 0, seconds = 0, after = ""] = parts;
  if (Number(minutes) >= 60 || Number(seconds) >= 60) return Number.NaN;
  const size = Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600;
  return /[SW-]/i.test(before + after) ? -size : size;
}

export const hasPoint = (report: InputReport): boolean =>
  (report.x ?? report.lat ?? report.azimuth) !== undefined;

export const hasPlace = (report: InputReport): boolean =>
  hasPoint(report) || report.left !== undefined;

/** Names a row that could not be read, unless its fault is one that stops the reading. */
export function rejectRow(
  events: Pick<Events, "source"> & { problem(message: string, unit: "line", line: number): void },
  error: unknown,
  line: number,
): void {
  if (error instanceof AmbiguousDate) {
    throw new InputError(`${events.source}, line ${line}: ${error.message}`);
  }
  if (!(error instanceof InputError)) throw error;
  events.problem(error.message, "line", line);
}

/** A table of MMSIs or ICAO addresses that names no sensor is a transponder feed. */
export function describeTransponders(events: Events, columns: Column[]): void {
  if (columns.some(({ field }) => field === "sensor")) return;
  const key = columns.find(({ field }) => field === "identity")?.key ?? "";
  // "sensor" is the name that the tracker gives to reports that have none.
  if (key === "mmsi") events.sensor("sensor", AIS, "marine");
  // Exports of ADS-B are thinned to a row every few seconds.
  if (/^(icao|hex|modes)/.test(key)) events.sensor("sensor", { ...ADSB, period: 10 }, "air");
}
