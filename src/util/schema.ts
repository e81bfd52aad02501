// Checks of JSON that name the first fault by its path. Every start reads a profile, and zod takes
// nearly as long to load as Node does to start.
import { InputError } from "./errors.js";

/** Returns a checked copy with its defaults filled in, or throws an InputError. */
export type Schema<Value> = (value: unknown, path: Path) => Value;
/** Where the JSON is from, and then the keys that lead to the value. */
type Path = readonly [place: string, ...keys: (string | number)[]];
type Checked<Schemas> = {
  -readonly [Key in keyof Schemas]: Schemas[Key] extends Schema<infer Value> ? Value : never;
};

function fault([place, ...keys]: Path, message: string): InputError {
  return new InputError([place, keys.join("."), message].filter(Boolean).join(": "));
}

export function mismatch(path: Path, expected: string, value: unknown): InputError {
  const shown = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "nothing");
  return fault(path, `expected ${expected}, found ${shown.slice(0, 60)}`);
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function simple<Value>(expected: string, fits: (value: unknown) => boolean): Schema<Value> {
  return (value, path) => {
    if (!fits(value)) throw mismatch(path, expected, value);
    return value as Value;
  };
}

export const text = (expected = "text"): Schema<string> =>
  simple(expected, (value) => typeof value === "string");

export const flag: Schema<boolean> = simple("true or false", (value) => typeof value === "boolean");

export const oneOf = <const Value>(
  values: readonly Value[],
  expected = values.join(", or "),
): Schema<Value> => simple(expected, (value) => values.includes(value as Value));

const isWithin = (value: unknown, low: number, high: number): boolean =>
  typeof value === "number" && value >= low && value <= high;

export const between = (low: number, high: number): Schema<number> =>
  simple(`a number from ${low} to ${high}`, (value) => isWithin(value, low, high));

export const count = (low: number, high: number): Schema<number> =>
  simple(
    `a whole number from ${low} to ${high}`,
    (value) => Number.isInteger(value) && isWithin(value, low, high),
  );

/** The default goes through the schema too, which fills in a section's own defaults. */
export const or =
  <Value>(schema: Schema<Value>, byDefault: unknown): Schema<Value> =>
  (value, path) =>
    schema(value === undefined ? byDefault : value, path);

export const optional =
  <Value>(schema: Schema<Value>): Schema<Value | undefined> =>
  (value, path) =>
    value === undefined ? undefined : schema(value, path);

export function tuple<const Items extends readonly Schema<unknown>[]>(
  items: Items,
  expected: string,
  holds = (_: Checked<Items>): boolean => true,
): Schema<Checked<Items>> {
  return (value, path) => {
    if (Array.isArray(value) && value.length === items.length) {
      const checked = items.map((item, at) => item(value[at], [...path, at])) as Checked<Items>;
      if (holds(checked)) return checked;
    }
    throw mismatch(path, expected, value);
  };
}

export function list<Value>(item: Schema<Value>): Schema<Value[]> {
  return (value, path) => {
    if (!Array.isArray(value)) throw mismatch(path, "an array", value);
    return value.map((each, at) => item(each, [...path, at]));
  };
}

/** An object with any keys, whose values are all alike. */
export function byName<Value>(
  item: Schema<Value>,
  expected: string,
): Schema<Record<string, Value>> {
  return (value, path) => {
    if (!isObject(value) || Symbol.iterator in value) throw mismatch(path, expected, value);
    const names = Object.keys(value).filter((name) => name !== "__proto__");
    return Object.fromEntries(names.map((name) => [name, item(value[name], [...path, name])]));
  };
}

/** An object with no keys but these. */
export function section<Shape extends Record<string, Schema<unknown>>>(
  shape: Shape,
): Schema<Checked<Shape>> {
  const keys = Object.keys(shape);
  return (value, path) => {
    if (!isObject(value)) throw mismatch(path, `an object with any of ${keys.join(", ")}`, value);
    const entries = keys.map((key) => [key, shape[key](value[key], [...path, key])]);
    const unknown = Object.keys(value).find((key) => !keys.includes(key));
    if (unknown !== undefined) {
      throw fault(path, `unknown key "${unknown}"; the keys are ${keys.join(", ")}`);
    }
    return Object.fromEntries(entries.filter(([, checked]) => checked !== undefined));
  };
}
