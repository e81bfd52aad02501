import type { Scene } from "../scene.js";
import { rowAt } from "../tables/rows.js";
import { Measurement as M, Scalar, Scalars } from "../tables/scan.js";
import { Slot } from "../tables/slots.js";

/** A rival report less likely than this, against the chosen one, is left out. */
const MIN_ODDS = 0.02;
const FIRST_VELOCITY = M.Scalars + Scalars.OfPosition * Scalar.Width + Scalar.Value;
const SECOND_VELOCITY = FIRST_VELOCITY + Scalar.Width;

/**
 * Softens an update that a single scan cannot be sure of. Taking the assigned report at its word
 * would push a formation's tracks apart, and could lock a track onto its neighbour's velocity. So
 * the track takes the mean of the likely reports, and their spread stays in its covariance, as in
 * probabilistic data association. A rival's odds are those of swapping it with the track that has it.
 */
export class Ambiguity {
  /** Sums by odds of the rivals' differences from the chosen report, and of their products. */
  private total = Number.NaN;
  private x = Number.NaN;
  private y = Number.NaN;
  private xx = Number.NaN;
  private xy = Number.NaN;
  private yy = Number.NaN;
  private u = Number.NaN;
  private uu = Number.NaN;
  private v = Number.NaN;
  private vv = Number.NaN;
  private odds = Number.NaN;

  constructor(private readonly scene: Scene) {}

  /** The measurement to update a track with: its report's, or a blend in the scan's. */
  soften(track: number): number {
    const { scan, pairs } = this.scene;
    const chosen = pairs.chosen[track];
    const report = pairs.report[chosen];
    const end = pairs.end[track];
    const perChosen = 1 / pairs.ratio[chosen];
    this.total = 1;
    this.x = this.y = this.xx = this.xy = this.yy = this.u = this.uu = this.v = this.vv = 0;
    for (let pair = pairs.first[track]; pair < end; pair++) {
      if (pair === chosen) continue;
      const other = pairs.report[pair];
      const rival = pairs.owner[other];
      this.odds = pairs.ratio[pair] * perChosen;
      if (rival !== Slot.None) this.weighSwap(rival, report);
      if (this.odds >= MIN_ODDS) this.addRival(report, other);
    }
    if (this.total === 1) return report;
    const isPooled = this.scene.tracks.pooled[track] === 1;
    if (!isPooled) scan.describe(report);
    this.blend(report, isPooled ? Scalars.OfPosition : 0);
    return scan.blend;
  }

  /** Takes into the odds what a rival would lose by having this track's report, or none. */
  private weighSwap(rival: number, report: number): void {
    const { pairs } = this.scene;
    const miss = pairs.missRatio[rival];
    const end = pairs.end[rival];
    let pair = pairs.first[rival];
    while (pair < end && pairs.report[pair] !== report) pair++;
    const instead = pair < end ? pairs.ratio[pair] : 0;
    this.odds *= (miss + instead) / (miss + pairs.ratio[pairs.chosen[rival]]);
  }

  private addRival(report: number, rival: number): void {
    const { odds } = this;
    const { measurements } = this.scene.scan;
    const own = rowAt(report * M.Width);
    const z = rowAt(rival * M.Width);
    const count = measurements[own + M.ScalarCount];
    const isSameTime = measurements[z + M.Time] === measurements[own + M.Time];
    if (!isSameTime || measurements[z + M.ScalarCount] !== count) return;
    const x = measurements[z + M.X] - measurements[own + M.X];
    const y = measurements[z + M.Y] - measurements[own + M.Y];
    this.total += odds;
    this.x += odds * x;
    this.y += odds * y;
    this.xx += odds * x * x;
    this.xy += odds * x * y;
    this.yy += odds * y * y;
    if (count === Scalars.OfPosition) return;
    const u = measurements[z + FIRST_VELOCITY] - measurements[own + FIRST_VELOCITY];
    const v = measurements[z + SECOND_VELOCITY] - measurements[own + SECOND_VELOCITY];
    this.u += odds * u;
    this.uu += odds * u * u;
    this.v += odds * v;
    this.vv += odds * v * v;
  }

  /** A pool has no use for the scalars of position. */
  private blend(report: number, firstScalar: number): void {
    const { measurements, blend } = this.scene.scan;
    const own = rowAt(report * M.Width);
    const count = measurements[own + M.ScalarCount] | 0;
    const z = rowAt(blend * M.Width);
    measurements[z + M.Time] = measurements[own + M.Time];
    measurements[z + M.X] = measurements[own + M.X] + this.x / this.total;
    measurements[z + M.Y] = measurements[own + M.Y] + this.y / this.total;
    measurements[z + M.XX] = measurements[own + M.XX];
    measurements[z + M.XY] = measurements[own + M.XY];
    measurements[z + M.YY] = measurements[own + M.YY];
    measurements[z + M.ScalarCount] = count;
    for (let scalar = firstScalar; scalar < count; scalar++) {
      const from = rowAt(own + M.Scalars + scalar * Scalar.Width);
      const to = rowAt(z + M.Scalars + scalar * Scalar.Width);
      const east = measurements[from + Scalar.East];
      const north = measurements[from + Scalar.North];
      let sum = east * this.x + north * this.y;
      let squares = east * (east * this.xx + 2 * north * this.xy) + north * north * this.yy;
      if (scalar >= Scalars.OfPosition) {
        sum = scalar === Scalars.OfPosition ? this.u : this.v;
        squares = scalar === Scalars.OfPosition ? this.uu : this.vv;
      }
      const shift = sum / this.total;
      measurements[to + Scalar.East] = east;
      measurements[to + Scalar.North] = north;
      measurements[to + Scalar.Value] = measurements[from + Scalar.Value] + shift;
      measurements[to + Scalar.Variance] = measurements[from + Scalar.Variance];
      measurements[to + Scalar.Spread] = squares / this.total - shift * shift;
    }
  }
}
