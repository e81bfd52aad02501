import { MAX_CHAIN } from "../../fusion/costs/chain.js";
import type { SentEstimate } from "../../fusion/hierarchy.js";
import { InputError } from "../../model/errors.js";
import { quote } from "../../model/quote.js";
import { plainName } from "../reports/columns.js";
import { type Row, readTable } from "../table/table.js";

const LABELS = ["source", "network", "trackId"] as const;
type Label = (typeof LABELS)[number];
const EXPECTED =
  "a header with source, network, trackId, and NAME and sigma_NAME for each component";
const SIGMA = /^sigma[\s_-]*(?=.)/i;

const MAX_COMPONENTS = 64;
const MAX_ROWS = 1_000_000;
/** Within these, no determinant or squared distance overflows. */
const MAX_VALUE = 1e20;
const MIN_SIGMA = 1e-20;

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

interface Layout {
  header: Row;
  labels: Record<Label, number>;
  components: { value: number; sigma: number }[];
  /** Columns that have no sigma beside them. */
  others: number[];
}

/** A fusion of part of a file would mislead, so any bad row stops the reading. */
export async function readEstimates(
  path: string,
  options: EstimateFileOptions,
): Promise<EstimateFile> {
  const isLabel = (cell: string): boolean =>
    LABELS.some((label) => plainName(label) === plainName(cell));
  const isFirstRow = (cells: string[]): boolean =>
    cells.filter((cell) => isLabel(cell) || SIGMA.test(cell)).length > 1;
  const estimates: SentEstimate[] = [];
  const seen = { source: new Set<string>(), network: new Set<string>() };
  let layout: Layout | undefined;
  for await (const row of readTable(path, {
    isFirstRow,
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

function fail({ place }: Row, message: string): never {
  throw new InputError(`${place}: ${message}`);
}

function layoutOf(header: Row, ignore: string[]): Layout {
  const { cells } = header;
  if (cells.length > 16 * MAX_COMPONENTS)
    fail(header, `there may be at most ${16 * MAX_COMPONENTS} columns`);
  const twice = cells.find((cell, index) => cell !== "" && cells.indexOf(cell) < index);
  if (twice !== undefined) fail(header, `there are two columns ${quote(twice)}`);
  // An exact match comes first, since x and X may be two components.
  const find = (name: string): number => {
    const loose = cells.findIndex((cell) => plainName(cell) === plainName(name));
    const index = cells.includes(name) ? cells.indexOf(name) : loose;
    return index >= 0 ? index : fail(header, `the column ${quote(name)} is missing`);
  };
  const labels = { source: find("source"), network: find("network"), trackId: find("trackId") };
  const ignored = ignore.map(find);
  const pairs = cells.flatMap((cell, sigma) =>
    SIGMA.test(cell) && !ignored.includes(sigma)
      ? { value: find(cell.replace(SIGMA, "")), sigma }
      : [],
  );
  const components = pairs.filter(({ value }) => !ignored.includes(value));
  components.sort((a, b) => a.value - b.value);
  const again = components.find(({ value }, index) => value === components[index - 1]?.value);
  if (again) fail(header, `there are two sigmas for ${quote(cells[again.value])}`);
  const known = [...Object.values(labels), ...ignored, ...pairs.flatMap(Object.values)];
  const others = [...cells.keys()].filter((index) => cells[index] !== "" && !known.includes(index));
  if (components.length + others.length === 0) fail(header, `expected ${EXPECTED}`);
  if (components.length > MAX_COMPONENTS) {
    fail(header, `the state may have at most ${MAX_COMPONENTS} components`);
  }
  return { header, labels, components, others };
}

/** A column of numbers is most likely a component whose sigma was forgotten. */
function checkOthers(row: Row, layout: Layout, note: (message: string) => void): void {
  const { header, others, components } = layout;
  for (const index of others) {
    const name = header.cells[index];
    if (components.length > 0 && Number.isNaN(row.number(index))) {
      note(`${header.place}: the column ${quote(name)} is not used`);
    } else {
      const mend = `add it, or leave ${quote(name)} out with --ignore`;
      fail(header, `the column ${quote(`sigma_${name}`)} is missing; ${mend}`);
    }
  }
}

function toEstimate(row: Row, { header, labels, components }: Layout): SentEstimate {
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
  const number = (index: number, least: number): number => {
    const value = row.number(index);
    if (value >= least && value <= MAX_VALUE) return value;
    if (least > 0 && !(value > 0)) refuse(index, "a number above 0");
    return refuse(
      index,
      Number.isNaN(value) ? "a number" : `a number from ${least.toExponential()} to 1e+20`,
    );
  };
  return {
    source: label("source"),
    network: label("network"),
    trackId: label("trackId"),
    mean: components.map(({ value }) => number(value, -MAX_VALUE)),
    variance: components.map(({ sigma }) => number(sigma, MIN_SIGMA) ** 2),
  };
}
