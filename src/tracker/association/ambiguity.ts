import type { Scene } from "../scene.js";
import { Measurement as M, POSITION_SCALARS, Scalar } from "../tables/scan.js";
import { NONE } from "../tables/slots.js";

/** A rival report less likely than this, against the chosen one, is left out. */
const MIN_ODDS = 0.02;

/**
 * Softens an update that a single scan cannot be sure of. Taking the assigned report at its word
 * would push a formation's tracks apart, and could lock a track onto its neighbour's velocity. So
 * the track takes the mean of the likely reports, and their spread stays in its covariance, as in
 * probabilistic data association. A rival's odds are those of swapping it with the track that has it.
 */
export class Ambiguity {
  private odds = Number.NaN;

  constructor(private readonly scene: Scene) {}

  /** The measurement to update a track with: its report's, or a blend in the scan's. */
  soften(track: number): number {
    const { scan, pairs } = this.scene;
    const chosen = pairs.chosen[track];
    const report = pairs.report[chosen];
    let total = 1;
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
      if (pair === chosen) continue;
      this.weighSwap(chosen, pair);
      if (this.odds < MIN_ODDS || !this.isComparable(report, pairs.report[pair])) continue;
      if (total === 1) this.begin(report);
      this.addRival(report, pairs.report[pair]);
      total += this.odds;
    }
    if (total === 1) return report;
    const { measurements } = scan;
    for (let scalar = 0; scalar < measurements[report * M.Width + M.ScalarCount]; scalar++) {
      const at = scan.blend * M.Width + M.Scalars + scalar * Scalar.Width;
      const shift = measurements[at + Scalar.Value] / total;
      measurements[at + Scalar.Spread] = measurements[at + Scalar.Spread] / total - shift * shift;
      measurements[at + Scalar.Value] =
        measurements[report * M.Width + M.Scalars + scalar * Scalar.Width + Scalar.Value] + shift;
    }
    return scan.blend;
  }

  private weighSwap(chosen: number, pair: number): void {
    const { pairs, tracks } = this.scene;
    const rival = pairs.owner[pairs.report[pair]];
    this.odds = pairs.ratio[pair] / pairs.ratio[chosen];
    if (rival === NONE) return;
    const seen = tracks.existence[rival] * pairs.detection[rival];
    let instead = (1 - seen) / seen;
    const held = instead + pairs.ratio[pairs.chosen[rival]];
    for (let other = pairs.first[rival]; other < pairs.end[rival]; other++) {
      if (pairs.report[other] === pairs.report[chosen]) instead += pairs.ratio[other];
    }
    this.odds *= instead / held;
  }

  private isComparable(report: number, other: number): boolean {
    const { measurements } = this.scene.scan;
    return (
      measurements[report * M.Width + M.ScalarCount] ===
        measurements[other * M.Width + M.ScalarCount] &&
      measurements[report * M.Width + M.Time] === measurements[other * M.Width + M.Time]
    );
  }

  /** Copies a measurement to the blend, whose values then sum the rivals' differences from it. */
  private begin(report: number): void {
    const { measurements, blend } = this.scene.scan;
    measurements.copyWithin(blend * M.Width, report * M.Width, (report + 1) * M.Width);
    for (let at = blend * M.Width + M.Scalars; at < (blend + 1) * M.Width; at += Scalar.Width)
      measurements[at + Scalar.Value] = 0;
  }

  private addRival(report: number, rival: number): void {
    const { measurements, blend } = this.scene.scan;
    const z = rival * M.Width;
    for (let scalar = 0; scalar < measurements[z + M.ScalarCount]; scalar++) {
      const field = M.Scalars + scalar * Scalar.Width;
      const own = report * M.Width + field;
      const value =
        scalar < POSITION_SCALARS
          ? measurements[own + Scalar.Hx] * measurements[z + M.X] +
            measurements[own + Scalar.Hy] * measurements[z + M.Y]
          : measurements[z + field + Scalar.Value];
      const difference = value - measurements[own + Scalar.Value];
      measurements[blend * M.Width + field + Scalar.Value] += this.odds * difference;
      measurements[blend * M.Width + field + Scalar.Spread] += this.odds * difference * difference;
    }
  }
}
