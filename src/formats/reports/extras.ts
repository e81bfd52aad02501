// A report stands without its extras, and their headings often mean something else in people's
// files. So a value that does not fit is left out with a note, and its row is kept.
import { InputError } from "../../util/errors.js";
import { printable } from "../../util/quote.js";
import type { Events } from "../decoder.js";
import { type Column, isRemoteId } from "./columns.js";
import { BOX_FIELDS, EXTRA_RANGES, MAX_UNITLESS_CLIMB } from "./fields.js";
import { AmbiguousDate } from "./times.js";
import { type Draft, hasPoint, type Values } from "./values.js";

/** A column is on another scale while more than this share of its numbers are too large. */
const STRAY_SHARE = 0.1;
const BOX_AXES = [
  ["left", "width", "right", "centreX"],
  ["top", "height", "bottom", "centreY"],
];

export function rangeOf({ field, unit }: Column): [low: number, high: number] {
  if (field === "climb" && unit === undefined) return [-MAX_UNITLESS_CLIMB, MAX_UNITLESS_CLIMB];
  return EXTRA_RANGES[field] ?? [-Infinity, Infinity];
}

export const isDefinite = (xx: number, xy: number, yy: number): boolean => xy ** 2 < xx * yy;

const hasHalfVelocity = ({ vx, vy }: Draft): boolean => (vx === undefined) !== (vy === undefined);

export class Extras {
  private readonly tallies = new Map<string, { numbers: number; strays: number }>();

  constructor(
    private readonly events: Events,
    private readonly values: Values,
  ) {}

  /** Takes note of a value's size, and gives it in the field's unit. NaN if it is no number. */
  learn(column: Column, cell: unknown): number | undefined {
    const value = this.parse(column, cell);
    if (value === undefined || Number.isNaN(value)) return value;
    this.count(column, Math.abs(value) > rangeOf(column)[1]);
    return value;
  }

  count({ field }: Column, isStray = false): void {
    const tally = this.tallies.get(field);
    if (tally === undefined) this.tallies.set(field, { numbers: 1, strays: Number(isStray) });
    else {
      tally.numbers++;
      if (isStray) tally.strays++;
    }
  }

  isOtherScale({ field }: Column): boolean {
    const tally = this.tallies.get(field);
    return tally !== undefined && tally.strays > STRAY_SHARE * tally.numbers;
  }

  set(draft: Draft, column: Column, cell: unknown, line: number): void {
    const value = this.learn(column, cell);
    if (value === undefined) return;
    const { field, heading } = column;
    const [low, high] = rangeOf(column);
    const isOtherScale = this.isOtherScale(column);
    if (value >= low && value <= high && !isOtherScale) {
      draft[field] = value;
      return;
    }
    const what = isOtherScale ? "the column is" : "such values are";
    const message = `line ${line}: ${heading} is not always a number from ${low} to ${high}, so ${what} left out`;
    this.events.noteOnce(field, printable(message));
  }

  /** Leaves out an optional field that could not be read. Any other fault is the row's. */
  forgive(column: Column, error: unknown, line: number): void {
    const isOwn = error instanceof InputError && !(error instanceof AmbiguousDate);
    if (column.optional === undefined || !isOwn) throw error;
    this.leaveOut(column.field, error.message, line);
  }

  /** Leaves out the optional fields of a row that are out of range, or lack their other half. */
  checkOptional(draft: Draft, columns: Column[], line: number): void {
    for (const { field, optional } of columns) {
      if (optional === undefined) continue;
      const value = draft[field];
      if (typeof value !== "number" || (value >= optional[0] && value <= optional[1])) continue;
      delete draft[field];
      this.leaveOut(field, `${field}: expected ${optional.join(" to ")}, found ${value}`, line);
    }
    if (hasHalfVelocity(draft)) {
      delete draft.vx;
      delete draft.vy;
      this.leaveOut("vx", "one of vx and vy is missing", line);
    }
    if ((draft.covXX ?? draft.covYY) === undefined) return;
    if (isDefinite(Number(draft.covXX), Number(draft.covXY ?? 0), Number(draft.covYY))) return;
    for (const field of ["covXX", "covXY", "covYY"]) delete draft[field];
    this.leaveOut("covXX", "the covariance is not whole and positive definite", line);
  }

  private leaveOut(field: string, cause: string, line: number): void {
    const message = `line ${line}: ${cause}; such values are left out, and their reports kept`;
    this.events.noteOnce(field, printable(message));
  }

  private parse(column: Column, cell: unknown): number | undefined {
    const draft: Draft = {};
    try {
      if (typeof cell === "number") this.values.setNumber(draft, column, cell);
      else if (typeof cell !== "string") return Number.NaN;
      else if (cell !== "") this.values.setText(draft, column, cell);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return Number.NaN;
    }
    return draft[column.field] as number | undefined;
  }
}

/** Whether a row with these fields keeps them all, as far as that does not depend on their values. */
export function isLeftWhole(draft: Draft, columns: Column[]): boolean {
  const settled = { ...draft };
  try {
    settleRow(settled, columns);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
  return !hasHalfVelocity(draft) && Object.keys(draft).every((field) => field in settled);
}

/** Turns a box's far corner, or its centre, into a report's own fields. */
function settleBox(draft: Draft): void {
  for (const [near, size, far, centre] of BOX_AXES) {
    const { [near]: start, [size]: length, [far]: end, [centre]: middle } = draft;
    if ((end ?? middle) === undefined) continue;
    if (end !== undefined && start !== undefined) draft[size] = Number(end) - Number(start);
    if (middle !== undefined && length !== undefined)
      draft[near] = Number(middle) - Number(length) / 2;
    delete draft[far];
    delete draft[centre];
  }
}

/** Settles the fields whose meaning depends on the rest of their row. */
export function settleRow(draft: Draft, columns: Column[]): void {
  if (draft.elevation !== undefined && draft.azimuth === undefined) {
    const column = columns.find(({ field }) => field === "elevation");
    if (column?.unit === undefined && !column?.isExtra) draft.alt = draft.elevation;
    delete draft.elevation;
  }
  // Remote ID has no code of its own for an unknown position.
  if (draft.lat === 0 && draft.lon === 0 && isRemoteId(columns))
    throw new InputError("the position is marked as unknown");
  if (draft.climb !== undefined && !hasPoint(draft)) delete draft.climb;
  settleBox(draft);
  const hasSome = (draft.left ?? draft.top ?? draft.width ?? draft.height) !== undefined;
  const missing = hasSome && BOX_FIELDS.find((field) => draft[field] === undefined);
  if (!missing) return;
  if (!columns.some(({ quantity, isExtra }) => quantity === "pixels" && isExtra)) {
    throw new InputError(`${missing}: expected a number, found nothing`);
  }
  for (const field of BOX_FIELDS) delete draft[field];
}
