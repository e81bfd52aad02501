import type { SensorModels } from "../../sensors/index.js";
import type { Writing } from "../../tables/index.js";
import { Innovations } from "./innovations.js";
import { Maps } from "./maps.js";
import { Registration } from "./registration.js";

/** Learns from each scan what its sensor is like: its offsets, its clutter and its innovations. */
export class Register {
  private readonly registration: Registration;
  private readonly maps: Maps;
  private readonly innovations: Innovations;
  private readonly estimatesBias: boolean;

  constructor(
    private readonly tables: Writing<"calibration">,
    private readonly models: SensorModels,
  ) {
    this.registration = new Registration(tables, models);
    this.maps = new Maps(tables);
    this.innovations = new Innovations(tables, models);
    this.estimatesBias = tables.profile.estimateBias;
  }

  clearSensor(sensor: number): void {
    this.tables.calibration.velocityScatter[sensor] = 0;
    this.maps.clearSensor(sensor);
    this.registration.clearSensor(sensor);
  }

  run(): void {
    const { sensors, scan } = this.tables;
    this.innovations.run();
    this.maps.countClutter();
    if (
      this.estimatesBias &&
      sensors.count > 1 &&
      scan.count > 0 &&
      this.models.current.showsOffsets
    )
      this.registration.sample();
    if (!scan.isReview) return;
    this.maps.mapTargets();
    this.registration.apply();
  }
}
