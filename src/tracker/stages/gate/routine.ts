import { Cutoff } from "../../limits.js";
import { Classes } from "../../models/classes.js";
import { SharpGate } from "../../models/sharp-gate.js";
import type { Writing } from "../../tables/index.js";
import { Fit } from "../../tables/pairs.js";
import { type Pair, rowAt, type Track } from "../../tables/rows.js";
import type { Labels } from "./labels.js";

/** Pairs the routine tracks. */
export class RoutineGate {
  private readonly gate: SharpGate;
  private readonly classes: Classes;

  constructor(
    private readonly tables: Writing<"pairs">,
    private readonly labels: Labels,
  ) {
    this.gate = new SharpGate(tables);
    this.classes = new Classes(tables);
  }

  /** A track with no likely report in its gate, or with too many, is left to the general path. */
  run(): void {
    const { pairs, gates, scan } = this.tables;
    const { routine, routineCount } = gates;
    const { report, suitors, gated } = pairs;
    let first = 0 as Pair;
    let gatedCount = 0;
    for (let i = 0; i < routineCount; i++) {
      const track = routine[i];
      let end = this.gate.search(track, first);
      if (end > first + 1 || scan.hasLabels) end = this.compare(track, first, end);
      if (end === first) {
        pairs.general[pairs.generalCount++] = track;
        continue;
      }
      gated[gatedCount++] = track;
      pairs.first[track] = first;
      pairs.end[track] = end;
      for (; first < end; first++) suitors[report[first]]++;
    }
    pairs.count = first;
    pairs.gatedCount = pairs.routineCount = gatedCount;
  }

  /** Brings in what else tells reports apart, keeps those that are not negligible, and returns their end. */
  private compare(track: Track, first: Pair, end: Pair): Pair {
    const { pairs, scan, estimates } = this.tables;
    const { ratios, fits, hypotheses } = pairs;
    let best = 0;
    for (let pair = first; pair < end; pair++) {
      const report = pairs.report[pair];
      const ratio = rowAt(pair * hypotheses);
      if (end > first + 1) this.gate.includeVelocity(track, pair);
      if (scan.hasClasses)
        this.classes.weigh(estimates.rows, estimates.at(track, 0), report, ratios, ratio);
      if (scan.hasLabels) this.labels.weigh(track, report, ratios, ratio, 1);
      if (ratios[ratio] > best) best = ratios[ratio];
    }
    const least = Math.max(Cutoff.SharpOdds * best, 1);
    let kept = end;
    for (let pair = (end - 1) as Pair; pair >= first; pair--) {
      if (ratios[rowAt(pair * hypotheses)] >= least) continue;
      kept--;
      pairs.report[pair] = pairs.report[kept];
      ratios[rowAt(pair * hypotheses)] = ratios[rowAt(kept * hypotheses)];
      fits[rowAt(pair * Fit.Width) + Fit.Weight] = fits[rowAt(kept * Fit.Width) + Fit.Weight];
    }
    return kept;
  }
}
