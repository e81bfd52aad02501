import { ReportField as Field } from "../../model/records.js";
import { rowAt } from "../tables/rows.js";
import { Measurement as M } from "../tables/scan.js";
import { View } from "../tables/tracks.js";
import { PositionKind } from "./position.js";

/** The weight of the newest residual in a hint's drift, and of the newest step in a source's jitter. */
const DRIFT_GAIN = 0.05;
const JITTER_GAIN = 0.02;
/** A mean residual this far out, squared and in its own variances, is another target's. */
const DRIFT_LIMIT = 12;

/** Another tracker's estimate, with that tracker's number for it. */
export class TrackKind extends PositionKind {
  /**
   * By sensor: how much of its stated variance is new in each report. It is 1 where the errors are
   * independent, and near 0 for a smooth output, which is assumed until the reports show otherwise.
   */
  private readonly jitter = new Float64Array(this.scene.sensors.list.length);

  override accept(track: number, report: number): void {
    const { scan, tracks } = this.scene;
    const { views } = tracks;
    const view = tracks.view(track, scan.sensor.index);
    const key = scan.records[scan.at[report] + Field.SourceKey];
    const z = rowAt(report * M.Width);
    if (tracks.hits[track] > 0) {
      this.scene.filter.envelope.time = scan.measurements[z + M.Time];
      this.scene.pool.surround(track);
      if (views[view + View.LastHit] > Number.NEGATIVE_INFINITY) this.discount(view, report);
    }
    if (views[view + View.SourceKey] === key) this.checkDrift(view, report);
    else views[view + View.DriftX] = views[view + View.DriftY] = 0;
    views[view + View.SourceX] = scan.measurements[z + M.X];
    views[view + View.SourceY] = scan.measurements[z + M.Y];
  }

  /** Errors with correlation ρ from one to the next carry (1 − ρ) / (1 + ρ) of their information. */
  private discount(view: number, report: number): void {
    const { scan, tracks, filter } = this.scene;
    const { measurements, sensor } = scan;
    const z = rowAt(report * M.Width);
    const dt = measurements[z + M.Time] - tracks.views[view + View.LastHit];
    const stepX =
      measurements[z + M.X] - tracks.views[view + View.SourceX] - dt * filter.envelope.u;
    const stepY =
      measurements[z + M.Y] - tracks.views[view + View.SourceY] - dt * filter.envelope.v;
    const variance = measurements[z + M.XX] + measurements[z + M.YY];
    const jitter = Math.min((stepX * stepX + stepY * stepY) / (2 * variance), 4);
    this.jitter[sensor.index] += JITTER_GAIN * (jitter - this.jitter[sensor.index]);
    // A source that keeps up with manoeuvres cannot remember for longer than this.
    const memory = Math.cbrt(variance / (2 * filter.model.manoeuvreNoise));
    const most = 1 + (2 * memory) / Math.max(Math.abs(dt), 0.1 * sensor.period);
    filter.corrector.inflation = Math.max(
      1,
      Math.min(2 / (this.jitter[sensor.index] + 1e-9) - 1, most),
    );
  }

  /** Drops a hint that other sensors contradict, as when the source has swapped two neighbours. */
  private checkDrift(view: number, report: number): void {
    const z = rowAt(report * M.Width);
    const { scan, tracks, filter } = this.scene;
    const { views } = tracks;
    const { measurements } = scan;
    const x =
      (measurements[z + M.X] - filter.envelope.x) /
      Math.sqrt(measurements[z + M.XX] + filter.envelope.xx);
    const y =
      (measurements[z + M.Y] - filter.envelope.y) /
      Math.sqrt(measurements[z + M.YY] + filter.envelope.yy);
    views[view + View.DriftX] += DRIFT_GAIN * (x - views[view + View.DriftX]);
    views[view + View.DriftY] += DRIFT_GAIN * (y - views[view + View.DriftY]);
    const drift = views[view + View.DriftX] ** 2 + views[view + View.DriftY] ** 2;
    if (drift > (DRIFT_LIMIT * filter.corrector.inflation * DRIFT_GAIN) / 2) {
      // The track then takes no number from this report, and so holds none.
      scan.records[scan.at[report] + Field.SourceKey] = Number.NaN;
    }
  }
}
