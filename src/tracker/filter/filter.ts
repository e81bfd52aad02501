import type { FullProfile } from "../../model/profile.js";
import { Estimate, type Estimates } from "../tables/estimates.js";
import { Measurement, Scalars, type Scan } from "../tables/scan.js";
import { Slot } from "../tables/slots.js";
import { Acceleration } from "./acceleration.js";
import { AltitudeFilter } from "./altitude.js";
import { ClassFilter } from "./classes.js";
import { Corrector } from "./correction.js";
import { Envelope } from "./envelope.js";
import { MotionModel } from "./model.js";
import { Predictor } from "./motion.js";

/** Motion, altitude and class together: all that a report does to an estimate. */
export class Filter {
  readonly model: MotionModel;
  readonly acceleration: Acceleration;
  readonly predictor: Predictor;
  readonly corrector: Corrector;
  readonly envelope: Envelope;
  readonly altitude: AltitudeFilter;
  readonly classes: ClassFilter;
  /** How much likelier the last report weighed is from this target than from no known one. */
  ratio = Number.NaN;
  /** The row that holds the estimate last weighed, at the predictor's time. */
  private forecast: number = Slot.None;

  constructor(
    motion: FullProfile["motion"],
    private readonly estimates: Estimates,
    private readonly scan: Scan,
  ) {
    this.model = new MotionModel(motion);
    this.acceleration = new Acceleration(this.model, estimates);
    this.predictor = new Predictor(this.model, estimates, this.acceleration);
    this.corrector = new Corrector(this.model, estimates, scan.measurements, this.acceleration);
    this.envelope = new Envelope(this.model, estimates, scan.measurements);
    this.altitude = new AltitudeFilter(this.model, estimates, scan);
    this.classes = new ClassFilter(estimates, scan);
  }

  start(row: number, measurement: number, report: number): void {
    this.corrector.start(row, measurement);
    this.updateAttributes(row, report);
  }

  /** Call before weighing another estimate. Reports of one time share one prediction. */
  forgetForecast(): void {
    this.forecast = Slot.None;
  }

  /** Sets `ratio`. */
  weigh(row: number, report: number): void {
    const { scan, predictor, altitude, classes } = this;
    const time = this.scan.measurements[report * Measurement.Width + Measurement.Time];
    if (this.forecast === Slot.None || time !== predictor.time) {
      predictor.time = time;
      this.forecast = predictor.forecast(row);
    }
    const isLate = time < this.estimates.data[row * Estimate.Width + Estimate.Time];
    if (
      isLate ||
      scan.measurements[report * Measurement.Width + Measurement.ScalarCount] > Scalars.OfPosition
    ) {
      scan.describe(report);
      this.corrector.weigh(this.forecast, report);
    } else {
      this.corrector.weighPosition(this.forecast, report);
    }
    const density = this.scan.measurements[report * Measurement.Width + Measurement.Density];
    this.ratio = this.corrector.likelihood / density;
    if (scan.hasAltitudes) {
      altitude.weigh(row, report);
      this.ratio *= altitude.odds;
    }
    if (scan.hasClasses) {
      classes.weigh(row, report);
      this.ratio *= classes.odds;
    }
  }

  /** The measurement is the report's own, or a blend that it heads. */
  update(row: number, measurement: number, report: number): void {
    this.predictor.time = this.scan.measurements[report * Measurement.Width + Measurement.Time];
    this.predictor.predict(row);
    const scalars = this.scan.measurements[report * Measurement.Width + Measurement.ScalarCount];
    if (measurement === report && scalars >= Scalars.OfPosition) this.scan.describe(report);
    this.corrector.update(row, measurement);
    this.updateAttributes(row, report);
  }

  updateAttributes(row: number, report: number): void {
    if (this.scan.hasAltitudes) this.altitude.update(row, report);
    if (this.scan.hasClasses && !this.classes.isSureOf(row, report))
      this.classes.update(row, report);
  }
}
