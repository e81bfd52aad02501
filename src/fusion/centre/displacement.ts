// How far one source's picture lies from another's, found without knowing which tracks correspond.
import { chiSquareQuantile } from "../costs/chi-square.js";
import { placeOf } from "../tuples/problem.js";
import { contradict } from "./association.js";
import { combine } from "./intersection.js";
import { difference, distanceSquared, type Gaussian, type Moving, type Vector } from "./moving.js";

/** For a position or a velocity. */
export const PLANAR_GATE = chiSquareQuantile(0.999, 2);
/** Bounds on the work of one search: the pairs whose velocities are compared, and those that vote. */
const MAX_COMPARISONS = 40_000;
const MAX_VOTES = 500;
/** Counting a vote takes about as long as so many comparisons. */
const VOTE_WORK = 100;
const REFINEMENTS = 2;
/** Any two tracks fit some displacement, and two pairs are often just two formations. */
const MIN_BACKERS = 3;
/** The density of chance votes is measured over the area of so many gates, or of so many votes. */
const GATES_AROUND = 25;
const VOTES_AROUND = 10;
/** The number of winners as good and as near that chance may be expected to give. */
const MAX_FLUKES = 1e-3;

/** Two tracks that move alike, and the displacement that would make them one target. */
interface Vote {
  a: Moving;
  b: Moving;
  displacement: Gaussian;
  /** The square of its distance from the displacement that is expected. */
  surprise: number;
}

export interface Search {
  /** Of the first picture from the second. Undefined where no displacement stands out. */
  displacement?: Gaussian;
  /** In comparisons of two tracks. */
  work: number;
}

/**
 * Every two tracks that move alike vote for the displacement between them, and shared targets all
 * vote for the same one. Convoys and rows of moorings make many displacements fit, so the winner
 * needs more than twice the votes of any rival that is up to twice as far from `expected`, and more
 * than chance would give it.
 */
export function searchDisplacement(first: Moving[], second: Moving[], expected: Vector): Search {
  const stride = Math.ceil((first.length * second.length) / MAX_COMPARISONS);
  const probes = first.filter((_, index) => index % stride === 0);
  const votes = nearestVotes(probes, second, expected);
  const work = probes.length * second.length + VOTE_WORK * votes.length;
  if (votes.length < MIN_BACKERS) return { work };

  let { displacement } = mostSupported(votes);
  let backers: Vote[] = [];
  for (let round = 0; round <= REFINEMENTS; round++) {
    backers = backersOf(displacement, votes);
    if (backers.length < MIN_BACKERS) return { work };
    displacement = combine(backers.map((vote) => vote.displacement));
  }
  const reach = 4 * ((displacement.x - expected.x) ** 2 + (displacement.y - expected.y) ** 2);
  const others = votes.filter((vote) => !agrees(vote, displacement));
  const near = others.filter(({ surprise }) => surprise <= reach);
  const rivals = near.length === 0 ? 0 : backersOf(mostSupported(near).displacement, near).length;
  const flukes = (near.length + 1) * chanceOf(backers.length, displacement, others);
  return backers.length > 2 * rivals && flukes < MAX_FLUKES ? { displacement, work } : { work };
}

/** A bound on the chance that a vote has so many backers, if votes fall as thickly as those around. */
function chanceOf(backers: number, displacement: Gaussian, others: Vote[]): number {
  const misses = Float64Array.from(others, (vote) => missOf(vote, displacement)).sort();
  // A squared distance measures the area within it.
  const ring = Math.max(GATES_AROUND * PLANAR_GATE, misses.subarray(0, VOTES_AROUND).at(-1) ?? 0);
  const around = misses.filter((miss) => miss <= ring).length;
  const expected = (around * PLANAR_GATE) / (ring - PLANAR_GATE);
  let chance = 1;
  for (let count = 1; count < backers; count++) chance *= expected / count;
  return chance;
}

function nearestVotes(first: Moving[], second: Moving[], expected: Vector): Vote[] {
  let votes: Vote[] = [];
  const xs = Float64Array.from(second, ({ position }) => position.x + expected.x);
  const ys = Float64Array.from(second, ({ position }) => position.y + expected.y);
  let farthest = Infinity;
  const keepNearest = (): void => {
    votes = votes.sort((p, q) => p.surprise - q.surprise).slice(0, MAX_VOTES);
    farthest = votes[MAX_VOTES - 1]?.surprise ?? Infinity;
  };
  for (const a of first) {
    const { x, y } = a.position;
    for (let at = 0; at < second.length; at++) {
      const surprise = (x - xs[at]) * (x - xs[at]) + (y - ys[at]) * (y - ys[at]);
      if (surprise > farthest) continue;
      const b = second[at];
      const movesAlike = distanceSquared(difference(a.velocity, b.velocity)) < PLANAR_GATE;
      if (!movesAlike || contradict(a, b)) continue;
      votes.push({ a, b, displacement: difference(a.position, b.position), surprise });
    }
    if (votes.length > 2 * MAX_VOTES) keepNearest();
  }
  keepNearest();
  return votes;
}

const missOf = ({ displacement: own }: Vote, { x, y }: Gaussian): number =>
  distanceSquared({ x: own.x - x, y: own.y - y, xx: own.xx, xy: own.xy, yy: own.yy });

const agrees = (vote: Vote, displacement: Gaussian): boolean =>
  missOf(vote, displacement) < PLANAR_GATE;

/** The vote that most others agree with, and the first among equals. */
function mostSupported(votes: Vote[]): Vote {
  const byX = votes.toSorted((p, q) => p.displacement.x - q.displacement.x);
  const xs = byX.map(({ displacement }) => displacement.x);
  const support = new Int32Array(votes.length);
  for (const vote of byX) {
    const { x, xx } = vote.displacement;
    const reach = Math.sqrt(PLANAR_GATE * xx);
    for (let at = placeOf(xs, x - reach); at < xs.length && xs[at] <= x + reach; at++) {
      if (agrees(vote, byX[at].displacement)) support[at]++;
    }
  }
  const most = Math.max(...support);
  const leaders = new Set(byX.filter((_, at) => support[at] === most));
  return votes.find((vote) => leaders.has(vote)) ?? votes[0];
}

/** The votes that agree, with each track in only the one that agrees best. */
function backersOf(displacement: Gaussian, votes: Vote[]): Vote[] {
  const taken = new Set<Moving>();
  return votes
    .filter((vote) => agrees(vote, displacement))
    .sort((p, q) => missOf(p, displacement) - missOf(q, displacement))
    .filter(({ a, b }) => !taken.has(a) && !taken.has(b) && taken.add(a).add(b));
}
