import { Plane } from "../generated/plane.js";
import { Cutoff } from "../limits.js";
import type { SensorModels } from "../sensors/index.js";
import { Cell } from "../tables/cells.js";
import { Gate } from "../tables/gates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, localMeasurement, Measurement as M } from "../tables/measurements.js";
import { type Pair, rowAt, type Track } from "../tables/rows.js";
import { Source } from "../tables/sources.js";
import { Spread } from "./errors.js";
import { Evidence, takeAtItsWord } from "./filter.js";

/** Sums by odds of the rivals' differences from the chosen report. */
const enum Mean {
  X,
  Y,
  Vx,
  Vy,
  /** Those of the rival in hand, and of them all. */
  Odds,
  Total,
  Width,
}

/** Makes of a pair the evidence that the filter takes. */
export class EvidenceMaker {
  private readonly rival = localMeasurement();
  private readonly mean = new Float64Array(Mean.Width);

  constructor(
    private readonly tables: ReadOnlyTables,
    private readonly models: SensorModels,
  ) {}

  /** The pair's report as it stands, at the noise that the track has shown. */
  take(track: Track, pair: Pair, evidence: Float64Array): void {
    const { scan, pairs, sources } = this.tables;
    this.models.current.geometry.linearise(track, pairs.report[pair], evidence);
    takeAtItsWord(evidence);
    evidence[Evidence.PositionScale] =
      sources.rows[sources.at(track, scan.sensor.index) + Source.NoiseScale];
  }

  /** Allows for the target's having been missed, and the report's being clutter or another's. */
  doubt(track: Track, evidence: Float64Array): void {
    const { gates, assignment } = this.tables;
    const detected = gates.detection[track] * assignment.likelihood[track];
    evidence[Evidence.Trust] = detected / (1 - gates.detection[track] + detected);
  }

  /**
   * The update of probabilistic data association: the mean of the likely reports, and their spread.
   * The chosen report alone would push a formation's tracks apart, or lock one onto its neighbour's velocity.
   */
  blend(track: Track, evidence: Float64Array): void {
    const { rival, mean } = this;
    const { pairs, assignment, gates } = this.tables;
    const { geometry } = this.models.current;
    const gate = rowAt(track * Gate.Width);
    const end = pairs.end[track];
    let total = 1;
    mean[Mean.X] = mean[Mean.Y] = mean[Mean.Vx] = mean[Mean.Vy] = 0;
    for (let pair = pairs.first[track]; pair < end; pair++) {
      const odds = assignment.rivalry[pair];
      if (odds < Cutoff.RivalOdds) continue;
      geometry.linearise(track, pairs.report[pair], rival);
      const lead = evidence[M.Time] - rival[M.Time];
      rival[M.Position + Block.X] += lead * gates.rows[gate + Plane.Vx];
      rival[M.Position + Block.Y] += lead * gates.rows[gate + Plane.Vy];
      mean[Mean.Odds] = odds;
      total += odds;
      this.addRival(evidence, M.Position, Mean.X, Evidence.PositionSpread);
      this.addRival(evidence, M.Velocity, Mean.Vx, Evidence.VelocitySpread);
    }
    if (total === 1) return;
    mean[Mean.Total] = total;
    this.centre(evidence, M.Position, Mean.X, Evidence.PositionSpread);
    this.centre(evidence, M.Velocity, Mean.Vx, Evidence.VelocitySpread);
  }

  /**
   * The plot of n targets is their mean. So n times the plot, less the others, measures this one,
   * with n² times the noise and the others' own errors. Its velocity is no one target's.
   */
  share(track: Track, evidence: Float64Array): void {
    const { cells, gates } = this.tables;
    const cell = track * Cell.Width;
    const gate = track * Gate.Width;
    const count = cells.rows[cell + Cell.Count];
    const lead = evidence[M.Time] - gates.rows[gate + Gate.Time];
    for (let axis = 0; axis < 2; axis++) {
      const own = gates.rows[gate + Plane.X + axis] + lead * gates.rows[gate + Plane.Vx + axis];
      const residual =
        evidence[M.Position + Block.X + axis] - own - cells.rows[cell + Cell.ShiftX + axis];
      evidence[M.Position + Block.X + axis] = own + count * residual;
    }
    const information = (evidence[M.Position + Block.XX] + evidence[M.Position + Block.YY]) / 2;
    evidence[Evidence.PositionScale] =
      count * count * evidence[Evidence.PositionScale] +
      cells.rows[cell + Cell.Variance] * information;
    evidence[M.Velocity + Block.Rank] = 0;
    evidence[M.RestOdds] = 1;
  }

  private addRival(evidence: Float64Array, block: number, sum: number, spread: number): void {
    const { rival, mean } = this;
    if (rival[block + Block.Rank] === 0 || evidence[block + Block.Rank] === 0) return;
    const odds = mean[Mean.Odds];
    const x = rival[block + Block.X] - evidence[block + Block.X];
    const y = rival[block + Block.Y] - evidence[block + Block.Y];
    mean[sum] += odds * x;
    mean[sum + 1] += odds * y;
    evidence[spread + Spread.XX] += odds * x * x;
    evidence[spread + Spread.XY] += odds * x * y;
    evidence[spread + Spread.YY] += odds * y * y;
  }

  private centre(evidence: Float64Array, block: number, sum: number, spread: number): void {
    const perTotal = 1 / this.mean[Mean.Total];
    const x = this.mean[sum] * perTotal;
    const y = this.mean[sum + 1] * perTotal;
    evidence[block + Block.X] += x;
    evidence[block + Block.Y] += y;
    evidence[spread + Spread.XX] = evidence[spread + Spread.XX] * perTotal - x * x;
    evidence[spread + Spread.XY] = evidence[spread + Spread.XY] * perTotal - x * y;
    evidence[spread + Spread.YY] = evidence[spread + Spread.YY] * perTotal - y * y;
  }
}
