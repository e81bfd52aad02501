// Areta, Bar-Shalom, Levedahl and Pattipati, "Hierarchical track association and fusion for a
// networked surveillance system", section 3.
import { groupBy } from "../model/group-by.js";
import type { Estimate, GatedChain } from "./costs/chain.js";
import { chiSquareQuantile } from "./costs/chi-square.js";
import { CorrelatedChain } from "./costs/correlated-chain.js";
import { type CostModel, type Criterion, logDensityAmong, tupleCosts } from "./costs/criteria.js";
import { DiagonalChain } from "./costs/diagonal-chain.js";
import { neighboursOf } from "./gating.js";
import { flatten, groupsOf } from "./grouping.js";
import { combined, type Quality, sequentialSolver, type TupleSolver } from "./tuples/solve.js";

export interface SentEstimate extends Estimate {
  source: string;
  network: string;
  /** The network's number for it, which means nothing on another network. */
  trackId: string;
}

export interface HierarchyOptions {
  /** For each component, the period of an angle, or else 0. */
  periods: number[];
  solve: TupleSolver;
  criterion?: Criterion;
  /** That a source has an estimate of an object. Default: learnt from the estimates. */
  pd?: number;
  /** That a network has carried an estimate that a source has. Default: learnt too. */
  networkPd?: number;
  /** Of extraneous estimates. Default: one in the space that the estimates fill. */
  density?: number;
  /** The probability that two estimates of one object pass the gate. */
  gate?: number;
  budgetMs?: number;
}

/** The best of some estimates, standing for them all. */
interface Kept extends Estimate {
  /** Indices of the estimates sent. */
  best: number;
  members: number[];
}

export interface FusedObject extends Estimate {
  /** The estimate that was fused from each source, and all that it stands for. */
  sources: { best: number; members: number[] }[];
}

export interface Fusion {
  objects: FusedObject[];
  duplicates: Quality;
  association: Quality & { pd: number };
}

/** One pair outside the gate splits an object, so with many lists the gate is wider. */
const defaultGate = (lists: number): number =>
  1 - Math.min(1e-4, 0.003 / ((lists * (lists - 1)) / 2));

/** Of the time allowed, what the removal of duplicates may take. */
const DUPLICATES_SHARE = 0.35;
/** Below this the lists cover different ground, and the detection terms are left out. */
const MIN_LEARNT_PD = 0.5;
const MAX_LEARNT_PD = 0.9;

export function fuseEstimates(sent: SentEstimate[], options: HierarchyOptions): Fusion {
  const { periods, density, criterion = "likelihood", budgetMs = Infinity } = options;
  const startMs = performance.now();
  const logDensity = density === undefined ? logDensityAmong(sent, 1) : Math.log(density);
  const stage = { ...options, criterion, logDensity };

  const sources = [...groupBy(sent.keys(), (index) => sent[index].source).values()];
  const removals = sources.map((indices, done) => {
    const networks = latestByNetwork(sent, indices);
    const chain = new CorrelatedChain(periods, networks.length);
    const deadlineMs = startMs + (DUPLICATES_SHARE * budgetMs * (done + 1)) / sources.length;
    return associate(networks, chain, { ...stage, pd: options.networkPd }, deadlineMs);
  });

  const chain = new DiagonalChain(periods, sources.length);
  const lists = removals.map(({ groups }) => groups.map(bestOf));
  const { groups, ...association } = associate(lists, chain, stage, startMs + budgetMs);
  const objects = groups.map((group) => ({
    ...chain.fuse(group),
    sources: group.map(({ best, members }) => ({ best, members })),
  }));
  return { objects, duplicates: combined(removals), association };
}

/** One source's estimates, a list for each network, less those superseded on it. */
function latestByNetwork(sent: SentEstimate[], indices: number[]): Kept[][] {
  const alone = (index: number): Kept => {
    const { mean, variance } = sent[index];
    return { mean, variance, best: index, members: [index] };
  };
  return Array.from(groupBy(indices, (index) => sent[index].network).values(), (carried) =>
    Array.from(groupBy(carried, (index) => sent[index].trackId).values(), (versions) =>
      bestOf(versions.map(alone)),
    ),
  );
}

/** The one with the smallest variances is the most recent. Among equals, the last sent is. */
function bestOf(versions: Kept[]): Kept {
  if (versions.length === 1) return versions[0];
  const { mean, variance, best } = versions.reduce((a, b) => {
    const ratio = a.variance.reduce((product, each, i) => product * (each / b.variance[i]), 1);
    return ratio < 1 || (ratio === 1 && a.best > b.best) ? a : b;
  });
  const members: number[] = [];
  for (const version of versions) for (const member of version.members) members.push(member);
  return { mean, variance, best, members };
}

type Stage = HierarchyOptions & Pick<CostModel, "criterion" | "logDensity">;

function associate(
  lists: Kept[][],
  chain: GatedChain,
  stage: Stage,
  deadlineMs: number,
): Quality & { groups: Kept[][]; pd: number } {
  const { items, listOf } = flatten(lists);
  const gate = chiSquareQuantile(stage.gate ?? defaultGate(lists.length), stage.periods.length);
  const neighbours = neighboursOf(items, listOf, {
    reach: gate,
    periods: stage.periods,
    passes: (a, b) => chain.gates(items[a], items[b], gate),
  });
  const solveWith = (solve: TupleSolver, pd: number): ReturnType<TupleSolver> => {
    const costs = tupleCosts(chain, items, { ...stage, lists: lists.length, pd, gate });
    return solve({ listOf, neighbours, ...costs }, deadlineMs - performance.now());
  };
  // A quick pass without the detection terms counts the objects, and so how often a list has one.
  const learnPd = (): number => {
    const objects = groupsOf(items, solveWith(sequentialSolver(), 1).tuples).length;
    const share = items.length / (objects * lists.length);
    return share < MIN_LEARNT_PD ? 1 : Math.min(MAX_LEARNT_PD, share);
  };
  const pd = stage.pd ?? learnPd();
  const { tuples, ...quality } = solveWith(stage.solve, pd);
  return { groups: groupsOf(items, tuples), pd, ...quality };
}
