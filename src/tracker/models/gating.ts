import { Mode, Step } from "../generated/layouts.js";
import { PLANE, Plane } from "../generated/plane.js";
import { Estimate, modeAt } from "../tables/estimates.js";
import { Gate } from "../tables/gates.js";
import type { Writing } from "../tables/index.js";
import { copyRow, rowAt, type Track } from "../tables/rows.js";
import { hasHeight } from "./kinematics.js";

/** One Gaussian on the plane that holds all of a track's modes and hypotheses. */
export class Gating {
  private readonly coasting = new Float64Array(Step.Width);

  constructor(private readonly tables: Writing<"gates">) {}

  /** The mean of the first hypothesis's modes, with the manoeuvring mode's covariance, widened to reach the rest. */
  enclose(track: Track): void {
    const { gates, estimates, hypotheses, world } = this.tables;
    const { bases } = gates;
    const { rows } = estimates;
    const at = rowAt(track * Gate.Width);
    const first = estimates.at(track, 0);
    gates.revision[track] = estimates.revision[track];
    gates.rows[at + Gate.IsSimple] =
      hypotheses.count[track] === 1 && !estimates.hasFrame[track] && !hasHeight(this.tables, track)
        ? 1
        : 0;
    copyRow(rows, modeAt(first, Mode.Manoeuvre), bases, at, Plane.Ax);
    for (let field = Plane.X; field <= Plane.Vy; field++) {
      let mean = 0;
      for (let mode = 0; mode < Mode.Count; mode++)
        mean += rows[first + Estimate.Weights + mode] * rows[modeAt(first, mode) + field];
      bases[at + field] = mean;
    }
    bases[at + Gate.Time] = rows[first + Estimate.Time];
    bases[at + Gate.Noise] =
      world.manoeuvreNoise * rows[first + Estimate.ManoeuvreScale] * rows[first + Estimate.Size];
    for (let hypothesis = 0; hypothesis < hypotheses.count[track]; hypothesis++)
      this.widen(at, estimates.at(track, hypothesis));
  }

  /** Adds what would put an estimate's manoeuvring mode two standard deviations from the centre. */
  private widen(at: number, estimate: number): void {
    const { bases } = this.tables.gates;
    const { rows } = this.tables.estimates;
    const g = modeAt(estimate, Mode.Manoeuvre);
    const dt = bases[at + Gate.Time] - rows[estimate + Estimate.Time];
    const x = (rows[g + Plane.X] + dt * rows[g + Plane.Vx] - bases[at + Plane.X]) / 2;
    const y = (rows[g + Plane.Y] + dt * rows[g + Plane.Vy] - bases[at + Plane.Y]) / 2;
    const u = (rows[g + Plane.Vx] - bases[at + Plane.Vx]) / 2;
    const v = (rows[g + Plane.Vy] - bases[at + Plane.Vy]) / 2;
    bases[at + Plane.XX] += x * x;
    bases[at + Plane.XY] += x * y;
    bases[at + Plane.YY] += y * y;
    bases[at + Plane.VxVx] += u * u;
    bases[at + Plane.VxVy] += u * v;
    bases[at + Plane.VyVy] += v * v;
  }

  /** Carries the gate at `rows[at]` to the time of the scan. */
  move(at: number): void {
    const { coasting } = this;
    const { scan } = this.tables;
    const { rows, bases } = this.tables.gates;
    const dt = scan.end - bases[at + Gate.Time];
    coasting[Step.Dt] = dt;
    coasting[Step.Diffusion] = bases[at + Gate.Noise] * Math.abs(dt);
    PLANE.coast(bases, at, rows, at, coasting);
    const xx = rows[at + Plane.XX];
    const xy = rows[at + Plane.XY];
    const yy = rows[at + Plane.YY];
    rows[at + Gate.Time] = scan.end;
    rows[at + Gate.Major] = (xx + yy + Math.sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)) / 2;
  }
}
