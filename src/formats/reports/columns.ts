import { InputError } from "../../util/errors.js";
import { printable, quote } from "../../util/quote.js";
import {
  BOX_FORMS,
  EXTRA_RANGES,
  FIELDS,
  type Field,
  IMPLIED_UNITS,
  LABEL_FIELDS,
  LOOSE_NAMES,
  NEEDS_UNIT,
  NOT_AVAILABLE,
  OPTIONAL_RANGES,
  type Quantity,
  REMOTE_ID_UNKNOWN,
  UNITS,
  type Unit,
} from "./fields.js";

/** A column, and the field of a report that it holds. */
export interface Column {
  index: number;
  heading: string;
  /** The heading's name for the field, without case, punctuation or unit. */
  key: string;
  field: Field;
  quantity: Quantity;
  unit?: Unit;
  /** The heading spells the unit out, where otherwise it is implied or assumed. */
  statesUnit: boolean;
  notAvailable?: number;
  /** For a field whose bad value costs only that field, the numbers that it may be. */
  optional?: [low: number, high: number];
  /** A value that does not fit is left out, where otherwise its row would be rejected. */
  isExtra?: boolean;
}

const BRACKETED = /^([^([]+)[([]([^)\]]*)[)\]]$/;

export const plainName = (heading: string): string =>
  heading
    .normalize("NFKC")
    .toLowerCase()
    .replace("μ", "u")
    .replace(/[^\p{L}\p{N}]/gu, "");

const FIELD_NAMES = Object.keys(FIELDS) as Field[];
const NAMES = new Map(
  FIELD_NAMES.flatMap((field) =>
    [plainName(field), ...(FIELDS[field][1]?.split(" ") ?? [])].map(
      (key, rank) => [key, { field, rank }] as const,
    ),
  ),
);

export const fieldNamed = (name: string): Field | undefined =>
  FIELD_NAMES.find((field) => plainName(field) === plainName(name));

/** Every way to read a heading as a name and a unit: `Speed (kn)`, `SOG_knots`, `rangeKm`. */
function* readings(heading: string): Iterable<[key: string, unit: string]> {
  const bracketed = BRACKETED.exec(heading);
  if (bracketed !== null) yield [plainName(bracketed[1]), plainName(bracketed[2])];
  else yield [plainName(heading), ""];
  const words = heading.split(/[\s_./-]+|(?<=[a-z])(?=[A-Z])/).slice(0, 8);
  for (let cut = words.length - 1; cut > 0 && bracketed === null; cut--) {
    const unit = words
      .slice(cut)
      .join("")
      .replace(/^in(?=.)/, "");
    yield [plainName(words.slice(0, cut).join("")), plainName(unit)];
  }
}

function column(index: number, heading: string, field: Field, key: string, unit: string): Column {
  const [quantity] = FIELDS[field];
  const implied = IMPLIED_UNITS.get(key) ?? (heading.includes("%") ? "percent" : "");
  return {
    index,
    heading,
    key,
    field,
    quantity,
    unit: UNITS[quantity].get(unit || implied),
    statesUnit: UNITS[quantity].has(unit),
    notAvailable: quantity === "pixels" ? undefined : NOT_AVAILABLE.get(key),
  };
}

/** ROS names a column by its path in the message: `field.pose.pose.position.x`. */
const withoutPath = (heading: string): string =>
  heading.replace(/^(field\.)?(pose\.|point\.)*/, "").replace(/^header\.stamp$/, "position time");

function recognise(heading: string, index: number): Column | undefined {
  for (const [key, unit] of readings(withoutPath(heading))) {
    const field = NAMES.get(key)?.field;
    if (field === undefined) continue;
    const isHeight = key === "elevation" && unit !== "" && !UNITS.angle.has(unit);
    const found = column(index, heading, isHeight ? "alt" : field, key, unit);
    const lacksUnit = found.unit === undefined && (unit !== "" || NEEDS_UNIT.has(key));
    if (lacksUnit && (found.field in EXTRA_RANGES || LOOSE_NAMES.has(key))) continue;
    if (unit === "" || found.unit !== undefined || BRACKETED.test(heading)) return found;
  }
  return undefined;
}

/** The column that `--column FIELD=WANTED` means. WANTED may add a unit that the heading lacks. */
function chosen(headings: string[], field: Field, wanted: string): Column | undefined {
  const names = headings.map(plainName);
  const whole = names.indexOf(plainName(wanted));
  const index =
    whole >= 0 ? whole : names.indexOf(plainName(BRACKETED.exec(wanted)?.[1] ?? wanted));
  if (index < 0) return undefined;
  const all = [...readings(wanted)];
  const [key, unit] = all.find(([, unit]) => UNITS[FIELDS[field][0]].has(unit)) ?? all[0];
  return column(index, wanted, field, key, unit);
}

/** As a name for an altitude, `elevation` comes just before `ele`. */
const rankOf = ({ key, field }: Column): number =>
  field === "alt" && key === "elevation"
    ? (NAMES.get("ele")?.rank ?? 0) - 0.5
    : (NAMES.get(key)?.rank ?? 0);

/** With no azimuth, an elevation that names no angle is an altitude. */
function settleElevation(columns: Map<Field, Column>, overrides: Record<string, string>): void {
  const elevation = columns.get("elevation");
  if (elevation === undefined || columns.has("azimuth")) return;
  columns.delete("elevation");
  const isNamed = elevation.key === "elevation" || Object.hasOwn(overrides, "elevation");
  if (!isNamed || elevation.unit !== undefined || Object.hasOwn(overrides, "alt")) return;
  const alt = column(elevation.index, elevation.heading, "alt", "elevation", "");
  const rival = columns.get("alt");
  if (rival === undefined || rankOf(alt) < rankOf(rival)) columns.set("alt", alt);
}

/** The columns whose headings have one of some names, with no unit or one of a field's. */
function named(headings: string[], field: Field, names: RegExp): Column[] {
  return headings.flatMap((heading, index) =>
    [...readings(heading)]
      .filter(([key, unit]) => names.test(key) && (!unit || UNITS[FIELDS[field][0]].has(unit)))
      .map(([key, unit]) => column(index, heading, field, key, unit)),
  );
}

export const isRemoteId = (columns: Column[]): boolean =>
  columns.some(({ field }) => field === "lat") && columns.some(({ key }) => key === "direction");

export const hasBox = (columns: Iterable<Column>): boolean =>
  [...columns].some(({ quantity }) => quantity === "pixels");

/** Only four columns together make a box. A centre beside a length is that of a body in metres. */
function settleBox(columns: Map<Field, Column>): void {
  if (columns.has("length")) columns.delete("centreX");
  const form = BOX_FORMS.find((fields) => fields.every((field) => columns.has(field)));
  for (const field of BOX_FORMS.flat()) if (!form?.includes(field)) columns.delete(field);
}

/** Where nothing else gives a place, a box's sides are no extras. */
function markExtras(columns: Map<Field, Column>): void {
  const hasPoint = columns.has("x") || columns.has("lat") || columns.has("azimuth");
  if (hasPoint || hasBox(columns.values())) columns.delete("position");
  const isAis = columns.get("identity")?.key === "mmsi";
  const hasCodes = isRemoteId([...columns.values()]);
  for (const [field, found] of columns) {
    if (hasCodes) found.notAvailable ??= REMOTE_ID_UNKNOWN[field];
    found.optional = LABEL_FIELDS.includes(field) ? [-Infinity, Infinity] : OPTIONAL_RANGES[field];
    if (isAis && field === "speed") found.notAvailable ??= NOT_AVAILABLE.get("sog");
    if (field === "elevation") found.isExtra = columns.has("alt") || found.key !== field;
    else found.isExtra = field in EXTRA_RANGES && (hasPoint || found.quantity !== "pixels");
  }
}

/** Finds the fields among the headings. An override that names no column leaves its field out. */
export function findColumns(headings: string[], overrides: Record<string, string> = {}): Column[] {
  const columns = new Map<Field, Column>();
  const isFree = (index: number): boolean =>
    [...columns.values()].every((taken) => taken.index !== index);
  const offer = (found: Column | undefined, field = found?.field): void => {
    if (found === undefined || field === undefined || columns.has(field)) return;
    if (overrides[field] === "" || !isFree(found.index)) return;
    columns.set(field, { ...found, field, quantity: FIELDS[field][0] });
  };
  for (const [field, wanted] of Object.entries(overrides) as [Field, string][]) {
    offer(chosen(headings, field, wanted));
  }
  const known = headings.flatMap((heading, index) => recognise(heading, index) ?? []);
  for (const found of known.toSorted((a, b) => rankOf(a) - rankOf(b))) offer(found);

  // Where a row has a time for its position as well as its own, its own is when it arrived.
  if (columns.get("t")?.key.match(/^lastpos|position/)) {
    offer(
      known.find(({ field, index }) => field === "t" && isFree(index)),
      "arrival",
    );
  }
  const date = columns.get("date");
  if (date !== undefined && !columns.has("t")) {
    columns.delete("date");
    offer(date, "t");
  }
  const arrival = columns.get("arrival");
  if (arrival !== undefined && !columns.has("t") && !Object.hasOwn(overrides, "arrival")) {
    columns.delete("arrival");
    offer(arrival, "t");
  }
  // In aviation, the "track" beside a speed is a direction. Elsewhere it is a track's number.
  const track = headings.findIndex((heading) => /^track(deg|degrees)?$/.test(plainName(heading)));
  if (track >= 0) {
    const field = columns.has("speed") && !columns.has("course") ? "course" : "trackId";
    offer(column(track, headings[track], field, "track", ""));
  }
  // Beside a position, a distance or a bearing is more often a logger's sum than a measurement.
  for (const field of ["range", "azimuth"] as const) {
    const isLoose = /^(distance|bearing)$/.test(columns.get(field)?.key ?? "");
    const isSensed = columns.has("sensor") || Object.hasOwn(overrides, field);
    if (
      isLoose &&
      !isSensed &&
      (columns.has("lat") || (columns.has("position") && !columns.has("x")))
    )
      columns.delete(field);
  }
  if (columns.has("t") && !overrides.frame) columns.delete("frame");
  else if (columns.has("frame")) columns.delete("t");
  settleBox(columns);
  // Beside a length, a width is the target's, and a heading that is not its course is its hull's.
  if (columns.has("length")) {
    offer(named(headings, "breadth", /^(width|beam)$/)[0]);
    offer(named(headings, "yaw", /^(true)?heading$/)[0]);
  }
  settleElevation(columns, overrides);
  markExtras(columns);
  return [...columns.values()].sort((a, b) => a.index - b.index);
}

/** If `row` holds units, as loggers and ERDDAP write under a header, the headings with them. */
export function withUnits(
  headings: string[],
  row: string[],
  overrides: Record<string, string> = {},
): string[] {
  const unitAt = (index: number): string => row[index]?.replace(/^[([]|[)\]]$/g, "") ?? "";
  const columns = findColumns(headings, overrides).filter(
    ({ index, quantity }) => quantity !== "text" && plainName(unitAt(index)) !== "",
  );
  const isUnit = ({ index, quantity }: Column): boolean =>
    UNITS[quantity].has(plainName(unitAt(index)));
  if (!columns.some(isUnit) || row.some((cell) => /^[+-]?\d/.test(cell))) return headings;
  const isBare = (at: number): boolean =>
    columns.some(({ index, field }) => index === at && !Object.hasOwn(overrides, field)) &&
    recognise(headings[at], at)?.key === plainName(headings[at]);
  return headings.map((heading, at) => (isBare(at) ? `${heading} (${unitAt(at)})` : heading));
}

/** Refuses a unit that is not known, since to ignore it would misread every row. */
export function checkUnits(columns: Column[]): void {
  for (const { heading, field, quantity, unit } of columns) {
    const written = plainName(BRACKETED.exec(heading)?.[2] ?? "");
    if (written === "" || unit !== undefined || quantity === "text") continue;
    if (quantity === "time" && /hh|yy/.test(written)) continue;
    const names = new Set([...UNITS[quantity].values()].map(({ name }) => name));
    throw new InputError(
      `column ${quote(heading)}: expected a unit of ${field} (${[...names].join(", ")})`,
    );
  }
}

/** How the headings were read, or nothing if each is a field under its own name. */
export function describeColumns(headings: string[], columns: Column[]): string | undefined {
  const ignored = headings.filter((name, i) => name && columns.every(({ index }) => index !== i));
  if (ignored.length === 0 && columns.every(({ heading, field }) => heading === field)) {
    return undefined;
  }
  const read = columns.map(({ heading, field, quantity, unit }) => {
    const isAssumed = heading !== field && (quantity === "length" || quantity === "speed");
    const assumed = isAssumed ? [...UNITS[quantity].values()][0] : undefined;
    const shown = unit?.size === 1 || unit === undefined ? assumed : unit;
    return (
      (heading === field ? field : `${heading} as ${field}`) + (shown ? ` in ${shown.name}` : "")
    );
  });
  const more = ignored.length > 20 ? ` and ${ignored.length - 20} more` : "";
  const rest = ignored.length > 0 ? `; ignoring ${ignored.slice(0, 20).join(", ")}${more}` : "";
  return printable(`reading ${read.join(", ")}${rest} (--column changes this)`);
}
