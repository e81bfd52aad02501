// The parts of a measurement that are not on the plane, where a report states them outright.
import { ReportField as Field } from "../../model/records.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Measurement as M, Row } from "../tables/measurements.js";
import type { Reads } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";

/** It leaves the measurement with no climb. */
export function writeStatedHeight(
  { world, parameters }: ReadOnlyTables,
  sensor: Reads<Sensor>,
  records: Float64Array,
  record: number,
  z: Float64Array,
  at: number,
): void {
  const doubt = 1 - records[record + Field.Confidence] || 0;
  const row = at + M.Height;
  z[row + Row.Value] = records[record + Field.Altitude];
  z[row + Row.Information] =
    1 / ((1 + parameters.weakBlur * doubt * doubt) * sensor.sigmaAltitude ** 2);
  // Newcomers' altitudes spread as far as the targets range.
  z[row + Row.Span] = world.length ** 2 / (2 * Math.PI);
  z[row + Row.Ux] = z[row + Row.Uy] = z[at + M.Climb + Row.Information] = 0;
  z[row + Row.Uz] = 1;
}

export function writeStatedClimb(
  { world }: ReadOnlyTables,
  sensor: Reads<Sensor>,
  records: Float64Array,
  record: number,
  z: Float64Array,
  at: number,
): void {
  const row = at + M.Climb;
  z[row + Row.Value] = records[record + Field.Climb];
  z[row + Row.Information] = 1 / sensor.sigmaVelocity ** 2;
  z[row + Row.Span] = world.climbVariance;
  z[row + Row.Ux] = z[row + Row.Uy] = 0;
  z[row + Row.Uz] = 1;
}
