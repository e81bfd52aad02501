import { SENSOR_KINDS, type SensorKind } from "../../model/profile.js";
import type { ReadOnlyTables } from "../tables/index.js";
import type { Reads } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";
import { bearing } from "./bearing.js";
import { box } from "./box.js";
import { camera } from "./camera.js";
import { group } from "./group.js";
import type { Declaration, SensorModel } from "./model.js";
import { movingTarget } from "./moving-target.js";
import { polar } from "./polar.js";
import { position } from "./position.js";
import { track } from "./track.js";

/** A pose sensor's reports never reach the loop. */
const DECLARATIONS: Record<SensorKind, Declaration> = {
  position,
  polar,
  track,
  bearing,
  group,
  box,
  pose: position,
  camera,
};

/** The model of each sensor. */
export class SensorModels {
  private readonly plain: SensorModel[];
  private readonly notched: SensorModel[];

  constructor(private readonly tables: ReadOnlyTables) {
    this.plain = SENSOR_KINDS.map((kind) => DECLARATIONS[kind](tables));
    this.notched = this.plain.map((model) => movingTarget(model, tables));
  }

  /** That of the scan in hand. */
  get current(): SensorModel {
    return this.of(this.tables.scan.sensor);
  }

  of({ kindIndex, minRangeRate }: Reads<Sensor>): SensorModel {
    return (minRangeRate > 0 ? this.notched : this.plain)[kindIndex];
  }
}
