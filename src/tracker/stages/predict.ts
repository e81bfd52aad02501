import { Cutoff, Limit } from "../limits.js";
import { Gating } from "../models/gating.js";
import type { SensorModels } from "../sensors/index.js";
import { Belief, View } from "../tables/beliefs.js";
import { Gate } from "../tables/gates.js";
import type { Writing } from "../tables/index.js";
import { rowAt, type Track } from "../tables/rows.js";

/** Predicts each track for the scan: its gate, and the probabilities that it exists and is detected. */
export class Predict {
  private readonly gating: Gating;

  constructor(
    private readonly tables: Writing<"gates">,
    private readonly models: SensorModels,
  ) {
    this.gating = new Gating(tables);
  }

  /** Brings the gates alone to the time of the scan. */
  move(): void {
    const { list, count } = this.tables.tracks.slots;
    for (let i = 0; i < count; i++) this.moveGate(list[i]);
  }

  run(): void {
    const { tracks, gates, beliefs, scan, measurements, world, parameters } = this.tables;
    const { rows, routine, general, existence, lingering } = gates;
    const { views } = beliefs;
    const { list, count } = tracks.slots;
    const { end } = scan;
    const { index, pd, period } = scan.sensor;
    const { fixesPlace, detection } = this.models.current;
    const early = parameters.earlyReport;
    // Compression is of places on the plane, and gains nothing unless several come within its span.
    const isFrequent = 2 * period <= world.compressionSpan && fixesPlace && !scan.hasAltitudes;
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
      this.moveGate(track);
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
      gates.discernible[track] = detection.discernible(track);
      due *= gates.discernible[track];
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

  private moveGate(track: Track): void {
    const { gates, estimates, scan } = this.tables;
    const at = rowAt(track * Gate.Width);
    const isStale = gates.revision[track] !== estimates.revision[track];
    if (isStale) this.gating.enclose(track);
    if (isStale || gates.rows[at + Gate.Time] !== scan.end) this.gating.move(at);
  }

  /** Whether the scan is of one instant, and has nothing that the short path leaves out. */
  private isPlain(): boolean {
    const { scan, measurements, sources } = this.tables;
    const { sensor } = scan;
    const { countsTargets, detection } = this.models.current;
    const hasMore =
      scan.hasIdentities ||
      sensor.hasClouds ||
      sensor.hasResolution ||
      countsTargets ||
      detection.dependsOnMotion;
    return (
      !hasMore &&
      scan.count > 0 &&
      scan.start === scan.end &&
      measurements.wideCount === 0 &&
      sources.jitter[sensor.index] > Cutoff.White
    );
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
