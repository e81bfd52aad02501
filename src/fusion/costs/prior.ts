// What is believed of a tuple before its estimates are compared.
import { mean, sum } from "../../util/statistics.js";
import type { Tuple } from "../tuples/problem.js";
import type { Estimate } from "./chain.js";
import type { Space } from "./space.js";

/** The terms of a tuple's cost that do not depend on how well its estimates agree. */
export interface Prior {
  /** Paid once by a tuple. */
  tupleCost: number;
  /** Paid for each estimate in a tuple, by item. */
  memberCosts: number[];
  /** The part of a pair's cost that is due to each list that it leaves out. */
  missCost: number;
  /** By list, the probability that it has an object. */
  pd: number[];
  /** ln μ, of one list's extraneous estimates in a unit volume of the state space. */
  logDensity: number;
}

export interface Layout {
  /** Each item's list. */
  listOf: number[];
  lists: number;
}

/** Equations 11 and 13. A `pd` of 1 leaves the detection terms out, as the paper does. */
export function statedPrior({ listOf, lists }: Layout, pd: number, logDensity: number): Prior {
  const missCost = pd === 1 ? 0 : -Math.log(1 - pd);
  const memberCost = logDensity - Math.log(pd) - missCost;
  return {
    tupleCost: lists * missCost - logDensity,
    memberCosts: listOf.map(() => memberCost),
    missCost,
    pd: new Array(lists).fill(pd),
    logDensity,
  };
}

export interface Evidence extends Layout {
  estimates: Estimate[];
  space: Space;
  /** A quick association under a prior. */
  associate(prior: Prior): Tuple[];
}

/** The counts of an association. */
interface Census {
  tuples: number;
  /** By list, its estimates that are in a tuple, and those that are alone. */
  shared: number[];
  lone: number[];
}

/** More let the errors of a quick association feed on themselves. */
const PASSES = 2;
const PD_ITERATIONS = 30;
/** With a stated density: below this the lists cover different ground, and the terms are left out. */
const MIN_COMMON_PD = 0.5;
const MAX_COMMON_PD = 0.9;

/** Holds what is stated, and learns the rest by associating and counting in turn. */
export function learnPrior(evidence: Evidence, stated: { pd?: number; density?: number }): Prior {
  const { listOf, lists } = evidence;
  if (stated.density !== undefined) {
    const logDensity = Math.log(stated.density);
    return statedPrior(evidence, stated.pd ?? commonPd(evidence, logDensity), logDensity);
  }
  // The paper tries one extraneous estimate in the space, and a whole list. Start between the two.
  let prior = densityPrior(evidence, Math.sqrt(listOf.length / lists));
  for (let pass = 0; pass < PASSES && lists > 1; pass++) {
    const census = censusOf(evidence, evidence.associate(prior));
    if (stated.pd === 1) {
      prior = densityPrior(evidence, mean(census.lone) + 1);
    } else if (stated.pd === undefined) {
      prior = poissonPrior(evidence, census, detectionProbabilities(census));
    } else {
      const pd = new Array<number>(lists).fill(stated.pd);
      prior = poissonPrior(evidence, withLoneObjects(census, pd), pd);
    }
  }
  return prior;
}

/** The paper's ratio without its detection terms, for so many extraneous estimates in the space. */
function densityPrior(evidence: Evidence, extraneous: number): Prior {
  const { estimates, space } = evidence;
  const logCount = Math.log(extraneous);
  return {
    ...statedPrior(evidence, 1, logCount - space.logVolume),
    memberCosts: estimates.map((estimate) => logCount - space.logVolumeFor(estimate)),
  };
}

function censusOf({ listOf, lists }: Layout, tuples: Tuple[]): Census {
  const shared = new Array<number>(lists).fill(0);
  for (const { items } of tuples) for (const item of items) shared[listOf[item]]++;
  const lone = shared.map((count) => -count);
  for (const list of listOf) lone[list]++;
  return { tuples: tuples.length, shared, lone };
}

/** One Pd for the paper's ratio: the share of the lists that have each object. */
function commonPd(evidence: Evidence, logDensity: number): number {
  const { tuples, lone } = censusOf(
    evidence,
    evidence.associate(statedPrior(evidence, 1, logDensity)),
  );
  const share = evidence.listOf.length / ((tuples + sum(lone)) * evidence.lists);
  return share < MIN_COMMON_PD ? 1 : Math.min(MAX_COMMON_PD, share);
}

/** The probabilities that no list has an object, that just one does (by list), and that more do. */
function coverage(pd: number[]): { none: number; only: number[]; several: number } {
  const none = pd.reduce((product, each) => product * (1 - each), 1);
  const only = pd.map((each) => (none * each) / (1 - each));
  return { none, only, several: 1 - none - sum(only) };
}

/**
 * Expectation-maximisation. A lone estimate may be of an object that the other lists missed, or be
 * false, and some objects are in no list. Each Pd leans on their mean with the weight of two objects.
 */
function detectionProbabilities({ tuples, shared, lone }: Census): number[] {
  let [real, objects] = [lone, tuples + sum(lone)];
  let pd: number[] = [];
  for (let iteration = 0; iteration < PD_ITERATIONS; iteration++) {
    const common = (mean(shared) + mean(real) + 0.5) / (objects + 1);
    pd = shared.map((count, list) => (count + real[list] + 2 * common) / (objects + 2));
    const { none, only } = coverage(pd);
    real = lone.map((count, list) => Math.min(count, objects * only[list]));
    objects = (tuples + sum(real)) / (1 - none);
  }
  return pd;
}

/** A stated Pd says how many objects only one list has, even if fewer estimates were left alone. */
function withLoneObjects(census: Census, pd: number[]): Census {
  const { only, several } = coverage(pd);
  const objects = census.tuples / several;
  const lone = census.lone.map((count, list) => Math.max(count, objects * only[list]));
  return { ...census, lone };
}

/**
 * Objects have the density λ, and the lone estimates of list s the density μₛ. A tuple's ratio is
 * then λ ∏ (Pdₛ / μₛ) ∏ (1 - Pdₛ), over the lists in it and out of it, times its Gaussian. That is
 * equation 13 where λ = μₛ. Each count has one added, as a flat prior on a Poisson rate gives.
 */
function poissonPrior(evidence: Evidence, census: Census, pd: number[]): Prior {
  const { listOf, lists, estimates, space } = evidence;
  const objects = (census.tuples + 1) / coverage(pd).several;
  const lone = census.lone.map((count) => count + 1);
  const misses = pd.map((each) => -Math.log(1 - each));
  const listCosts = pd.map((each, list) => Math.log(lone[list] / each) - misses[list]);

  // With only two lists to go by, the objects that later lists will confirm are still alone.
  const p = mean(pd);
  const unconfirmed = objects * p * (1 - p) * (1 - (1 - p) ** (lists - 2));
  const relief = lists > 2 ? (2 * Math.log1p(unconfirmed / mean(lone))) / (lists - 2) : 0;
  return {
    tupleCost: sum(misses) + space.logVolume - Math.log(objects),
    memberCosts: listOf.map((list, item) => listCosts[list] - space.logVolumeFor(estimates[item])),
    missCost: mean(misses) - relief,
    pd,
    logDensity: Math.log(mean(lone)) - space.logVolume,
  };
}
