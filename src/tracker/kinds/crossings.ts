import { ReportField as Field } from "../../model/records.js";
import type { Births } from "../lifecycle/births.js";
import type { Scene } from "../scene.js";
import { Measurement as M } from "../tables/scan.js";
import { Slot } from "../tables/slots.js";
import { View } from "../tables/tracks.js";

const enum Line {
  Sensor,
  Time,
  X,
  Y,
  East,
  North,
  Variance,
  Width,
}

const LINES = 64;
const MAX_CROSSINGS_PER_LINE = 16;
/** The sine of the least angle at which two lines fix a point: about 6°. */
const MIN_SINE = 0.1;
const PRIOR_EXISTENCE = 0.002;

/** Remembers the latest bearings that no track explains, and starts tracks where two of them cross. */
export class Crossings {
  private readonly lines = new Float64Array(LINES * Line.Width).fill(Number.NaN);
  private newest = 0;

  constructor(
    private readonly scene: Scene,
    private readonly births: Births,
  ) {}

  cross(report: number): void {
    const { lines } = this;
    const { scan } = this.scene;
    const z = report * M.Width;
    this.newest = (this.newest + 1) % LINES;
    const line = this.newest * Line.Width;
    lines[line + Line.Sensor] = scan.sensor.index;
    lines[line + Line.Time] = scan.measurements[z + M.Time];
    lines[line + Line.X] = scan.records[scan.at[report] + Field.SiteX];
    lines[line + Line.Y] = scan.records[scan.at[report] + Field.SiteY];
    lines[line + Line.East] = Math.sin(scan.measurements[z + M.X]);
    lines[line + Line.North] = Math.cos(scan.measurements[z + M.X]);
    lines[line + Line.Variance] = scan.measurements[z + M.XX];
    let started = 0;
    for (
      let other = 0;
      other < lines.length && started < MAX_CROSSINGS_PER_LINE;
      other += Line.Width
    ) {
      if (!this.intersect(line, other)) continue;
      this.start(report, other);
      started++;
    }
  }

  /** Puts the point where two lines cross in the scan's crossing measurement, if they fix one. */
  private intersect(a: number, b: number): boolean {
    const { lines } = this;
    const { scan, sensors, filter } = this.scene;
    const age = Math.abs(lines[a + Line.Time] - lines[b + Line.Time]);
    const other = sensors.list[lines[b + Line.Sensor] | 0];
    if (other === scan.sensor || !(age < other.period)) return false;
    const dx = lines[b + Line.X] - lines[a + Line.X];
    const dy = lines[b + Line.Y] - lines[a + Line.Y];
    const sine =
      lines[a + Line.East] * lines[b + Line.North] - lines[a + Line.North] * lines[b + Line.East];
    const rangeA = (dx * lines[b + Line.North] - dy * lines[b + Line.East]) / sine;
    const rangeB = (dx * lines[a + Line.North] - dy * lines[a + Line.East]) / sine;
    const moved = filter.model.maxSpeed * age;
    const leastSine = Math.max(
      MIN_SINE,
      3 * Math.sqrt(lines[a + Line.Variance] + lines[b + Line.Variance]),
    );
    // Two sensors on one moving platform have a baseline only by the time between them.
    const hasBaseline = dx * dx + dy * dy > 4 * moved * moved;
    if (!(hasBaseline && Math.abs(sine) > leastSine && rangeA > 0 && rangeB > 0)) return false;

    // An error across one line slides the point along the other.
    const alongB = (rangeA * rangeA * lines[a + Line.Variance]) / (sine * sine);
    const alongA =
      (rangeB * rangeB * lines[b + Line.Variance] + (moved * moved) / 4) / (sine * sine);
    const { measurements } = scan;
    const z = scan.crossing * M.Width;
    measurements[z + M.Time] = lines[a + Line.Time];
    measurements[z + M.X] = lines[a + Line.X] + rangeA * lines[a + Line.East];
    measurements[z + M.Y] = lines[a + Line.Y] + rangeA * lines[a + Line.North];
    measurements[z + M.XX] =
      alongA * lines[a + Line.East] ** 2 + alongB * lines[b + Line.East] ** 2;
    measurements[z + M.YY] =
      alongA * lines[a + Line.North] ** 2 + alongB * lines[b + Line.North] ** 2;
    measurements[z + M.XY] =
      alongA * lines[a + Line.East] * lines[a + Line.North] +
      alongB * lines[b + Line.East] * lines[b + Line.North];
    measurements[z + M.NewShare] = PRIOR_EXISTENCE;
    return scan.sensor.covers(measurements, z + M.X) && other.covers(measurements, z + M.X);
  }

  private start(report: number, other: number): void {
    const { scan, tracks } = this.scene;

    const track = this.births.open(scan.crossing, report);
    if (track === Slot.None) return;
    tracks.bearingsOnly[track] = tracks.doubted[track] = 1;
    this.births.countHit(track, report);
    const view = tracks.view(track, this.lines[other + Line.Sensor] | 0);
    tracks.views[view + View.LastHit] = tracks.views[view + View.LastLook] =
      this.lines[other + Line.Time];
  }
}
