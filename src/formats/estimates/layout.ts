// What each column of a file of estimates holds.
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { plainName } from "../reports/columns.js";
import type { Row } from "../table/table.js";

const LABELS = ["source", "network", "trackId"] as const;
export type Label = (typeof LABELS)[number];
export const EXPECTED =
  "a header with source, network, trackId, and NAME and sigma_NAME for each component";
const SIGMA = /^sigma[\s_-]*(?=.)/i;
const COVARIANCE = /^cov(ariance)?[\s_-]*(?=..)/i;

const MAX_COMPONENTS = 64;
const MAX_HEADING = 200;
/** Room for every element of the largest covariance. */
const MAX_COLUMNS = MAX_COMPONENTS * (MAX_COMPONENTS + 16);

/** Numbers are indices of columns, but for `i` and `j`, which are of components. */
export interface Layout {
  header: Row;
  labels: Record<Label, number>;
  components: { value: number; error: number; isVariance: boolean }[];
  /** The elements of the covariance that are off its diagonal. */
  covariances: { column: number; i: number; j: number }[];
  /** Columns that have no error beside them. */
  others: number[];
}

export function fail({ place }: Row, message: string): never {
  throw new InputError(`${place}: ${message}`);
}

export function isHeader(cells: string[]): boolean {
  const isLabel = (cell: string): boolean =>
    LABELS.some((label) => plainName(label) === plainName(cell));
  return cells.filter((cell) => isLabel(cell) || SIGMA.test(cell)).length > 1;
}

export function layoutOf(header: Row, ignore: string[]): Layout {
  const { cells } = header;
  if (cells.length > MAX_COLUMNS) fail(header, `there may be at most ${MAX_COLUMNS} columns`);
  const twice = cells.find((cell, index) => cell !== "" && cells.indexOf(cell) < index);
  if (twice !== undefined) fail(header, `there are two columns ${quote(twice)}`);
  const exact = new Map(cells.map((cell, index) => [cell, index]));
  const loose = new Map(cells.map((cell, index) => [plainName(cell), index] as const).reverse());
  // An exact match comes first, since x and X may be two components.
  const lookUp = (name: string): number | undefined =>
    exact.get(name) ?? loose.get(plainName(name));
  const find = (name: string): number =>
    lookUp(name) ?? fail(header, `the column ${quote(name)} is missing`);

  const labels = { source: find("source"), network: find("network"), trackId: find("trackId") };
  const ignored = ignore.map(find);
  const sigmas = cells.flatMap((cell, error) =>
    SIGMA.test(cell) && !ignored.includes(error)
      ? { value: find(cell.replace(SIGMA, "")), error, isVariance: false }
      : [],
  );
  const taken = [
    ...Object.values(labels),
    ...ignored,
    ...sigmas.flatMap(({ value, error }) => [value, error]),
  ];
  const rest = [...cells.keys()].filter((index) => cells[index] !== "" && !taken.includes(index));
  const elements = rest.flatMap((column) => {
    const pair = pairNamedBy(cells[column], lookUp);
    return pair === undefined ? [] : { column, first: pair[0], second: pair[1] };
  });
  const variances = elements
    .filter(({ first, second }) => first === second)
    .map(({ column, first }) => ({ value: first, error: column, isVariance: true }));

  const components = [...sigmas, ...variances].filter(({ value }) => !ignored.includes(value));
  components.sort((a, b) => a.value - b.value);
  const again = components.find(({ value }, index) => value === components[index - 1]?.value);
  if (again) {
    const mend = "keep one, or leave one out with --ignore";
    fail(header, `there are two sigmas or variances for ${quote(cells[again.value])}; ${mend}`);
  }
  if (components.length > MAX_COMPONENTS) {
    fail(header, `the state may have at most ${MAX_COMPONENTS} components`);
  }
  const values = components.map(({ value }) => value);
  const covariances = elements
    .map(({ column, first, second }) => ({
      column,
      i: values.indexOf(first),
      j: values.indexOf(second),
    }))
    .filter(({ i, j }) => i !== j && i >= 0 && j >= 0);
  const used = new Set([...values, ...elements.map(({ column }) => column)]);
  const others = rest.filter((index) => !used.has(index));
  if (components.length + others.length === 0) fail(header, `expected ${EXPECTED}`);
  return { header, labels, components, covariances, others };
}

/** The two columns that a heading such as cov_x_y or covXY names. */
function pairNamedBy(
  heading: string,
  lookUp: (name: string) => number | undefined,
): [number, number] | undefined {
  if (!COVARIANCE.test(heading) || heading.length > MAX_HEADING) return undefined;
  const names = heading.replace(COVARIANCE, "");
  // A name may hold a separator itself, so every cut is tried: first those at a separator.
  const cuts = [...Array(names.length).keys()].slice(1);
  const splits = [
    ...cuts.filter((at) => /[\s_-]/.test(names[at])).map((at) => [at, at + 1]),
    ...cuts.map((at) => [at, at]),
  ];
  for (const [end, start] of splits) {
    const halves = [names.slice(0, end), names.slice(start)];
    const [first, second] = halves.map((name) => (plainName(name) ? lookUp(name) : undefined));
    if (first !== undefined && second !== undefined) return [first, second];
  }
  return undefined;
}

/** A column of numbers is most likely a component whose sigma was forgotten. */
export function checkOthers(row: Row, layout: Layout, note: (message: string) => void): void {
  const { header, others, components } = layout;
  for (const index of others) {
    const name = header.cells[index];
    const leaveOut = `leave ${quote(name)} out with --ignore`;
    if (components.length > 0 && Number.isNaN(row.number(index))) {
      note(`${header.place}: the column ${quote(name)} is not used`);
    } else if (/^cov[\s_-]/i.test(name)) {
      fail(header, `${quote(name)} does not name two components; rename it, or ${leaveOut}`);
    } else {
      fail(header, `the column ${quote(`sigma_${name}`)} is missing; add it, or ${leaveOut}`);
    }
  }
}
