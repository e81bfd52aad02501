import { Measurement } from "../tables/measurements.js";
import type { Reads, Report, Track } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";

/** A square of the spatial index, and the squared radius of the gate that it is to hold. */
export const enum Search {
  Gate = 3,
  Width,
}

/** All that the stages need to know of a sensor's geometry. */
export interface MeasurementModel {
  /** Writes the record at `records[record]` as a measurement, whose peak is not yet over any intensity. */
  convert(
    sensor: Reads<Sensor>,
    records: Float64Array,
    record: number,
    to: Float64Array,
    at: number,
  ): void;
  /** Writes the square of the index that holds a track's gate. Says whether a report there could sharpen it. */
  enclose(track: Track, search: Float64Array): boolean;
  /** Whether a report's own measurement serves for a track as it is. */
  isLinear(track: Track): boolean;
  /** Writes a report as a linear measurement in a track's frame, at the start of a row. */
  linearise(track: Track, report: Report, to: Float64Array): void;
  /** Writes a report as a `Height`, for the one of a track's estimates that is at `estimates.rows[at]`. */
  lift(track: Track, at: number, report: Report, to: Float64Array): void;
}

export const localMeasurement = (): Float64Array => new Float64Array(Measurement.LocalWidth);
