import {
  type EstimateFile,
  type EstimateFileOptions,
  readEstimates,
} from "../../formats/estimates/reader.js";
import { plainName } from "../../formats/reports/columns.js";
import type { Prior } from "../../fusion/costs/prior.js";
import { type Fusion, fuseEstimates, type HierarchyOptions } from "../../fusion/hierarchy.js";
import { combined, loadSolver, type TupleOptions } from "../../fusion/tuples/solve.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";

const DEGREES = 360;
const ANGLE_NAME =
  /^(heading|hdg|course|cog|bearing|azimuth|yaw|direction|angle|lon|lng|longitude)(deg|degrees)?$/;

export interface FuseFileOptions
  extends EstimateFileOptions,
    TupleOptions,
    Omit<HierarchyOptions, "periods" | "solve"> {
  /** Components that wrap, beside those whose names say so, with their periods. 0 is no angle. */
  angles?: [name: string, period?: number][];
}

/** Fuses a file of estimates: a line of JSON for each object, in the order of their first rows. */
export async function fuseFile(path: string, options: FuseFileOptions): Promise<string[]> {
  const file = await readEstimates(path, options);
  const { names, estimates } = file;
  const periods = periodsOf(names, options.angles ?? []);
  const fusion = fuseEstimates(estimates, {
    ...options,
    periods,
    solve: await loadSolver(options),
  });
  options.note(summary(file, fusion));

  const inRange = periods.map((period, i) =>
    rangeKeeper(
      estimates.map(({ mean }) => mean[i]),
      period,
    ),
  );
  const named = (values: unknown[]): object =>
    Object.fromEntries(names.map((name, i) => [name, values[i]]));
  return fusion.objects
    .map(({ mean, variance, covariance, sources }) => ({
      state: named(mean.map((value, i) => inRange[i](value))),
      sigma: named(variance.map(Math.sqrt)),
      cov: covariance && named(names.map((_, i) => named(covariance.slice(i * names.length)))),
      members: sources
        .flatMap(({ members }) => members.map((index) => index + 1))
        .sort((a, b) => a - b),
    }))
    .sort((a, b) => a.members[0] - b.members[0])
    .map((object) => `${JSON.stringify(object)}\n`);
}

function periodsOf(names: string[], angles: [string, number?][]): number[] {
  const periods = names.map((name): number => (ANGLE_NAME.test(plainName(name)) ? DEGREES : 0));
  for (const [name, period = DEGREES] of angles) {
    if (!names.includes(name)) {
      throw new InputError(`--angle: expected one of ${names.join(", ")}, found ${quote(name)}`);
    }
    periods[names.indexOf(name)] = period;
  }
  return periods;
}

/** Brings an angle into the range that its column uses: from 0 up, or about 0. */
function rangeKeeper(column: number[], period: number): (angle: number) => number {
  const low = [0, -period / 2].find((start) =>
    column.every((value) => value >= start && value <= start + period),
  );
  if (period === 0 || low === undefined) return (angle) => angle;
  return (angle) => angle - period * Math.floor((angle - low) / period);
}

function beliefs({ pd, logDensity }: Prior): string {
  const ends = [Math.min(...pd), Math.max(...pd)].map((each) => Number(each.toPrecision(3)));
  // With many components, the density itself may be out of the range of doubles.
  const exponent = Math.floor(logDensity / Math.LN10 + 1e-9);
  const digits = Number(Math.exp(logDensity - exponent * Math.LN10).toPrecision(3));
  return `pd ${[...new Set(ends)].join(" to ")}, density ${digits}e${exponent}`;
}

function summary(
  { estimates }: EstimateFile,
  { objects, duplicates, association }: Fusion,
): string {
  const { cost, gap, fractional } = combined([duplicates, association]);
  const kept = objects.reduce((total, { sources }) => total + sources.length, 0);
  const bound = gap === 0 ? "optimal" : gap === null ? "no bound" : `gap ${gap.toPrecision(3)}`;
  return [
    `${estimates.length} estimates, ${kept} without duplicates, ${objects.length} objects`,
    ...(association.prior && association.prior.pd.length > 1 ? [beliefs(association.prior)] : []),
    `cost ${cost.toFixed(2)}, ${bound}`,
    ...(fractional ? ["the linear programme's solution was fractional, and was repaired"] : []),
  ].join("; ");
}
