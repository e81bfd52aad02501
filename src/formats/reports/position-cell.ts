// A position in one cell or under one key: `54.2,7.6`, `POINT (7.6 54.2)` or a GeoJSON point.
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { type Column, findColumns, plainName } from "./columns.js";
import type { Draft, Values } from "./values.js";

const WKT = /^(?:SRID=(\d+); ?)?POINT ?(ZM|Z|M)? ?\(([^()]*)\)$/i;
const MAX_LENGTH = 200;

/** Returns false if the cell says that there is no position. */
export function setPosition(draft: Draft, column: Column, cell: unknown, values: Values): boolean {
  const isBlank =
    typeof cell === "string" && (values.isMissing(cell) || /^POINT EMPTY$/i.test(cell));
  if (isBlank) return false;
  const point = pointIn(cell, column, values);
  if (point === undefined || !Object.values(point).every(Number.isFinite)) {
    const found = quote(typeof cell === "string" ? cell : "another value");
    throw new InputError(`position: expected "latitude,longitude" or a point, found ${found}`);
  }
  if (Math.abs(Number(point.lat)) > 90) {
    throw new InputError(
      `position: ${point.lat} is no latitude; --column "position=NAME (lon lat)" or "(lat lon)" gives the order`,
    );
  }
  Object.assign(draft, { ...point, ...draft });
  return true;
}

/** The order that a heading spells out, if it does. */
function statesLonFirst({ heading }: Column): boolean | undefined {
  const order = /(lon|lng)[a-z]*?lat|lat[a-z]*?(lon|lng)/.exec(plainName(heading));
  return order === null ? undefined : order[1] !== undefined;
}

function pointIn(cell: unknown, column: Column, values: Values): Draft | undefined {
  if (typeof cell === "string") return pointInText(cell, column, values);
  if (Array.isArray(cell)) return ordered(cell, statesLonFirst(column) ?? true);
  if (typeof cell !== "object" || cell === null) return undefined;
  if ("coordinates" in cell && Array.isArray(cell.coordinates))
    return ordered(cell.coordinates, true);
  const point: Draft = {};
  const parts = Object.values(cell);
  for (const part of findColumns(Object.keys(cell))) {
    const value = parts[part.index];
    if (!/^(lat|lon|x|y|alt)$/.test(part.field)) continue;
    if (typeof value === "number") values.setNumber(point, part, value);
    else if (typeof value === "string" && part.field !== "alt") values.setText(point, part, value);
  }
  return (point.lat ?? point.x) === undefined ? undefined : point;
}

function pointInText(text: string, column: Column, values: Values): Draft | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const wkt = WKT.exec(text);
  if (wkt !== null) {
    const [, system, dimensions, list] = wkt;
    const numbers = list.trim().split(/\s+/).map(Number);
    const [x, y] = numbers;
    const isProjected = system ? !/^4(326|258|269|979)$/.test(system) : Math.hypot(x, y) > 400;
    if (isProjected) return { x, y };
    return ordered(
      numbers.slice(0, /^m$/i.test(dimensions) ? 2 : 3),
      !(statesLonFirst(column) === false),
    );
  }
  const bare = text.replace(/^[([]|[)\]]$/g, "").trim();
  // A comma may be a decimal mark, and a space may stand inside an angle.
  const parts = [/\s*[;/]\s*/, /,\s+/, /(?<=[NS]) +(?=\d)/, /\s+/, /,/]
    .map((gap) => bare.split(gap))
    .find(({ length }) => length === 2 || length === 3);
  if (parts === undefined) return undefined;
  const isLonFirst =
    /^[EW]|[EW]$/.test(parts[0]) || (statesLonFirst(column) ?? text.startsWith("["));
  return ordered(
    parts.map((part) => values.degrees(part)),
    isLonFirst,
  );
}

function ordered([first, second, alt]: unknown[], isLonFirst: boolean): Draft | undefined {
  if (typeof first !== "number" || typeof second !== "number") return undefined;
  const [lat, lon] = isLonFirst ? [second, first] : [first, second];
  return typeof alt === "number" ? { lat, lon, alt } : { lat, lon };
}
