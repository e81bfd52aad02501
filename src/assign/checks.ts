import { InputError } from "../util/errors.js";

/** A value as an error message shows it. */
export function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "an array" : "an object";
}

export function refuse(name: string, expected: string, value: unknown): never {
  throw new InputError(`${name} must be ${expected}, but is ${shown(value)}`);
}

export function checkCount(name: string, value: number, most: number): void {
  if (!Number.isInteger(value) || value < 0 || value > most) {
    refuse(name, `a whole number from 0 to ${most}`, value);
  }
}

/** Refuses an option that is not known, since a misspelt one would change the answer unseen. */
export function checkOptionNames(options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) refuse("options", "an object", options);
  for (const name in options) {
    if (!known.includes(name)) {
      throw new InputError(`there is no option ${shown(name)}; use ${known.join(", ")}`);
    }
  }
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** The addon reports a mistake in a problem as a RangeError. */
export function asInputError(error: unknown): unknown {
  return error instanceof Error && error.name === "RangeError"
    ? new InputError(error.message)
    : error;
}
