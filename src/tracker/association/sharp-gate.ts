import { ReportField } from "../../model/records.js";
import { Held } from "../filter/pool.js";
import type { Identities } from "../lifecycle/identities.js";
import type { Scene } from "../scene.js";
import { Gating } from "../tables/pairs.js";
import { rowAt } from "../tables/rows.js";
import { Measurement as M, Scalar, Scalars } from "../tables/scan.js";

const TWO_PI = 2 * Math.PI;
/** One report hardly moves a sharp track, so it can do without those this much worse than its best. */
const MIN_SHARE = 0.001;
/** A squared distance in position and velocity together that no true report reaches. */
const FAR = 50;

/**
 * Pairs a track whose pool is open. Its envelope is so much narrower than a report's error that it
 * can stand in for the motion modes. At full load, this is the cycle's inner loop.
 */
export class SharpGate {
  /** By place in `found`: a report's ratio. */
  private readonly ratios = new Float64Array(Gating.MaxPairs);
  private best = Number.NaN;

  constructor(
    private readonly scene: Scene,
    /** The candidates, which are cut down to those in the gate. */
    private readonly found: Int32Array,
    private readonly identities: Identities,
  ) {}

  pair(track: number, candidates: number): void {
    const { ratios, found } = this;
    const { scan, pairs } = this.scene;
    const count = this.weigh(track, candidates);
    if (scan.hasAltitudes || scan.hasLabels) this.weighRest(track, count);
    const share = MIN_SHARE * this.best;
    const least = Math.max(share, pairs.leastRatio);
    for (let i = 0; i < count; i++) {
      const ratio = ratios[i];
      if (!(ratio > least)) continue;
      const pair = pairs.add(track, found[i]);
      pairs.ratio[pair] = ratio;
    }
  }

  /** By motion and class. Returns how many of the candidates are in the gate. */
  private weigh(track: number, candidates: number): number {
    const { ratios, found } = this;
    const { scan, filter, pool } = this.scene;
    const { measurements } = scan;
    const { envelope, classes } = filter;
    const { held } = pool;
    const own = rowAt(track * Held.Width);
    let count = 0;
    let best = 0;
    for (let i = 0; i < candidates; i++) {
      const report = found[i];
      const z = rowAt(report * M.Width);
      const dt = measurements[z + M.Time] - envelope.time;
      const x = measurements[z + M.X] - envelope.x - dt * envelope.u;
      const y = measurements[z + M.Y] - envelope.y - dt * envelope.v;
      const xx = measurements[z + M.XX] + envelope.xx;
      if (x * x > Gating.Radius * xx) continue;
      const xy = measurements[z + M.XY] + envelope.xy;
      const yy = measurements[z + M.YY] + envelope.yy;
      let volume = xx * yy - xy * xy;
      let distance = (yy * x * x - 2 * xy * x * y + xx * y * y) / volume;
      if (!(distance < Gating.Radius)) continue;
      const scalars = measurements[z + M.ScalarCount] | 0;
      for (let scalar: number = Scalars.OfPosition; scalar < scalars; scalar++) {
        const at = rowAt(z + M.Scalars + scalar * Scalar.Width);
        const expected =
          measurements[at + Scalar.East] * envelope.u +
          measurements[at + Scalar.North] * envelope.v;
        const residual = measurements[at + Scalar.Value] - expected;
        const s = measurements[at + Scalar.Variance] + held[own + Held.VelocityVariance];
        distance += (residual * residual) / s;
        volume *= TWO_PI * s;
      }
      if (distance > FAR) continue;
      let scale = 1 / (TWO_PI * Math.sqrt(volume) * measurements[z + M.Density]);
      if (scan.hasClasses) {
        const label = scan.records[rowAt(scan.at[report]) + ReportField.Class];
        const sure = held[own + Held.ClassProbability];
        const probability =
          label === held[own + Held.Class] ? sure : (1 - sure) / (classes.classCount - 1);
        if (!Number.isNaN(label))
          scale *= classes.wrongOdds + classes.oddsPerProbability * probability;
      }
      const ratio = scale * Math.exp(-distance / 2);
      if (ratio > best) best = ratio;
      ratios[count] = ratio;
      found[count++] = report;
    }
    this.best = best;
    return count;
  }

  private weighRest(track: number, count: number): void {
    const { ratios, found } = this;
    const { scan, tracks, filter } = this.scene;
    this.best = 0;
    for (let i = 0; i < count; i++) {
      filter.ratio = ratios[i];
      if (scan.hasAltitudes) {
        filter.altitude.weigh(tracks.estimate[track], found[i]);
        filter.ratio *= filter.altitude.odds;
      }
      if (scan.hasLabels) this.identities.weigh(track, found[i]);
      if (filter.ratio > this.best) this.best = filter.ratio;
      ratios[i] = filter.ratio;
    }
  }
}
