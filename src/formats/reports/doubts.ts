// What a table's first rows suggest about its columns. Nothing is changed on the strength of it: each
// doubt is told to the user, with the option that settles it.
import { groupBy } from "../../util/group-by.js";
import { sum } from "../../util/statistics.js";
import type { InputReport } from "../input.js";
import type { Column } from "./columns.js";
import { type Field, nearestSpeedUnit } from "./fields.js";
import { craftOf, median, metresBetween, pointOf } from "./legs.js";

/** A row as it was read, and its cells by their headings. */
export interface SampledRow {
  report: InputReport;
  cells: Record<string, unknown>;
}

export interface Sample {
  rows: SampledRow[];
  columns: Column[];
  /** Whether x and y have been found to be degrees already. */
  readsDegrees: boolean;
}

type Step = [from: InputReport, to: InputReport];

const LEAST_STEPS = 5;
/** No aircraft covers this many degrees in a second, and little that is tracked so few metres. */
const MAX_DEGREES_A_SECOND = 0.01;
/** Standard errors at which the positions are believed against a velocity. */
const SIGNIFICANT = 10;
/** Of the ignored columns, so many are looked at. */
const MAX_CANDIDATES = 32;

const columnOf = ({ columns }: Sample, wanted: Field): Column | undefined =>
  columns.find(({ field }) => field === wanted);

function option(field: Field, { heading }: Pick<Column, "heading">, unit?: string): string {
  const text = `${field}=${unit ? `${heading.replace(/ ?[([].*/, "")} (${unit})` : heading}`;
  return `--column ${/[^\w=]/.test(text) ? `"${text}"` : text}`;
}

const leavingOut = (field: Field): string => option(field, { heading: "" });

/** Metres east, north and up. */
function shift([from, to]: Step): number[] {
  const [start, end] = [pointOf(from), pointOf(to)];
  const level =
    to.x === undefined ? metresBetween(start, end) : [end[0] - start[0], end[1] - start[1]];
  return [...level, Number(to.alt) - Number(from.alt) || 0];
}

const lengthOf = (step: Step): number => Math.hypot(...shift(step));
const secondsOf = ([from, to]: Step): number => Number(to.t) - Number(from.t);

/** From each report to the nearest of its craft's next ones. */
function stepsOf(reports: InputReport[]): Step[] {
  const crafts = groupBy(reports, (report) => `${report.sensor} ${craftOf(report)}`);
  return [...crafts.values()].flatMap((craft) => {
    const scans = [...groupBy(craft, ({ t }) => Number(t))].sort(([a], [b]) => a - b);
    return scans
      .slice(1)
      .flatMap(([, next], index) =>
        scans[index][1].map((from) =>
          next.map((to): Step => [from, to]).reduce((a, b) => (lengthOf(b) < lengthOf(a) ? b : a)),
        ),
      );
  });
}

/** With no speed to tell by, a crawl near the origin may be metres. */
function degreesAsMetres(sample: Sample): string | undefined {
  const [x, y] = [columnOf(sample, "x"), columnOf(sample, "y")];
  const points = sample.rows.map(({ report }) => report).filter((each) => each.x !== undefined);
  const fit = points.every(
    (each) => Math.abs(Number(each.x)) <= 180 && Math.abs(Number(each.y)) <= 90,
  );
  if (!x || !y || x.statesUnit || !fit || sample.readsDegrees) return undefined;
  const rates = stepsOf(points)
    .map((step) => Math.hypot(...shift(step).slice(0, 2)) / secondsOf(step))
    .filter((rate) => rate > 0);
  if (rates.length < LEAST_STEPS || median(rates) > MAX_DEGREES_A_SECOND) return undefined;
  return `${x.heading} and ${y.heading} are read as metres, but move as degrees would; if they are, give ${option("lon", x)} ${option("lat", y)}`;
}

/** How MAVLink counts the columns beside a position. Its vz is downwards, and its hdg is no course. */
const AS_IN_MAVLINK: Record<string, [field: Field, unit?: string]> = {
  alt: ["alt", "mm"],
  vx: ["vy", "cm/s"],
  vy: ["vx", "cm/s"],
  vz: ["climb"],
  hdg: ["course"],
  cog: ["course", "cdeg"],
  direction: ["course", "cdeg"],
  speedhorizontal: ["speed", "cm/s"],
  speedvertical: ["climb", "cm/s"],
};

function scaledDegrees(sample: Sample): string | undefined {
  const [lat, lon] = [columnOf(sample, "lat"), columnOf(sample, "lon")];
  const values = sample.rows.flatMap(({ report }) => report.lat || []);
  const areScaled = values.every((value) => Number.isInteger(value) && Math.abs(value) > 9e3);
  if (!lat || !lon || values.length === 0 || !areScaled) return undefined;
  const others = sample.columns.flatMap((column) => {
    const areWhole = sample.rows.every(({ cells }) => !String(cells[column.heading]).includes("."));
    if (!Object.hasOwn(AS_IN_MAVLINK, column.key) || column.statesUnit || !areWhole) return [];
    const [field, unit] = AS_IN_MAVLINK[column.key];
    return unit ? option(field, column, unit) : leavingOut(field);
  });
  const options = [option("lat", lat, "degE7"), option("lon", lon, "degE7"), ...others];
  return `${lat.heading} is too large for degrees; if it counts 1e-7 of a degree, as MAVLink does, give ${options.join(" ")}`;
}

function radiansAsDegrees(sample: Sample): string | undefined {
  const azimuth = columnOf(sample, "azimuth");
  const values = sample.rows.flatMap(({ report }) => report.azimuth || []);
  const areSmall =
    new Set(values).size >= LEAST_STEPS && values.every((value) => Math.abs(value) < 6.3);
  if (!azimuth || azimuth.statesUnit || !areSmall) return undefined;
  const elevation = columnOf(sample, "elevation");
  const options = [
    option("azimuth", azimuth, "rad"),
    ...(elevation ? [option("elevation", elevation, "rad")] : []),
  ];
  return `${azimuth.heading} is read in degrees, but stays within 2π; if it is in radians, give ${options.join(" ")}`;
}

/** The errors of successive positions cancel in these sums, so short steps will do. */
function misreadVelocity(sample: Sample): string | undefined {
  const [vx, vy] = [columnOf(sample, "vx"), columnOf(sample, "vy")];
  const moving = sample.rows
    .map(({ report }) => report)
    .filter((each) => each.vx !== undefined && Math.abs(each.lat ?? 0) <= 90);
  const steps = stepsOf(moving).map((step) => {
    const [east, north] = shift(step);
    const [a, b] = [Number(step[0].vx), Number(step[0].vy)].map((part) => part * secondsOf(step));
    const [stated, swapped] = [east * a + north * b, east * b + north * a];
    return { stated, swapped, whole: a * a + b * b, moved: east * east + north * north };
  });
  if (!vx || !vy || steps.length < LEAST_STEPS) return undefined;
  const total = (part: keyof (typeof steps)[number]): number =>
    sum(steps.map((step) => step[part]));
  const isSwapped = total("stated") < 0.9 * total("swapped");
  const ratio = total(isSwapped ? "swapped" : "stated") / total("whole");
  const [east, north] = isSwapped ? [vy, vx] : [vx, vy];
  const options = (unit?: string): string =>
    `${option("vx", east, unit)} ${option("vy", north, unit)}`;
  if (isSwapped && Math.abs(ratio - 1) < 0.2)
    return `${vx.heading} is read as east, but the positions show it to be north; ${options()} swaps the two`;

  const explained = ratio ** 2 * total("whole");
  const isSure = 2 * steps.length * explained > SIGNIFICANT ** 2 * (total("moved") - explained);
  if (!isSure || !(ratio > 0) || Math.abs(ratio - 1) < 0.3 || sample.readsDegrees) return undefined;
  const unit = nearestSpeedUnit(ratio * (vx.unit?.size ?? 1));
  const turned = isSwapped ? `, with ${vx.heading} to the north` : "";
  const advice = unit
    ? `${options(unit.name)} reads them so`
    : `${options("UNIT")} gives their unit, and ${leavingOut("vx")} ${leavingOut("vy")} leaves them out`;
  return `the positions move ${ratio.toPrecision(3)} times as fast as ${vx.heading} and ${vy.heading} say${turned}; ${advice}`;
}

/** Whether names take turns, never meet themselves in a scan, and each keep to a path of their own. */
function namesTargets(named: InputReport[]): boolean {
  const names = new Set(named.map(craftOf)).size;
  const scans = new Set(named.map((each) => `${each.sensor} ${each.t} ${craftOf(each)}`)).size;
  const turns = named
    .slice(1)
    .map((to, index): Step => [named[index], to])
    .filter(([from, to]) => craftOf(from) !== craftOf(to));
  if (scans < named.length || names * LEAST_STEPS > named.length || turns.length < named.length / 2)
    return false;
  return median(stepsOf(named).map(lengthOf)) < 0.6 * median(turns.map(lengthOf));
}

function ignoredNames({ rows, columns }: Sample): string | undefined {
  if (rows.length === 0 || rows.some(({ report }) => craftOf(report) !== undefined))
    return undefined;
  const inOrder = rows.toSorted((a, b) => Number(a.report.t) - Number(b.report.t));
  const heading = Object.keys(rows[0].cells)
    .filter((name) => columns.every((column) => column.heading !== name))
    .slice(0, MAX_CANDIDATES)
    .find((name) =>
      namesTargets(
        inOrder.map(({ report, cells }) => ({ ...report, identity: String(cells[name]) })),
      ),
    );
  return (
    heading &&
    `${heading} is ignored, but seems to name the targets; if it does, give ${option("identity", { heading })}`
  );
}

const DOUBTS = [degreesAsMetres, scaledDegrees, radiansAsDegrees, misreadVelocity, ignoredNames];

export const doubtsOf = (sample: Sample): string[] =>
  DOUBTS.flatMap((doubt) => doubt(sample) || []);
