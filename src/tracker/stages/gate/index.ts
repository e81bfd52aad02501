import { Cutoff, Limit } from "../../limits.js";
import { Classes } from "../../models/classes.js";
import { Candidate, Likelihood } from "../../models/likelihood.js";
import { fillsOutline, isOfKnownTarget } from "../../models/outline.js";
import type { SensorModels } from "../../sensors/index.js";
import type { SensorModel } from "../../sensors/model.js";
import { View } from "../../tables/beliefs.js";
import type { Writing } from "../../tables/index.js";
import { localMeasurement, Measurement as M } from "../../tables/measurements.js";
import { Fit } from "../../tables/pairs.js";
import { rowAt, type Track } from "../../tables/rows.js";
import { Status } from "../../tables/tracks.js";
import { Candidates } from "./candidates.js";
import { Labels } from "./labels.js";
import { RoutineGate } from "./routine.js";

const enum Row {
  Width = Candidate.Ratios + Limit.HypothesesPerTrack,
}

/** Pairs each track with the reports that it may have caused, and finds their likelihood ratios. */
export class Gate {
  private readonly likelihood: Likelihood;
  private readonly candidates: Candidates;
  private readonly labels: Labels;
  private readonly routine: RoutineGate;
  private readonly classes: Classes;
  private readonly rows = new Float64Array(Limit.PairsPerTrack * Row.Width);
  private readonly z = localMeasurement();

  constructor(
    private readonly tables: Writing<"pairs">,
    private readonly models: SensorModels,
  ) {
    this.likelihood = new Likelihood(tables);
    this.candidates = new Candidates(tables, this.likelihood);
    this.labels = new Labels(tables);
    this.routine = new RoutineGate(tables, this.labels);
    this.classes = new Classes(tables);
  }

  run(): void {
    const { pairs, scan, gates, hypotheses } = this.tables;
    const model = this.models.current;
    pairs.clear(scan.count);
    if (gates.routineCount > 0) this.routine.run();
    for (let i = 0; i < gates.generalCount; i++)
      pairs.general[pairs.generalCount++] = gates.general[i];
    this.candidates.begin();
    for (let i = 0; i < pairs.generalCount; i++) {
      const track = pairs.general[i];
      pairs.open(track);
      if (scan.count === 0 || gates.detection[track] === 0) continue;

      const count = this.candidates.find(model, track);
      if (count === 0) continue;
      for (let hypothesis = 0; hypothesis < hypotheses.count[track]; hypothesis++)
        this.weigh(model, track, hypothesis, count);
      for (let each = 0; each < (scan.hasLabels ? count : 0); each++)
        this.labels.weigh(
          track,
          this.candidates.found[each],
          this.rows,
          each * Row.Width + Candidate.Mean,
          1 + hypotheses.count[track],
        );
      this.pair(track, count);
    }
  }

  /** By position, velocity, altitude and class. */
  private weigh(
    { geometry, framing }: SensorModel,
    track: Track,
    hypothesis: number,
    count: number,
  ): void {
    const { likelihood, rows } = this;
    const { estimates, hypotheses, gates, cells, scan, measurements } = this.tables;
    const estimate = estimates.at(track, hypothesis);
    const isSharp = gates.isSharp[track] === 1 && hypotheses.count[track] === 1;
    const isLinear = geometry.isLinear(track);
    const z = isLinear ? measurements.rows : this.z;
    const probability = hypotheses.probability[hypotheses.of(track) + hypothesis];
    const isExcused = measurements.hasScores && this.isExcused(track);
    if (!isSharp) likelihood.predict(estimate);
    for (let i = 0; i < count; i++) {
      const report = this.candidates.found[i];
      const at = rowAt(i * Row.Width);
      const ratio = rowAt(at + Candidate.Ratios + hypothesis);
      const row = isLinear ? report * M.Width : 0;
      if (!isLinear) geometry.linearise(track, report, z);
      if (hypothesis === 0)
        rows[at + Candidate.Best] = rows[at + Fit.Merged] = rows[at + Candidate.Mean] = 0;
      rows[ratio] = 0;
      if (framing !== undefined) likelihood.reshape(framing, report);
      if (isSharp) likelihood.addGate(track, z, row, rows, at, ratio);
      else likelihood.addModes(z, row, rows, at, ratio);
      if (cells.hasUnresolved && cells.unresolved[track] > 0)
        likelihood.addCell(track, z, row, rows, at, ratio);
      // A report shows that its target could be discerned.
      rows[ratio] /= gates.discernible[track];
      if (scan.hasClasses) this.classes.weigh(estimates.rows, estimate, report, rows, ratio);
      if (isExcused) rows[ratio] *= measurements.rows[rowAt(report * M.Width) + M.Excuse];
      // However sharply it has turned, a cloud in its outline is far likelier to be its own than another's.
      if (fillsOutline(this.tables, track, report)) rows[ratio] += 1 / Cutoff.Odds;
      rows[at + Candidate.Mean] += probability * rows[ratio];
    }
  }

  /** A real target scores low at times, so a low score says less against the report of one that another sensor sees, or that may be half hidden in an image. */
  private isExcused(track: Track): boolean {
    const { beliefs, scan } = this.tables;
    const hits = beliefs.views[beliefs.view(track, scan.sensor.index) + View.Hits];
    const { framing, scoresWhatShows } = this.models.current;
    return scoresWhatShows
      ? framing !== undefined
      : beliefs.sensorCount[track] > (hits > 0 ? 1 : 0);
  }

  /** Keeps the candidates that are not negligible beside a miss, or beside the best of them. */
  private pair(track: Track, count: number): void {
    const { rows } = this;
    const { pairs, gates, hypotheses, cells } = this.tables;
    const detection = gates.detection[track];
    const isNew = this.tables.tracks.status[track] === Status.Tentative;
    let best = 0;
    for (let i = 0; i < count; i++)
      best = Math.max(best, rows[rowAt(i * Row.Width) + Candidate.Mean]);
    const share = gates.isSharp[track] ? Cutoff.SharpOdds : 0;
    const least = Math.max((Cutoff.Odds * (1 - detection)) / detection, share * best);
    for (let i = 0; i < count; i++) {
      const at = rowAt(i * Row.Width);
      const report = this.candidates.found[i];
      if (!(rows[at + Candidate.Mean] > least) || cells.isAccountedFor(report)) continue;
      if (isNew && isOfKnownTarget(this.tables, report)) continue;
      const fit = rowAt(pairs.count * Fit.Width);
      const ratios = rowAt(pairs.count * pairs.hypotheses);
      pairs.fits[fit + Fit.Nis] = rows[at + Fit.Nis];
      pairs.fits[fit + Fit.NoiseShare] = rows[at + Fit.NoiseShare];
      pairs.fits[fit + Fit.Weight] = rows[at + Fit.Weight];
      pairs.fits[fit + Fit.Merged] = rows[at + Fit.Merged];
      for (let hypothesis = 0; hypothesis < hypotheses.count[track]; hypothesis++)
        pairs.ratios[ratios + hypothesis] = rows[at + Candidate.Ratios + hypothesis];
      pairs.add(track, report);
    }
  }
}
