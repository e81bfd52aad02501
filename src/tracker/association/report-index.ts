import type { Envelope } from "../filter/envelope.js";
import type { Scene } from "../scene.js";
import { Grid } from "../tables/grid.js";
import { Measurement as M, type Scan } from "../tables/scan.js";

/** The squared Mahalanobis radius of a gate. Within it, likelihood decides. */
export const GATE = 25;
/** Reports with this many times the mean variance are kept apart, or they would widen every search. */
const WIDE = 16;

/** Finds the reports of the scan that may lie in the gate of the filter's envelope. */
export class ReportIndex {
  readonly found: Int32Array;
  /** The squared Mahalanobis distance last measured. */
  distance = Number.NaN;
  private readonly grid: Grid;
  private readonly wide: Int32Array;
  private wideCount = 0;
  private widestX = Number.NaN;
  private widestY = Number.NaN;
  private searches = 0;
  private narrowness = Number.NaN;
  private readonly scan: Scan;
  private readonly envelope: Envelope;

  constructor(scene: Scene) {
    this.scan = scene.scan;
    this.envelope = scene.filter.envelope;
    this.grid = new Grid(scene.scan.capacity);
    this.found = this.grid.found;
    this.wide = new Int32Array(scene.scan.capacity);
  }

  build(): void {
    const { grid, scan } = this;
    const { measurements } = scan;
    let total = 0;
    for (let z = 0; z < scan.count * M.Width; z += M.Width)
      total += measurements[z + M.XX] + measurements[z + M.YY];
    const mean = total / Math.max(scan.count, 1);
    grid.cellSize = 3 * (scan.sensor.reach > 0 ? scan.sensor.reach : Math.sqrt(GATE * mean));
    grid.clear(scan.count);
    this.wideCount = this.searches = 0;
    this.widestX = this.widestY = this.narrowness = 0;
    for (let report = 0; report < scan.count; report++) {
      const z = report * M.Width;
      if (measurements[z + M.XX] + measurements[z + M.YY] > WIDE * mean) {
        this.wide[this.wideCount++] = report;
        continue;
      }
      this.widestX = Math.max(this.widestX, measurements[z + M.XX]);
      this.widestY = Math.max(this.widestY, measurements[z + M.YY]);
      grid.x = measurements[z + M.X];
      grid.y = measurements[z + M.Y];
      grid.add(report);
    }
  }

  /** Lists up to `limit` candidates in `found`, and returns how many. */
  search(limit: number, gate: number): number {
    const { grid, envelope } = this;
    const span = this.scan.end - this.scan.start;
    grid.x = envelope.x;
    grid.y = envelope.y;
    grid.halfWidth = Math.sqrt(gate * (envelope.xx + this.widestX)) + span * Math.abs(envelope.u);
    grid.halfHeight = Math.sqrt(gate * (envelope.yy + this.widestY)) + span * Math.abs(envelope.v);
    this.narrowness += 2 / (grid.halfWidth + grid.halfHeight);
    this.searches++;
    let count = grid.search(limit);
    for (let i = 0; i < this.wideCount && count < limit; i++) grid.found[count++] = this.wide[i];
    return count;
  }

  /** Sets `distance` to that of a report from the envelope. */
  measure(report: number): void {
    const { envelope } = this;
    const { measurements } = this.scan;
    const z = report * M.Width;
    const dt = measurements[z + M.Time] - envelope.time;
    const x = measurements[z + M.X] - envelope.x - dt * envelope.u;
    const y = measurements[z + M.Y] - envelope.y - dt * envelope.v;
    const xx = measurements[z + M.XX] + envelope.xx;
    const xy = measurements[z + M.XY] + envelope.xy;
    const yy = measurements[z + M.YY] + envelope.yy;
    this.distance = (yy * x * x - 2 * xy * x * y + xx * y * y) / (xx * yy - xy * xy);
  }

  /** Sizes the sensor's next cells by the harmonic mean of these searches, which ignores wide ones. */
  adapt(): void {
    if (this.searches > 0) this.scan.sensor.reach = this.searches / this.narrowness;
  }
}
