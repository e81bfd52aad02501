import { Encoder } from "../../../intake/encoder.js";
import { decodeGauges, type TrackerStats } from "../../../model/gauges.js";
import type { FullProfile } from "../../../model/profile.js";
import { SENSOR_KINDS } from "../../../model/profile.js";
import { ReportField } from "../../../model/records.js";
import { Cycle } from "../../../tracker/cycle.js";
import { Stage, type StageProbe } from "../../../tracker/probe.js";
import { MAX_DIFFICULTY } from "../../../tracker/stages/associate/difficulty.js";
import { choose } from "../../../tracker/stages/associate/nearest.js";
import { type Optional, type Pair, type Report, Slot } from "../../../tracker/tables/rows.js";
import type { SimulatedReport } from "../../simulator.js";

/** Tracks are still being born before this many seconds, and are not judged. */
const SETTLING_SECONDS = 5;

/** One confirmed track in one scan that holds its target's report. */
export interface Verdict {
  wrong: boolean;
  /** 1 + Σ exp(c_true − c_rival). NaN where the true report fell outside the gate. */
  difficulty: number;
}

/**
 * Runs the tracker with fusion switched off, as Malkoff prescribes. The method's choices are judged
 * just before the update, and then replaced by the true ones, so that no error is carried forward.
 */
export class Referee implements StageProbe {
  readonly verdicts: Verdict[] = [];
  /** For each scan, the time from its clusters being known to their being assigned. */
  readonly solveMs: number[] = [];
  private readonly cycle: Cycle;
  private readonly encoder: Encoder;
  /** By serial. */
  private readonly origins: (number | undefined)[] = [];
  /** By track number: the origin of its first report. */
  private readonly targets = new Map<number, number | undefined>();
  private solveBegan = 0;

  constructor(profile: FullProfile) {
    const link = (serial: number, track: number): void => {
      if (!this.targets.has(track)) this.targets.set(track, this.origins[serial]);
    };
    this.cycle = new Cycle(profile, { probe: this, link });
    this.encoder = new Encoder(profile, (record) => this.cycle.admit(record, 0));
  }

  step(t: number, reports: SimulatedReport[]): void {
    for (const { report, origin } of reports)
      this.encoder.encode(report, this.origins.push(origin) - 1);
    this.cycle.time[0] = t;
    this.cycle.step();
  }

  stats(): TrackerStats {
    return decodeGauges(this.cycle.gauges, this.encoder.dictionary);
  }

  enter(stage: Stage): void {
    if (stage === Stage.Solve) this.solveBegan = performance.now();
    // The paper's trial is of contacts: a bearing or a group has no one true track.
    const kind = SENSOR_KINDS[this.cycle.tables.scan.sensor.kindIndex];
    if (stage === Stage.Update && kind !== "bearing" && kind !== "group") {
      const isJudged = this.cycle.time[0] >= SETTLING_SECONDS;
      if (isJudged) this.solveMs.push(performance.now() - this.solveBegan);
      this.overrule(isJudged);
    }
  }

  private overrule(isJudged: boolean): void {
    const { tables } = this.cycle;
    const { scan, tracks, pairs, assignment } = tables;
    const unclaimed = new Map<number | undefined, Report>();
    for (let report = 0 as Report; report < scan.count; report++) {
      unclaimed.set(this.origins[scan.records[scan.at[report] + ReportField.Serial]], report);
      assignment.owner[report] = Slot.None;
    }
    unclaimed.delete(undefined);
    // Of two tracks on one target, the elder has the first claim.
    const byAge = Array.from({ length: tracks.slots.count }, (_, i) => tracks.slots.list[i]).sort(
      (a, b) => tracks.number[a] - tracks.number[b],
    );
    const judged = new Set<number | undefined>();
    for (const track of byAge) {
      const target = this.targets.get(tracks.number[track]);
      const report = unclaimed.get(target);
      let right: Optional<Pair> = Slot.None;
      let total = 0;
      for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
        if (pairs.report[pair] === report) right = pair;
        total += assignment.odds[pair];
      }
      if (isJudged && report !== undefined && tracks.isShown[track] && !judged.has(target)) {
        judged.add(target);
        const wrong = right === Slot.None || assignment.chosen[track] !== right;
        this.verdicts.push({
          wrong,
          difficulty: Math.min(total / assignment.odds[right as Pair], MAX_DIFFICULTY),
        });
      }
      assignment.chosen[track] = Slot.None;
      if (right === Slot.None) continue;
      choose(tables, track, right);
      // With no rivals and no doubt, the update takes the true report at its word.
      assignment.rivalry.fill(0, pairs.first[track], pairs.end[track]);
      assignment.likelihood[track] = Math.max(assignment.likelihood[track], assignment.odds[right]);
      unclaimed.delete(target);
    }
  }
}
