import { BlockChain } from "../costs/block-chain.js";
import { chiSquareQuantile } from "../costs/chi-square.js";
import { likelihoodCosts } from "../costs/criteria.js";
import { statedPrior } from "../costs/prior.js";
import { logDensityAmong } from "../costs/space.js";
import { neighboursOf } from "../gating.js";
import { flatten, groupsOf } from "../grouping.js";
import type { TupleSolver } from "../tuples/solve.js";
import { asEstimate, type Moving } from "./moving.js";

export interface Candidate extends Moving {
  /** The fused track that it was last part of, or 0. */
  number: number;
}

const DIMENSION = 4;
const GATE = chiSquareQuantile(0.9999, DIMENSION);
/** For tracks that were one before, or have one identity: a filter lags in a turn. */
const WIDE_GATE = 4 * GATE;
/** Log-likelihood ratios for having been one track in the last picture, and for one identity. */
const HISTORY = 6;
const IDENTITY = 40;
/** More than pressure altitude and height above the ellipsoid differ by. */
const MAX_ALTITUDE_DIFFERENCE = 600;

/** Which tracks of the lists, one from a list at most, are of one target. All are for one time. */
export function associate<Item extends Candidate>(
  lists: Item[][],
  solve: TupleSolver,
  budgetMs: number,
): Item[][] {
  const { items, listOf } = flatten(lists);
  if (listOf[0] === listOf.at(-1)) return groupsOf(items, []);
  const estimates = items.map(asEstimate);
  const chain = new BlockChain(DIMENSION, lists.length);
  const neighbours = neighboursOf(estimates, listOf, {
    reach: WIDE_GATE,
    periods: new Array(DIMENSION).fill(0),
    passes(a, b) {
      if (contradict(items[a], items[b])) return false;
      chain.extend(0, estimates[a]);
      chain.extend(1, estimates[b]);
      const isKnown = wereOne(items[a], items[b]) || shareIdentity(items[a], items[b]);
      return chain.distances[1] < (isKnown ? WIDE_GATE : GATE);
    },
  });
  // What each source covers is not known, so one that lacks a target is not held against it.
  const prior = statedPrior({ listOf, lists: lists.length }, 1, logDensityAmong(estimates));
  const { extend } = likelihoodCosts(chain, estimates, prior);

  const path: Item[] = [];
  const evidence = new Float64Array(lists.length);
  const withEvidence = (depth: number, index: number): number => {
    const item = items[index];
    let history = 0;
    let identity = 0;
    for (let below = 0; below < depth; below++) {
      if (wereOne(path[below], item)) history = HISTORY;
      if (shareIdentity(path[below], item)) identity = IDENTITY;
    }
    path[depth] = item;
    if (depth > 0) evidence[depth] = evidence[depth - 1] + history + identity;
    return extend(depth, index) - evidence[depth];
  };
  const { tuples } = solve({ listOf, neighbours, extend: withEvidence, missCost: 0 }, budgetMs);
  return groupsOf(items, tuples);
}

const wereOne = (a: Candidate, b: Candidate): boolean => a.number !== 0 && a.number === b.number;

/** Feeds differ in the case of an ICAO address. */
const shareIdentity = ({ labels: a }: Moving, { labels: b }: Moving): boolean =>
  a.identity !== undefined && a.identity.toUpperCase() === b.identity?.toUpperCase();

export function contradict(first: Moving, second: Moving): boolean {
  const [a, b] = [first.labels, second.labels];
  if (a.identity !== undefined && b.identity !== undefined) return !shareIdentity(first, second);
  if (a.alt === undefined || b.alt === undefined) return false;
  return Math.abs(a.alt - b.alt) > MAX_ALTITUDE_DIFFERENCE;
}
