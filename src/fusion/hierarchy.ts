// Areta, Bar-Shalom, Levedahl and Pattipati, "Hierarchical track association and fusion for a
// networked surveillance system", section 3.
import { groupBy } from "../util/group-by.js";
import type { Estimate, FullEstimate, GatedChain } from "./costs/chain.js";
import { chiSquareQuantile } from "./costs/chi-square.js";
import { type Costs, type Criterion, distanceCosts, likelihoodCosts } from "./costs/criteria.js";
import { DIAGONAL, type ErrorModel, FULL } from "./costs/error-model.js";
import { learnPrior, type Prior } from "./costs/prior.js";
import { Space } from "./costs/space.js";
import { neighboursOf } from "./gating.js";
import { flatten, groupsOf } from "./grouping.js";
import { combined, type Quality, sequentialSolver, type TupleSolver } from "./tuples/solve.js";

interface Route {
  source: string;
  network: string;
  /** The network's number for the estimate, which means nothing on another network. */
  trackId: string;
}

/** Either all the estimates of a problem have a full covariance, or none has. */
type AnyEstimate = Estimate & Partial<FullEstimate>;

export type SentEstimate = AnyEstimate & Route;

export interface HierarchyOptions {
  /** For each component, the period of an angle, or else 0. */
  periods: number[];
  solve: TupleSolver;
  criterion?: Criterion;
  /** That a source has an estimate of an object. Default: learnt from the estimates. */
  pd?: number;
  /** That a network has carried an estimate that a source has. Default: learnt too. */
  networkPd?: number;
  /** Of extraneous estimates. Default: learnt too. */
  density?: number;
  /** The probability that two estimates of one object pass the gate. */
  gate?: number;
  budgetMs?: number;
}

/** The best of some estimates, standing for them all. Both are indices of the estimates sent. */
interface Kept {
  best: number;
  members: number[];
}

export interface FusedObject extends AnyEstimate {
  /** The estimate that was fused from each source, and all that it stands for. */
  sources: Kept[];
}

/** The distance has no prior. */
type Outcome = Quality & { prior?: Prior };

export interface Fusion {
  objects: FusedObject[];
  duplicates: Quality;
  association: Outcome;
}

/** One pair outside the gate splits an object, so with many lists the gate is wider. */
const defaultGate = (lists: number): number =>
  1 - Math.min(1e-4, 0.003 / ((lists * (lists - 1)) / 2));

/** Of the time allowed, what the removal of duplicates may take. */
const DUPLICATES_SHARE = 0.35;

const isFull = (estimate: SentEstimate): estimate is FullEstimate & Route =>
  estimate.covariance !== undefined;

export function fuseEstimates(sent: SentEstimate[], options: HierarchyOptions): Fusion {
  return sent.every(isFull) ? fuseBy(FULL, sent, options) : fuseBy(DIAGONAL, sent, options);
}

function fuseBy<Item extends Estimate>(
  model: ErrorModel<Item>,
  sent: (Item & Route)[],
  options: HierarchyOptions,
): Fusion {
  const { periods, budgetMs = Infinity } = options;
  const startMs = performance.now();
  const estimateOf = ({ best }: Kept): Item => sent[best];
  /** The one with the smallest covariance is the most recent. Among equals, the last sent is. */
  const bestOf = (versions: Kept[]): Kept => {
    const { best } = versions.reduce((a, b) => {
      const ratio = model.volumeRatio(estimateOf(a), estimateOf(b));
      return ratio < 1 || (ratio === 1 && a.best > b.best) ? a : b;
    });
    return { best, members: versions.flatMap(({ members }) => members) };
  };

  const sources = byRoute(sent).map((networks) => networks.map((tracks) => tracks.map(bestOf)));
  const longest = sources.flat().reduce((most, { length }) => Math.max(most, length), 0);
  const space = new Space(sources.flat(2).map(estimateOf), periods, longest);
  const stage = { ...options, space, estimateOf };

  const removals = sources.map((networks, done) => {
    const chain = new model.OneSource(periods, networks.length);
    const deadlineMs = startMs + (DUPLICATES_SHARE * budgetMs * (done + 1)) / sources.length;
    return associate(networks, chain, { ...stage, pd: options.networkPd }, deadlineMs);
  });

  const chain = new model.ManySources(periods, sources.length);
  const lists = removals.map(({ groups }) => groups.map(bestOf));
  const { groups, ...association } = associate(lists, chain, stage, startMs + budgetMs);
  const objects = groups.map((group) => ({ ...chain.fuse(group.map(estimateOf)), sources: group }));
  return { objects, duplicates: combined(removals), association };
}

/** The estimates by source, then by network, and then by track. */
function byRoute(sent: Route[]): Kept[][][][] {
  const split = (indices: Iterable<number>, by: keyof Route): number[][] => [
    ...groupBy(indices, (index) => sent[index][by]).values(),
  ];
  const alone = (index: number): Kept => ({ best: index, members: [index] });
  return split(sent.keys(), "source").map((own) =>
    split(own, "network").map((carried) =>
      split(carried, "trackId").map((versions) => versions.map(alone)),
    ),
  );
}

function associate<Item extends Estimate>(
  lists: Kept[][],
  chain: GatedChain<Item>,
  stage: HierarchyOptions & { space: Space; estimateOf(kept: Kept): Item },
  deadlineMs: number,
): Outcome & { groups: Kept[][] } {
  const { periods, space, criterion = "likelihood" } = stage;
  const { items, listOf } = flatten(lists);
  const estimates = items.map(stage.estimateOf);
  const gate = chiSquareQuantile(stage.gate ?? defaultGate(lists.length), periods.length);
  const neighbours = neighboursOf(estimates, listOf, {
    reach: gate,
    periods,
    passes: (a, b) => chain.gates(estimates[a], estimates[b], gate),
  });
  const solveWith = (solve: TupleSolver, costs: Costs): ReturnType<TupleSolver> =>
    solve({ listOf, neighbours, ...costs }, deadlineMs - performance.now());
  const quickly = (prior: Prior) =>
    solveWith(sequentialSolver(1), likelihoodCosts(chain, estimates, prior)).tuples;

  const evidence = { listOf, lists: lists.length, estimates, space, associate: quickly };
  const prior = criterion === "likelihood" ? learnPrior(evidence, stage) : undefined;
  const { tuples, ...quality } = solveWith(
    stage.solve,
    prior ? likelihoodCosts(chain, estimates, prior) : distanceCosts(chain, estimates, gate),
  );
  return { groups: groupsOf(items, tuples), prior, ...quality };
}
