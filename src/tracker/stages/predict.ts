import { Coast, coast, Plane } from "../generated/plane.js";
import { Cutoff, Limit } from "../limits.js";
import { Belief, View } from "../tables/beliefs.js";
import { Estimate, Mode } from "../tables/estimates.js";
import { Gate } from "../tables/gates.js";
import type { Writing } from "../tables/index.js";
import { copyRow, rowAt, type Track } from "../tables/rows.js";
import { Label } from "../tables/sources.js";

/** Predicts each track for the scan: its gate, and the probabilities that it exists and is detected. */
export class Predict {
  private readonly coasting = new Float64Array(Coast.Width);

  constructor(private readonly tables: Writing<"gates">) {}

  run(): void {
    const { tracks, gates, estimates, beliefs, sources, scan, measurements, world, parameters } =
      this.tables;
    const { rows, revision, routine, general, existence, lingering } = gates;
    const { views } = beliefs;
    const { list, count } = tracks.slots;
    const { end } = scan;
    const { index, pd, period, kind } = scan.sensor;
    const early = parameters.earlyReport;
    // Compression gains nothing unless several reports come within its span.
    const isFrequent = 2 * period <= world.compressionSpan && !kind.isBearing;
    const sharp = isFrequent ? Cutoff.Sharp * measurements.minor : 0;
    const stride = this.isPlain() ? 1 + ((count / Limit.SampledTracks) | 0) : 1;
    const firstView = beliefs.view(0 as Track, index);
    const looksPerWait = (2 * (1 - Cutoff.ScanSpan)) / period;
    let turn = scan.reviews % stride;
    let narrowness = 0;
    let routineCount = 0;
    for (let i = 0; i < count; i++) {
      const track = list[i];
      const at = rowAt(track * Gate.Width);
      const isStale = revision[track] !== estimates.revision[track];
      if (isStale) this.enclose(track);
      if (isStale || rows[at + Gate.Time] !== end) this.move(at);
      const major = rows[at + Gate.Major];
      const isSharp = major < sharp;
      narrowness += 1 / major;
      turn = turn === 0 ? stride - 1 : turn - 1;
      gates.isSharp[track] = isSharp ? 1 : 0;

      const belief = rowAt(track * Belief.Width);
      existence[track] = beliefs.rows[belief + Belief.Existence];
      lingering[track] = 0;
      if (beliefs.rows[belief + Belief.Time] !== end) this.survive(track);

      const view = rowAt(firstView + track * View.Width);
      const phase =
        Math.abs(end - views[view + View.LastHit]) /
        (Cutoff.ScanSpan * views[view + View.Interval]);
      let due = phase < 1 ? pd * (early + (1 - early) * phase * phase * phase * phase) : pd;
      // A target that keeps a slow rhythm has one chance of detection, spread over the looks at which it is due.
      const looks = views[view + View.Wait] * looksPerWait;
      if (looks > 1) due /= looks;
      if (Number.isNaN(sources.labels[rowAt(track * Label.Width) + Label.Count]) === kind.isGroup)
        due = 0;
      const artefact = beliefs.rows[belief + Belief.Artefact];
      const genuine =
        artefact < Cutoff.Existence || beliefs.isSource(track, index) ? 1 : 1 - artefact;
      gates.due[track] = due;
      gates.detection[track] = due * views[view + View.Visibility] * genuine;

      if (isSharp && turn > 0 && due > 0 && rows[at + Gate.IsSimple] === 1)
        routine[routineCount++] = track;
      else general[i - routineCount] = track;
    }
    gates.routineCount = routineCount;
    gates.generalCount = count - routineCount;
    gates.typicalSigma = Math.sqrt(count / narrowness);
  }

  /** Whether the scan is of one instant, and has nothing that the short path leaves out. */
  private isPlain(): boolean {
    const { scan, measurements, sources } = this.tables;
    const { sensor } = scan;
    const hasMore =
      scan.hasAltitudes || scan.hasIdentities || sensor.hasResolution || sensor.kind.isGroup;
    return (
      !hasMore &&
      scan.count > 0 &&
      scan.start === scan.end &&
      measurements.wideCount === 0 &&
      sources.jitter[sensor.index] > Cutoff.White
    );
  }

  /** The mean of the first hypothesis's modes, with the manoeuvring mode's covariance, widened to reach the rest. */
  private enclose(track: Track): void {
    const { gates, estimates, hypotheses, world } = this.tables;
    const { bases } = gates;
    const { rows } = estimates;
    const at = rowAt(track * Gate.Width);
    const first = estimates.at(track, 0);
    gates.revision[track] = estimates.revision[track];
    gates.rows[at + Gate.IsSimple] =
      hypotheses.count[track] === 1 && !estimates.hasFrame[track] ? 1 : 0;
    copyRow(rows, first + Estimate.Modes + Mode.Manoeuvre * Plane.Width, bases, at, Plane.Ax);
    for (let field = Plane.X; field <= Plane.Vy; field++) {
      let mean = 0;
      for (let mode = 0; mode < Mode.Count; mode++)
        mean +=
          rows[first + Estimate.Weights + mode] *
          rows[first + Estimate.Modes + mode * Plane.Width + field];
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
    const g = rowAt(estimate + Estimate.Modes + Mode.Manoeuvre * Plane.Width);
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

  private move(at: number): void {
    const { coasting } = this;
    const { scan } = this.tables;
    const { rows, bases } = this.tables.gates;
    const dt = scan.end - bases[at + Gate.Time];
    coasting[Coast.Dt] = dt;
    coasting[Coast.Diffusion] = bases[at + Gate.Noise] * Math.abs(dt);
    coast(bases, at, rows, at, coasting);
    const xx = rows[at + Plane.XX];
    const xy = rows[at + Plane.XY];
    const yy = rows[at + Plane.YY];
    rows[at + Gate.Time] = scan.end;
    rows[at + Gate.Major] = (xx + yy + Math.sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)) / 2;
  }

  /**
   * Some of the targets that seem to go have only passed behind something, and come out again. A late
   * scan can still see one that has gone since, at some time after its last report.
   */
  private survive(track: Track): void {
    const { gates, scan, parameters } = this.tables;
    const { rows } = this.tables.beliefs;
    const at = rowAt(track * Belief.Width);
    const dt = scan.end - rows[at + Belief.Time];
    const unseen = Math.max(rows[at + Belief.Time] - rows[at + Belief.LastSeen], 0);
    if (dt < 0) {
      gates.lingering[track] = (rows[at + Belief.Gone] * -dt) / Math.max(unseen, -dt);
      gates.existence[track] += gates.lingering[track];
      return;
    }
    const life = parameters.lifetime * rows[at + Belief.Tempo];
    const hidden = parameters.timeHidden * rows[at + Belief.Tempo];
    const returning =
      (parameters.occludedShare * hidden * dt) / ((hidden + unseen) * (hidden + unseen + dt));
    gates.existence[track] =
      (rows[at + Belief.Existence] * life) / (life + dt) + returning * rows[at + Belief.Gone];
  }
}
