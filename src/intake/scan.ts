import { FIRST_KEYS, LABEL_KEYS, ReportBlock, type ReportKey } from "../model/report-block.js";
import { InputError } from "../util/errors.js";
import { quote } from "../util/quote.js";
import { isAbsent, refuse, timeField } from "./report-fields.js";
import { isReportKey, saysSeen } from "./report-form.js";

type LabelKey = "trackId" | "identity" | "name" | "class";
type NumberKey = Exclude<ReportKey, LabelKey | "t" | "arrival" | "sensor" | "length">;

/**
 * Many reports from one sensor, field by field. Each field of a `Report` is either one value for
 * them all, or an array with a value for each, in which NaN is an absent one.
 */
export interface Scan
  extends Partial<Record<NumberKey, number | ArrayLike<number>>>,
    Partial<Record<LabelKey, string | number | ArrayLike<string | number | undefined>>> {
  t: number | string | ArrayLike<number>;
  arrival?: number | string | ArrayLike<number>;
  sensor?: string;
  /**
   * A number says how many reports there are, where the arrays are longer, and 0 that the scan saw
   * nothing. An array holds the targets' own lengths.
   */
  length?: number | ArrayLike<number>;
}

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

/** Copies scans into one block, which is used again and grows only for a larger or a richer scan. */
export class ScanBuffer {
  private readonly labels: unknown[] = [];
  private labelCount = 0;
  private block = new ReportBlock(FIRST_KEYS, new Float64Array(0), this.labels);

  /** Throws an InputError for what is no scan. Its reports' values are left for the encoder to check. */
  fill(scan: Scan): ReportBlock {
    if (typeof scan !== "object" || scan === null) refuse("scan", "an object", scan);
    const length = lengthOf(scan);
    // A scan that saw nothing is one report that says so.
    const block = this.blockFor(scan, Math.max(length, 1));
    this.labelCount = 0;
    for (let column = 0; column < block.width; column++) {
      const key = block.keys[column];
      const isUnsaid = isList(scan[key])
        ? length === 0
        : key === "length" || (length === 0 && saysSeen(key));
      const given = isUnsaid ? undefined : scan[key];
      if (key === "t" && isAbsent(given)) refuse(key, "seconds or ISO 8601", given);
      if (LABEL_KEYS.includes(key)) this.copyLabels(given, column);
      else this.copyNumbers(given, column);
    }
    return block;
  }

  private blockFor(scan: Scan, length: number): ReportBlock {
    let { keys, values } = this.block;
    for (const key in scan) if (isReportKey(key) && !keys.includes(key)) keys = [...keys, key];
    if (values.length < length * keys.length) values = new Float64Array(2 * length * keys.length);
    if (keys !== this.block.keys || values !== this.block.values) {
      this.block = new ReportBlock(keys, values, this.labels);
    }
    this.block.length = length;
    return this.block;
  }

  private copyNumbers(given: unknown, column: number): void {
    const { values, width, length, keys } = this.block;
    const key = keys[column];
    if (!isList(given)) {
      const value = typeof given === "number" ? given : otherThanNumber(given, key);
      for (let row = 0; row < length; row++) values[row * width + column] = value;
      return;
    }
    for (let row = 0; row < length; row++) {
      const value = given[row];
      if (typeof value === "number") values[row * width + column] = value;
      else values[row * width + column] = otherThanNumber(value, key);
    }
  }

  private copyLabels(given: unknown, column: number): void {
    const { values, width, length } = this.block;
    const list = isList(given) ? given : undefined;
    for (let row = 0; row < length; row++) {
      const label = list === undefined ? given : list[row];
      if (isAbsent(label) || Number.isNaN(label)) values[row * width + column] = Number.NaN;
      else {
        this.labels[this.labelCount] = label;
        values[row * width + column] = this.labelCount++;
      }
    }
  }
}

function otherThanNumber(value: unknown, key: ReportKey): number {
  if (isAbsent(value)) return Number.NaN;
  return key === "t" || key === "arrival"
    ? timeField(value as string, key)
    : refuse(key, "numbers", value);
}

function lengthOf(scan: Scan): number {
  const stated = isList(scan.length) ? undefined : scan.length;
  if (stated !== undefined && !(Number.isInteger(stated) && stated >= 0)) {
    refuse("length", "a whole number", stated);
  }
  let length = stated;
  for (const key in scan) {
    if (!isReportKey(key)) throw new InputError(`scan: ${quote(key)} is no field of a report`);
    const given = scan[key];
    if (!isList(given)) continue;
    length ??= given.length;
    if (given.length < length || (stated === undefined && given.length > length)) {
      refuse(key, `${length} values`, given.length);
    }
  }
  return length ?? 1;
}
