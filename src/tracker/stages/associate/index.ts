import type { BatchSolver } from "../../../assign/batch.js";
import { Gauge } from "../../../model/gauges.js";
import { Limit } from "../../limits.js";
import { outlierRatio } from "../../models/sharp-gate.js";
import { Measurement as M } from "../../tables/measurements.js";
import { Fit } from "../../tables/pairs.js";
import {
  type Optional,
  type Pair,
  type Report,
  rowAt,
  Slot,
  type Track,
} from "../../tables/rows.js";
import { Status } from "../../tables/tracks.js";
import { Belief } from "./belief.js";
import { rateDifficulty } from "./difficulty.js";
import { AlongFlow } from "./flow.js";
import { Jvc } from "./jvc.js";
import { type AssociationTables, type Method, Nearest, takeNearest } from "./nearest.js";

/** Finds the scan's assignment, and the marginals about it. */
export class Associate {
  private readonly belief: Belief;
  private readonly method: Method;
  /** Nearest neighbour takes its choices at their word. */
  private readonly weighsRivals: boolean;
  private hasShared = false;

  constructor(
    private readonly tables: AssociationTables,
    solver: BatchSolver,
  ) {
    const { method } = tables.profile.association;
    this.belief = new Belief(tables);
    this.weighsRivals = method !== "nearest";
    if (method === "nearest") this.method = new Nearest(tables);
    else if (method === "belief") this.method = this.belief;
    else if (method === "flow") this.method = new AlongFlow(tables, new Jvc(tables, solver));
    else this.method = new Jvc(tables, solver);
  }

  run(): void {
    const { tables } = this;
    const { pairs, clusters, assignment, scan, cells, tracks } = tables;
    for (let i = 0; i < pairs.generalCount; i++) assignment.chosen[pairs.general[i]] = Slot.None;
    if (this.hasShared) assignment.isShared.fill(0);
    this.hasShared = false;
    assignment.owner.fill(Slot.None, 0, scan.count);
    assignment.claimed.fill(1, 0, scan.count);
    this.settleSingles();
    this.findOdds();
    takeNearest(tables, clusters.members, clusters.firstChoice, clusters.firstContested);
    this.method.assign();
    this.listUnowned();
    this.belief.findMarginals();
    if (pairs.routineCount > 0) this.claimStrays();
    rateDifficulty(tables);
    if (this.weighsRivals)
      for (let i = clusters.firstChoice; i < pairs.gatedCount; i++)
        this.weighRivals(clusters.members[i]);
    if (cells.hasUnresolved)
      for (let i = 0; i < tracks.slots.count; i++) this.sharePlot(tracks.slots.list[i]);
  }

  follow(): void {
    const { tracks, assignment } = this.tables;
    for (let i = 0; i < tracks.openedCount; i++) assignment.difficulty[tracks.opened[i]] = 1;
  }

  /**
   * A track that may not exist can take a report either as its target's or as clutter, so it gets
   * what no surer track wants, unless the report is likelier to be a newcomer's.
   */
  private findOdds(): void {
    const { pairs, assignment, gates, hypotheses, clusters } = this.tables;
    const { rows } = this.tables.measurements;
    for (let i = clusters.firstChoice; i < pairs.gatedCount; i++) {
      const track = clusters.members[i];
      const existence = gates.existence[track];
      const detection = existence * gates.detection[track];
      const perMiss = 1 / (1 - detection);
      const hasOne = hypotheses.count[track] === 1;
      const end = pairs.end[track];
      assignment.chosen[track] = Slot.None;
      for (let pair = pairs.first[track]; pair < end; pair++) {
        const report = pairs.report[pair];
        if (!hasOne) this.averageRatios(track, pair);
        const ratio = hasOne ? pairs.ratios[rowAt(pair * pairs.hypotheses)] : assignment.odds[pair];
        const odds = (detection * perMiss * ratio) / (1 + pairs.explained[report]);
        const beatsNewcomer = odds > 1 || odds > rows[rowAt(report * M.Width) + M.NewShare];
        assignment.odds[pair] = odds;
        assignment.benefit[pair] = beatsNewcomer ? (1 - existence) * perMiss + odds : 0;
      }
    }
  }

  /** Most clusters are one track and one report. The rule is that of `findOdds`. */
  private settleSingles(): void {
    const { pairs, assignment, gates, clusters, tracks, hypotheses, measurements, counters } =
      this.tables;
    let confirmed = 0;
    for (let i = 0; i < clusters.firstChoice; i++) {
      const track = clusters.members[i];
      const pair = pairs.first[track];
      const report = pairs.report[pair];
      const existence = gates.existence[track];
      const detection = existence * gates.detection[track];
      const hasOne = hypotheses.count[track] === 1;
      if (!hasOne) this.averageRatios(track, pair);
      const ratio = hasOne ? pairs.ratios[rowAt(pair * pairs.hypotheses)] : assignment.odds[pair];
      const likelihood = ratio / (1 + pairs.explained[report]);
      const odds = (detection * likelihood) / (1 - detection);
      const isTaken =
        odds > 1 ||
        (odds > measurements.rows[rowAt(report * M.Width) + M.NewShare] &&
          (1 - existence) / (1 - detection) + odds > 1);
      assignment.likelihood[track] = likelihood;
      assignment.odds[pair] = odds;
      assignment.chosen[track] = isTaken ? pair : Slot.None;
      assignment.claimed[report] = 1 + odds;
      if (!isTaken) continue;
      assignment.owner[report] = track;
      assignment.difficulty[track] = 1;
      if (tracks.status[track] !== Status.Tentative) confirmed++;
    }
    counters.gauges[Gauge.CycleAssignments] += confirmed;
    counters.gauges[Gauge.CycleDifficultySum] += confirmed;
    counters.gauges[Gauge.Assignments] += confirmed;
    counters.gauges[Gauge.DifficultySum] += confirmed;
  }

  /** Leaves a pair's ratio over all its track's hypotheses in its odds. */
  private averageRatios(track: Track, pair: Pair): void {
    const { pairs, assignment, hypotheses } = this.tables;
    let ratio = 0;
    for (let each = 0; each < hypotheses.count[track]; each++)
      ratio +=
        hypotheses.probability[hypotheses.of(track) + each] *
        pairs.ratios[rowAt(pair * pairs.hypotheses) + each];
    assignment.odds[pair] = ratio;
  }

  /** The short path has no wide gate. A report that is left over may be the outlier of a track that is too. */
  private claimStrays(): void {
    const { assignment, pairs, gates } = this.tables;
    for (let each = assignment.unownedCount > 0 ? pairs.routineCount : 0; each > 0; each--) {
      const track = pairs.gated[each - 1];
      if (assignment.chosen[track] !== Slot.None) continue;
      const odds = gates.detection[track] / (1 - gates.detection[track]);
      for (let i = Math.min(assignment.unownedCount, Limit.Neighbours) - 1; i >= 0; i--) {
        const report = assignment.unowned[i];
        assignment.claimed[report] += odds * outlierRatio(this.tables, track, report);
      }
    }
  }

  private listUnowned(): void {
    const { assignment, scan } = this.tables;
    const { owner, unowned } = assignment;
    let count = 0;
    for (let report = 0 as Report; report < scan.count; report++)
      if (owner[report] === Slot.None) unowned[count++] = report;
    assignment.unownedCount = count;
  }

  /**
   * A rival report's odds are those of the assignment in which the track has it in exchange for its
   * own. Belief propagation is too sure of itself on such short loops.
   */
  private weighRivals(track: Track): void {
    const { pairs, assignment } = this.tables;
    const { odds } = assignment;
    const chosen = assignment.chosen[track];
    const end = pairs.end[track];
    if (chosen === Slot.None) return;
    for (let pair = pairs.first[track]; pair < end; pair++) {
      assignment.rivalry[pair] = 0;
      if (pair === chosen) continue;
      const rival = assignment.owner[pairs.report[pair]];
      assignment.rivalry[pair] = odds[pair] / odds[chosen];
      if (rival === Slot.None) continue;
      const last = pairs.end[rival];
      let instead = pairs.first[rival];
      while (instead < last && pairs.report[instead] !== pairs.report[chosen]) instead++;
      assignment.rivalry[pair] *=
        (1 + (instead < last ? odds[instead] : 0)) / (1 + odds[assignment.chosen[rival] as Pair]);
    }
  }

  /** A track left without a report shares a neighbour's, if one plot for both is likelier than its being missed. */
  private sharePlot(track: Track): void {
    const { pairs, assignment, cells, gates } = this.tables;
    if (cells.unresolved[track] === 0 || assignment.chosen[track] !== Slot.None) return;
    let best: Optional<Pair> = Slot.None;
    let most = 1 - gates.detection[track];
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
      const owner = assignment.owner[pairs.report[pair]];
      if (owner === Slot.None) continue;
      const merged = pairs.fits[assignment.chosen[owner] * Fit.Width + Fit.Merged];
      if (merged > most * (1 - merged) && assignment.benefit[pair] > 1) {
        best = pair;
        most = merged / (1 - merged);
      }
    }
    if (best === Slot.None) return;
    assignment.chosen[track] = best;
    this.hasShared = true;
    assignment.isShared[track] = assignment.isShared[
      assignment.owner[pairs.report[best]] as Track
    ] = 1;
  }
}
