// Checks of the values in a problem. `name` says where the value stands, for the message.
import { isList, refuse, shown } from "../../assign/checks.js";
import { InputError } from "../../util/errors.js";
import { logVolume } from "../fuser.js";
import type { Gaussian } from "./types.js";

const MAX_DIMENSION = 12;
/** Within these, no determinant or squared distance overflows. */
const MAX_VALUE = 1e30;
const MIN_VARIANCE = 1e-24;
/** The two halves of a covariance may differ by this much correlation, as rounding leaves them. */
const MAX_ASYMMETRY = 1e-5;

export type Fields = Record<string, unknown>;

export function fieldsOf(value: unknown, name: string, expected: string): Fields {
  if (typeof value !== "object" || value === null || isList(value)) refuse(name, expected, value);
  return value as Fields;
}

/** For an object with optional keys, where a misspelt one would change the answer unseen. */
export function checkKeys(fields: Fields, name: string, known: readonly string[]): void {
  const unknown = Object.keys(fields).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new InputError(`${name}: unknown key ${shown(unknown)}; the keys are ${known.join(", ")}`);
}

export function numberIn(value: unknown, name: string, low: number, high: number): number {
  if (typeof value === "number" && value >= low && value <= high) return value;
  return refuse(name, `a number from ${low} to ${high}`, value);
}

function listOf(value: unknown, name: string, noun: string, length?: number): unknown[] {
  if (!isList(value)) refuse(name, `an array of ${noun}`, value);
  if (value.length < (length ?? 1) || value.length > (length ?? MAX_DIMENSION)) {
    const expected = length ?? `1 to ${MAX_DIMENSION}`;
    throw new InputError(`${name} must have ${expected} ${noun}, but has ${value.length}`);
  }
  return Array.from(value);
}

export const vectorOf = (value: unknown, name: string, length?: number): number[] =>
  listOf(value, name, "numbers", length).map((element, at) =>
    numberIn(element, `${name}[${at}]`, -MAX_VALUE, MAX_VALUE),
  );

interface Shape {
  dimension?: number;
  /** Whether a component may be known exactly, with nothing but zeros in its row and column. */
  mayBeExact?: boolean;
}

export function gaussianOf(fields: Fields, place: string, shape: Shape): Gaussian {
  const mean = vectorOf(fields.mean, `${place}: mean`, shape.dimension);
  const rows = listOf(fields.cov, `${place}: cov`, "rows", mean.length).map((row, at) =>
    vectorOf(row, `${place}: cov[${at}]`, mean.length),
  );
  const cov = rows.map((row, i) =>
    row.map((value, j) => {
      const tolerance = MAX_ASYMMETRY * Math.sqrt(Math.abs(rows[i][i] * rows[j][j]));
      if (Math.abs(value - rows[j][i]) <= tolerance) return (value + rows[j][i]) / 2;
      throw new InputError(
        `${place}: cov is not symmetric: cov[${i}][${j}] is ${value}, but cov[${j}][${i}] is ${rows[j][i]}`,
      );
    }),
  );
  const axes = [...cov.keys()].filter((i) => !shape.mayBeExact || cov[i].some(Boolean));
  const uncertain = axes.flatMap((i) => axes.map((j) => cov[i][j]));
  if (Number.isNaN(logVolume(uncertain, axes.length))) {
    throw new InputError(`${place}: cov is not positive definite`);
  }
  for (const i of axes) numberIn(cov[i][i], `${place}: cov[${i}][${i}]`, MIN_VARIANCE, MAX_VALUE);
  return { mean, cov };
}
