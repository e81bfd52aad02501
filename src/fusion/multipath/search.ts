import { type Deadline, isPast } from "./exact.js";
import { enumerate, TooManyHypotheses } from "./hypotheses.js";
import type { Settings } from "./options.js";
import { collectInTime } from "./polish.js";
import { rankGroupings, rankLabellings } from "./ranking.js";
import { collectByRelaxation } from "./relaxation.js";
import { contestedClusters } from "./rival-covers.js";
import {
  type Cover,
  type LabelledSet,
  logLikelihoodOf,
  rounding,
  type Scene,
  type TargetHypothesis,
} from "./scene.js";
import { tuneGamma } from "./target-count.js";

/** The gate opens by these steps. Each costs much more than the last, so little work is redone. */
const SLACKS = [0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 16, 32, 64, 256, 1e4, 1e6, Infinity];

export interface Findings {
  /** Complete hypotheses, best first. */
  ranked: TargetHypothesis[][];
  /** The first is no farther than this below the best that there is. */
  gap: number;
  isProved: boolean;
  /** The most target hypotheses of any one enumeration. */
  weighed: number;
}

const withBestPaths = (sets: LabelledSet[]): TargetHypothesis[] =>
  sets.map(({ labellings }) => labellings[0]);

/** Finds the complete hypotheses that the settings ask for. */
export class Search {
  private weighed = 0;

  constructor(
    private readonly settings: Settings,
    private readonly deadline: Deadline,
  ) {}

  run(scene: Scene): Findings {
    const { k = 1, targets } = this.settings;
    if (targets !== undefined) {
      const bestAt = (tried: Scene): TargetHypothesis[] =>
        withBestPaths(this.solve(tried, 0).best.sets);
      const tuning = tuneGamma(scene, targets, bestAt, this.deadline);
      return this.widen(tuning.scene, this.solve(tuning.scene, 0).best, tuning.guess);
    }
    const { best } = this.solve(scene, 0);
    const first = withBestPaths(best.sets);
    if (k > 1) return this.widen(scene, best, first);
    const gap = best.bound - best.profit;
    return { ranked: [first], gap, isProved: gap === 0, weighed: this.weighed };
  }

  /** The sets that matter within `slack` of the best cover, and that cover. */
  private solve(scene: Scene, slack: number): { sets: LabelledSet[]; best: Cover<LabelledSet> } {
    const { gate, k = 1, bestPaths, method, iterations, gap } = this.settings;
    const limits = {
      slack: gate === false ? Infinity : slack,
      sigmas: typeof gate === "number" ? gate : Infinity,
    };
    const { sets, weighed } = enumerate(scene, limits, bestPaths ? 1 : k);
    this.weighed = Math.max(this.weighed, weighed);
    const best =
      method === "exact"
        ? collectInTime(scene.ids.length, sets, this.deadline)
        : collectByRelaxation(scene.ids.length, sets, { iterations, gap, deadline: this.deadline });
    return { sets, best };
  }

  /** Looks ever farther below the best cover, until the k that are wanted lie within the slack. */
  private widen(scene: Scene, best: Cover<LabelledSet>, guess: TargetHypothesis[]): Findings {
    const { k = 1, targets } = this.settings;
    const noise = rounding(best.profit) + rounding(scene.ids.length * scene.logGamma);
    const lossOf = (hypothesis?: TargetHypothesis[]): number =>
      hypothesis === undefined ? Infinity : best.bound - logLikelihoodOf(hypothesis);
    let ranked = [guess];
    /** Every hypothesis that loses less than this has been seen. */
    let seen = 0;
    const isProved = (): boolean => lossOf(ranked[k - 1]) <= seen + noise;

    for (const step of SLACKS) {
      if (isProved() || isPast(this.deadline)) break;
      const slack = Math.min(step, lossOf(ranked[k - 1]));
      try {
        const near = this.solve(scene, slack + noise);
        const wanted = { k, slack: slack + noise, targets };
        const whole = { sets: near.sets, best: near.best.sets };
        const clusters = contestedClusters(whole, wanted.slack + noise, this.deadline);
        const found = rankLabellings(rankGroupings(clusters, wanted, this.deadline), wanted);
        ranked = this.distinct([...ranked, ...found]).slice(0, k);
      } catch (error) {
        if (error instanceof TooManyHypotheses) break;
        throw error;
      }
      if (!isPast(this.deadline)) seen = slack;
    }
    const gap = lossOf(ranked[0]) - seen;
    return { ranked, gap: gap > noise ? gap : 0, isProved: isProved(), weighed: this.weighed };
  }

  /** Best first, without repeats. */
  private distinct(hypotheses: TargetHypothesis[][]): TargetHypothesis[][] {
    const nameOf = ({ members }: TargetHypothesis): string =>
      JSON.stringify(
        members.map(({ track, path }) => (this.settings.bestPaths ? track : [track, path])),
      );
    const byName = new Map<string, TargetHypothesis[]>();
    for (const targets of hypotheses.sort((a, b) => logLikelihoodOf(b) - logLikelihoodOf(a))) {
      const name = targets.map(nameOf).sort().join();
      if (!byName.has(name)) byName.set(name, targets);
    }
    return [...byName.values()];
  }
}
