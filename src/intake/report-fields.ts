// Checks of single fields of a report. Each returns NaN or undefined for an absent one.

import { toSeconds } from "../model/report.js";
import { InputError } from "../util/errors.js";

const MAX_LABEL_LENGTH = 256;
/** The year 2286 in epoch seconds; epoch milliseconds lie far beyond it. */
export const MAX_SECONDS = 1e10;

export const isAbsent = (value: unknown): boolean =>
  value === undefined || value === null || value === "";

export function refuse(field: string, expected: string, value: unknown): never {
  const shown = typeof value === "string" ? JSON.stringify(value.slice(0, 40)) : String(value);
  throw new InputError(
    `${field}: expected ${expected}, found ${isAbsent(value) ? "nothing" : shown}`,
  );
}

export function numberField(value: unknown, field: string, low: number, high: number): number {
  if (typeof value === "number" && value >= low && value <= high) return value;
  return isAbsent(value) ? Number.NaN : refuse(field, `a number from ${low} to ${high}`, value);
}

export function timeField(value: number | string, field: string): number {
  const seconds = toSeconds(value);
  return Math.abs(seconds) <= MAX_SECONDS ? seconds : refuse(field, "seconds or ISO 8601", value);
}

export function labelField(value: unknown, field: string): string | undefined {
  if (isAbsent(value)) return undefined;
  if (typeof value === "string" && value.length <= MAX_LABEL_LENGTH) return value;
  if (Number.isFinite(value)) return String(value);
  return refuse(field, `text of at most ${MAX_LABEL_LENGTH} characters`, value);
}

/** Whether two fields that only make sense together are there. One alone is refused. */
export function hasPair(first: number, second: number, fields: string): boolean {
  if (Number.isNaN(first) !== Number.isNaN(second)) {
    throw new InputError(`${fields}: expected both, found one`);
  }
  return !Number.isNaN(first);
}
