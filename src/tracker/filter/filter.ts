import type { FullProfile } from "../../model/profile.js";
import type { Estimates } from "../tables/estimates.js";
import { Measurement, type Scan } from "../tables/scan.js";
import { AltitudeFilter } from "./altitude.js";
import { ClassFilter } from "./classes.js";
import { Corrector } from "./correction.js";
import { Envelope } from "./envelope.js";
import { MotionModel, Predictor } from "./motion.js";

/** Motion, altitude and class together: all that a report does to an estimate. */
export class Filter {
  readonly model: MotionModel;
  readonly predictor: Predictor;
  readonly corrector: Corrector;
  readonly envelope: Envelope;
  readonly altitude: AltitudeFilter;
  readonly classes: ClassFilter;
  /** How much likelier the last report weighed is from this target than from no known one. */
  ratio = Number.NaN;

  constructor(
    motion: FullProfile["motion"],
    estimates: Estimates,
    private readonly scan: Scan,
  ) {
    this.model = new MotionModel(motion);
    this.predictor = new Predictor(this.model, estimates);
    this.corrector = new Corrector(this.model, estimates, scan.measurements);
    this.envelope = new Envelope(this.model, estimates);
    this.altitude = new AltitudeFilter(this.model, estimates, scan);
    this.classes = new ClassFilter(estimates, scan);
  }

  start(row: number, measurement: number, report: number): void {
    this.corrector.start(row, measurement);
    this.altitude.update(row, report);
    this.classes.update(row, report);
  }

  /** Sets `ratio`, for an estimate already predicted to the report's time. */
  weigh(row: number, report: number): void {
    const density = this.scan.measurements[report * Measurement.Width + Measurement.Density];
    this.corrector.weigh(row, report);
    this.altitude.weigh(row, report);
    this.classes.weigh(row, report);
    this.ratio = (this.corrector.likelihood * this.altitude.odds * this.classes.odds) / density;
  }

  /** The measurement is the report's own, or a blend that it heads. */
  update(row: number, measurement: number, report: number): void {
    this.predictor.time = this.scan.measurements[report * Measurement.Width + Measurement.Time];
    this.predictor.predict(row);
    this.corrector.update(row, measurement);
    this.altitude.update(row, report);
    this.classes.update(row, report);
  }
}
