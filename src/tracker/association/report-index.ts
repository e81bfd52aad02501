import type { Envelope } from "../filter/envelope.js";
import type { Scene } from "../scene.js";
import { Grid } from "../tables/grid.js";
import { Gating } from "../tables/pairs.js";
import { rowAt } from "../tables/rows.js";
import { Measurement as M, type Scan } from "../tables/scan.js";

/** Reports with this many times the mean variance are kept apart, or they would widen every search. */
const WIDE = 16;
/** A cell is this many half gates wide: few, where searches find a crowd, and else enough to hold most. */
const CELL_REACHES = 4;
const CROWDED_CELL_REACHES = 1.5;
const CROWD = 8;

/** Finds the reports of the scan that may lie in the gate of the filter's envelope. */
export class ReportIndex {
  readonly found: Int32Array;

  private readonly grid: Grid;
  private readonly wide: Int32Array;
  private wideCount = 0;
  private widestX = Number.NaN;
  private widestY = Number.NaN;
  private searches = 0;
  private crowds = 0;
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
    const mean = scan.meanVariance;
    grid.cellSize =
      (scan.sensor.isCrowded ? CROWDED_CELL_REACHES : CELL_REACHES) *
      (scan.sensor.reach > 0 ? scan.sensor.reach : Math.sqrt(Gating.Radius * mean));
    grid.clear(scan.count);
    this.wideCount = this.searches = this.crowds = 0;
    this.widestX = this.widestY = this.narrowness = 0;
    for (let report = 0; report < scan.count; report++) {
      const z = rowAt(report * M.Width);
      const xx = measurements[z + M.XX];
      const yy = measurements[z + M.YY];
      if (xx + yy > WIDE * mean) {
        this.wide[this.wideCount++] = report;
        continue;
      }
      if (xx > this.widestX) this.widestX = xx;
      if (yy > this.widestY) this.widestY = yy;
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
    if (count > CROWD) this.crowds++;
    for (let i = 0; i < this.wideCount && count < limit; i++) grid.found[count++] = this.wide[i];
    return count;
  }

  /** Sizes the sensor's next cells by the harmonic mean of these searches, which ignores wide ones. */
  adapt(): void {
    const { sensor } = this.scan;
    if (this.searches === 0) return;
    sensor.reach = this.searches / this.narrowness;
    sensor.isCrowded = this.crowds > this.searches >> (sensor.isCrowded ? 4 : 1);
  }
}
