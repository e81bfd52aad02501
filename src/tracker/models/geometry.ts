import type { ReadOnlyTables } from "../tables/index.js";
import type { Reads } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";
import { Bearings } from "./bearings.js";
import type { MeasurementModel } from "./measurement-model.js";
import { Points } from "./points.js";

/** The measurement model of each kind of sensor. */
export class Geometry {
  private readonly points: MeasurementModel;
  private readonly bearings: MeasurementModel;

  constructor(tables: ReadOnlyTables) {
    this.points = new Points(tables);
    this.bearings = new Bearings(tables);
  }

  of(sensor: Reads<Sensor>): MeasurementModel {
    return sensor.kind.isBearing ? this.bearings : this.points;
  }
}
