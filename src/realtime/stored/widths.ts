// A file states how wide its rows are, so that fields can be appended with no new version.

import { Gauge, SensorGauge } from "../../model/gauges.js";
import { ReportField } from "../../model/records.js";
import { Header, Saved } from "../../tracker/state.js";
import { InputError } from "../../util/errors.js";

/** In doubles. */
export interface Widths {
  record: number;
  stateHeader: number;
  track: number;
  counts: number;
  sensorCounts: number;
}

export const WIDTHS: Widths = {
  record: ReportField.Width,
  stateHeader: Header.Width,
  track: Saved.Width,
  counts: Gauge.Sensors,
  sensorCounts: SensorGauge.Width,
};

/** Refuses rows wider than this release's, whose last fields would be lost. */
export function checkWidths(stated: Partial<Widths> | undefined, path: string): Widths {
  for (const [row, most] of Object.entries(WIDTHS)) {
    const width = stated?.[row as keyof Widths];
    if (width === undefined || !Number.isInteger(width) || width < 1 || width > most) {
      throw new InputError(
        `${path}: widths.${row}: this release reads 1 to ${most} fields, found ${width ?? "nothing"}; a later one may read the file`,
      );
    }
  }
  return stated as Widths;
}

function padded(row: Float64Array, width: number, absent: number): Float64Array {
  const wide = new Float64Array(width).fill(absent);
  wide.set(row);
  return wide;
}

/** Pads a table that is a head and then rows. */
function paddedTable(
  table: Float64Array,
  [head, row]: [number, number],
  [wideHead, wideRow]: [number, number],
  absent: number,
): Float64Array {
  const count = Math.floor((table.length - head) / row);
  const wide = padded(table.subarray(0, head), wideHead + count * wideRow, absent);
  for (let i = 0; i < count; i++) {
    wide.set(table.subarray(head + i * row, head + (i + 1) * row), wideHead + i * wideRow);
  }
  return wide;
}

export const paddedRecord = (record: Float64Array): Float64Array =>
  padded(record, WIDTHS.record, Number.NaN);

export const paddedState = (state: Float64Array, { stateHeader, track }: Widths): Float64Array =>
  paddedTable(state, [stateHeader, track], [WIDTHS.stateHeader, WIDTHS.track], Number.NaN);

/** What was not counted starts from 0. */
export const paddedCounts = (
  gauges: Float64Array,
  { counts, sensorCounts }: Widths,
): Float64Array =>
  paddedTable(gauges, [counts, sensorCounts], [WIDTHS.counts, WIDTHS.sensorCounts], 0);
