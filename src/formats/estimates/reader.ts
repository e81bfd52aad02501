import { MAX_CHAIN } from "../../fusion/costs/chain.js";
import { logVolume } from "../../fusion/fuser.js";
import type { SentEstimate } from "../../fusion/hierarchy.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { type Row, readTable } from "../table/table.js";
import {
  checkOthers,
  EXPECTED,
  fail,
  isHeader,
  type Label,
  type Layout,
  layoutOf,
} from "./layout.js";

const MAX_ROWS = 1_000_000;
/** Within these, no determinant or squared distance overflows. */
const MAX_VALUE = 1e20;
const MIN_SIGMA = 1e-20;
/** The two halves of a covariance may differ by this much correlation, as rounding leaves them. */
const MAX_ASYMMETRY = 1e-5;

export interface EstimateFileOptions {
  /** Columns that are no part of the state. */
  ignore?: string[];
  encoding?: string;
  note(message: string): void;
}

export interface EstimateFile {
  /** The components of the state. */
  names: string[];
  /** One for each data row. */
  estimates: SentEstimate[];
}

/** A fusion of part of a file would mislead, so any bad row stops the reading. */
export async function readEstimates(
  path: string,
  options: EstimateFileOptions,
): Promise<EstimateFile> {
  const estimates: SentEstimate[] = [];
  const seen = { source: new Set<string>(), network: new Set<string>() };
  let layout: Layout | undefined;
  for await (const row of readTable(path, {
    isFirstRow: isHeader,
    expected: EXPECTED,
    encoding: options.encoding,
    note: options.note,
  })) {
    if (layout === undefined) {
      layout = layoutOf(row, options.ignore ?? []);
      continue;
    }
    // Files that were joined end to end each bring their header.
    if (row.cells.every((cell, index) => cell === layout?.header.cells[index])) continue;
    if (estimates.length === 0) checkOthers(row, layout, options.note);
    const estimate = toEstimate(row, layout);
    if (estimates.push(estimate) > MAX_ROWS) fail(row, `there may be at most ${MAX_ROWS} rows`);
    for (const label of ["source", "network"] as const) {
      const { size } = seen[label].add(estimate[label]);
      if (size > MAX_CHAIN) fail(row, `there may be at most ${MAX_CHAIN} ${label}s`);
    }
  }
  if (layout === undefined || estimates.length === 0) {
    throw new InputError(`${path === "-" ? "standard input" : path}: there are no estimates`);
  }
  const { cells } = layout.header;
  return { names: layout.components.map(({ value }) => cells[value]), estimates };
}

function toEstimate(row: Row, { header, labels, components, covariances }: Layout): SentEstimate {
  const { cells } = row;
  if (cells.slice(header.cells.length).some((cell) => cell !== "")) {
    fail(row, `expected ${header.cells.length} cells, found ${cells.length}`);
  }
  const refuse = (index: number, expected: string): never => {
    const found = cells[index] ? quote(cells[index]) : "nothing";
    return fail(row, `${header.cells[index]}: expected ${expected}, found ${found}`);
  };
  const label = (name: Label): string =>
    cells[labels[name]] || refuse(labels[name], "a name or a number");
  const number = (index: number, least: number, most = MAX_VALUE): number => {
    const value = row.number(index);
    if (value >= least && value <= most) return value;
    if (least > 0 && !(value > 0)) refuse(index, "a number above 0");
    const range = `from ${least.toExponential(0)} to ${most.toExponential(0)}`;
    return refuse(index, Number.isNaN(value) ? "a number" : `a number ${range}`);
  };
  const estimate = {
    source: label("source"),
    network: label("network"),
    trackId: label("trackId"),
    mean: components.map(({ value }) => number(value, -MAX_VALUE)),
    variance: components.map(({ error, isVariance }) =>
      isVariance ? number(error, MIN_SIGMA ** 2, MAX_VALUE ** 2) : number(error, MIN_SIGMA) ** 2,
    ),
  };
  if (covariances.length === 0) return estimate;

  const { variance } = estimate;
  const n = variance.length;
  const given = new Array<number | undefined>(n * n).fill(undefined);
  for (const [i, each] of variance.entries()) given[i * n + i] = each;
  for (const { column, i, j } of covariances) {
    const value = number(column, -(MAX_VALUE ** 2), MAX_VALUE ** 2);
    const largest = Math.sqrt(variance[i] * variance[j]);
    const mirror = given[i * n + j] ?? value;
    if (Math.abs(value) >= largest) {
      refuse(column, `less in size than the product of the two sigmas, ${largest.toPrecision(6)}`);
    }
    if (Math.abs(value - mirror) > MAX_ASYMMETRY * largest) {
      refuse(column, `${mirror}, as in the other column for these two components`);
    }
    given[i * n + j] = given[j * n + i] = value;
  }
  const covariance = given.map((value) => value ?? 0);
  if (Number.isNaN(logVolume(covariance, n))) {
    fail(
      row,
      "the covariance is not positive definite; it may have been saved with too few digits",
    );
  }
  return { ...estimate, covariance };
}
