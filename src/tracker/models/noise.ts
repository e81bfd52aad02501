import { Plane } from "../generated/plane.js";
import { Cutoff } from "../limits.js";
import type { SensorModels } from "../sensors/index.js";
import { View } from "../tables/beliefs.js";
import { Gate } from "../tables/gates.js";
import type { Writing } from "../tables/index.js";
import { Block, Measurement as M } from "../tables/measurements.js";
import { Fit } from "../tables/pairs.js";
import { type Pair, rowAt, type Track } from "../tables/rows.js";
import { Source } from "../tables/sources.js";
import { Evidence } from "./filter.js";

/** Learns how large a sensor's errors are for each track, and how smooth a filtered source is. */
export class Noise {
  constructor(
    private readonly tables: Writing<"sources">,
    private readonly models: SensorModels,
  ) {}

  /**
   * Fisher scoring on the log of the scale. A report says less of the noise as the prediction's own
   * error takes more of its innovation, and nothing if it may be the wrong report.
   */
  learnScale(track: Track, pair: Pair, evidence: Float64Array): void {
    const { sources, pairs, scan, parameters } = this.tables;
    const { rows } = sources;
    const at = sources.at(track, scan.sensor.index);
    // A filtered source's errors last, so only another sensor can tell them from its target's motion.
    const { errorsPersist, scatterShowsError } = this.models.current;
    const isFused = this.tables.beliefs.sensorCount[track] > 1;
    if (errorsPersist && !isFused) return;
    const fit = rowAt(pair * Fit.Width);
    const nis = pairs.fits[fit + Fit.Nis];
    const share = pairs.fits[fit + Fit.NoiseShare];
    const rank = evidence[M.Position + Block.Rank];
    const isContested = evidence[Evidence.PositionSpread] > 0;
    const scale = rows[at + Source.NoiseScale];
    // The motion may be smoother than its model, so a scale below 1 must account for the whole innovation.
    const isLow = rows[at + Source.LogScale] < 0;
    const leverage = isLow ? 1 : share * share;
    const information = isContested ? 0 : (evidence[Evidence.Trust] * leverage * rank) / 2;
    if (!(information > 0)) return;
    const weight = Math.min(rows[at + Source.ScaleWeight] + information, parameters.noiseMemory);
    const score =
      (nis * pairs.fits[fit + Fit.Weight] - (isLow ? share : 1)) / (share + Number.EPSILON);
    const sample =
      (scale === 1 ? 0 : Math.log(scale)) + Math.min(score, parameters.noiseScaleEvidence);
    const log =
      rows[at + Source.LogScale] +
      (information / (weight + 1)) * (sample - rows[at + Source.LogScale]);
    rows[at + Source.LogScale] = log;
    rows[at + Source.ScaleWeight] = weight;
    rows[at + Source.NoiseScale] = 1;
    if (log * log * weight < parameters.noiseScaleEvidence) return;
    // A sensor may scatter far less than it errs, which matters once it is set against another.
    const least = scatterShowsError && !isFused ? 1 / parameters.noiseScaleRange : 1;
    rows[at + Source.NoiseScale] = Math.min(
      Math.max(Math.exp(log), least),
      parameters.noiseScaleRange,
    );
  }

  /** Errors with a high correlation ρ from one report to the next have their variance raised by ρ / (1 − ρ). */
  discount(track: Track, evidence: Float64Array): void {
    const { sources, gates, beliefs, scan, world, parameters } = this.tables;
    const { rows, jitter } = sources;
    const { index, period } = scan.sensor;
    const { errorsPersist } = this.models.current;
    const at = sources.at(track, index);
    const gate = rowAt(track * Gate.Width);
    const dt = evidence[M.Time] - rows[at + Source.Time];
    const x =
      evidence[M.Position + Block.X] - rows[at + Source.X] - dt * gates.rows[gate + Plane.Vx];
    const y =
      evidence[M.Position + Block.Y] - rows[at + Source.Y] - dt * gates.rows[gate + Plane.Vy];
    rows[at + Source.X] = evidence[M.Position + Block.X];
    rows[at + Source.Y] = evidence[M.Position + Block.Y];
    rows[at + Source.Time] = evidence[M.Time];
    const xx = evidence[M.Position + Block.XX];
    const yy = evidence[M.Position + Block.YY];
    const rank = evidence[M.Position + Block.Rank];
    if (rank === 2)
      rows[at + Source.Variance] =
        (xx + yy) / (2 * (xx * yy - evidence[M.Position + Block.XY] ** 2));
    // Only successive reports show how errors carry over.
    const isSuccessive =
      errorsPersist || Math.abs(dt) < 3 * beliefs.views[beliefs.view(track, index) + View.Wait];
    if (!isSuccessive || Number.isNaN(dt)) return;
    const step =
      (xx * x * x + 2 * evidence[M.Position + Block.XY] * x * y + yy * y * y) / (2 * rank);
    if (Number.isNaN(jitter[index])) jitter[index] = errorsPersist ? 0 : 1;
    jitter[index] += (Math.min(step, 4) - jitter[index]) / parameters.noiseMemory;
    if (jitter[index] > Cutoff.White || !(errorsPersist || beliefs.sensorCount[track] > 1)) return;
    // A source that keeps up with manoeuvres cannot remember for longer than this.
    const memory = Math.cbrt(rank / ((xx + yy) * world.manoeuvreNoise));
    const most = 1 + (2 * memory) / Math.max(Math.abs(dt), period / 10);
    const inflation = Math.max(1, Math.min(1 / (jitter[index] + Number.EPSILON) - 1, most));
    evidence[Evidence.PositionScale] *= inflation;
    evidence[Evidence.VelocityScale] *= inflation;
  }
}
