import { startsWithFrame } from "../../formats/mot/detections.js";
import { plainName } from "../../formats/reports/columns.js";
import { Times } from "../../formats/reports/times.js";
import { type Row, readTable } from "../../formats/table/table.js";
import type { LatLon } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { type Box, boxIn } from "./boxes.js";

/** Each field's headings, best first. */
const HEADINGS = {
  t: ["t", "time", "timestamp"],
  id: ["track", "id", "trackid", "target", "targetid", "identity"],
  x: ["x"],
  y: ["y"],
  lat: ["lat", "latitude"],
  lon: ["lon", "longitude"],
  alt: ["alt", "altitude"],
};
type Field = keyof typeof HEADINGS;
type Columns = Record<Field, number>;

const EXPECTED = "a header with t, id or track, and x and y or lat and lon, or MOTChallenge's rows";

/** A row of truth or of tracks. */
export interface Fix {
  place: string;
  t: number;
  id: string;
  plane?: { x: number; y: number };
  earth?: LatLon;
  alt?: number;
  /** For a box, `t` is the number of its frame. */
  box?: Box;
  isIgnored?: boolean;
}

function columnsOf(cells: string[]): Columns | undefined {
  const names = cells.map(plainName);
  const find = (headings: string[]): number =>
    headings.map((heading) => names.indexOf(heading)).find((index) => index >= 0) ?? -1;
  const entries = Object.entries(HEADINGS).map(([field, headings]) => [field, find(headings)]);
  const columns = Object.fromEntries(entries) as Columns;
  const has = (...fields: Field[]): boolean => fields.every((field) => columns[field] >= 0);
  return has("t", "id") && (has("x", "y") || has("lat", "lon")) ? columns : undefined;
}

/** A score from part of a file would mislead, so any bad row stops the reading. */
export async function* readFixes(
  path: string,
  options: { encoding?: string; note?(message: string): void } = {},
): AsyncIterable<Fix> {
  const times = new Times();
  let columns: Columns | undefined;
  const isFirstRow = (cells: string[]): boolean =>
    columnsOf(cells) !== undefined || startsWithFrame(cells);
  for await (const row of readTable(path, { ...options, isFirstRow, expected: EXPECTED })) {
    if (columns !== undefined) yield toFix(row, columns, times);
    else {
      columns = columnsOf(row.cells);
      if (columns === undefined) yield toBoxFix(row);
    }
  }
}

function toBoxFix(row: Row): Fix {
  const { place, cells } = row;
  if (!startsWithFrame(cells)) throw new InputError(`${place}: expected a frame, an id and a box`);
  return { place, t: row.number(0), id: cells[1], ...boxIn(row) };
}

function toFix(row: Row, columns: Columns, times: Times): Fix {
  const text = (field: Field): string => row.cells[columns[field]] ?? "";
  const refuse = (field: Field, expected: string): never => {
    const found = text(field) === "" ? "nothing" : quote(text(field));
    throw new InputError(`${row.place}: ${field}: expected ${expected}, found ${found}`);
  };
  const number = (field: Field, limit: number): number => {
    const value = row.number(columns[field]);
    return Math.abs(value) <= limit ? value : refuse(field, `a number within ±${limit}`);
  };
  const seconds = row.number(columns.t);
  const t = Number.isNaN(seconds) ? times.parse(text("t")) : seconds;
  if (!Number.isFinite(t)) refuse("t", "seconds or a date and time");
  const fix: Fix = { place: row.place, t, id: text("id") || refuse("id", "a name or a number") };
  if (text("lat") + text("lon") !== "" || columns.x < 0) {
    fix.earth = { lat: number("lat", 90), lon: number("lon", 360) };
  }
  if (text("x") + text("y") !== "" || fix.earth === undefined) {
    fix.plane = { x: number("x", 1e9), y: number("y", 1e9) };
  }
  if (text("alt") !== "") fix.alt = number("alt", 1e9);
  return fix;
}

/** Truth and tracks are of one instant if their times agree to the millisecond. */
export const millisecondOf = (t: number): number => Math.round(t * 1000);
