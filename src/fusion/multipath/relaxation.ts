// Section 3 of the paper: Lagrangian relaxation over a two-dimensional assignment.
import { assign } from "../../assign/assign.js";
import { collectExactly, type Deadline, firstTracks, isPast } from "./exact.js";
import { type Cover, profitOf, rounding, type TrackSet } from "./scene.js";

/** A step that overshoots reaches the optimum, where a scale of 1 only nears it. */
const FIRST_SCALE = 2;
/** The step is halved after this many iterations without a better bound. */
const PATIENCE = 5;

export interface RelaxationLimits {
  iterations: number;
  deadline: Deadline;
  /** Stop at this duality gap. */
  gap?: number;
}

export interface RelaxedCover<Group extends TrackSet> extends Cover<Group> {
  /** The profits of each iteration's dual solution, and of the cover recovered from it. */
  history: { dual: number; primal: number }[];
}

/** Each of the tracks must have a set of its own. */
export function collectByRelaxation<Group extends TrackSet>(
  trackCount: number,
  sets: readonly Group[],
  { iterations, deadline, gap = 0 }: RelaxationLimits,
): RelaxedCover<Group> {
  const problem = new RelaxedProblem(trackCount, sets);
  const multipliers = problem.firstMultipliers();
  const best: RelaxedCover<Group> = { sets: [], profit: -Infinity, bound: Infinity, history: [] };
  let scale = FIRST_SCALE;
  let stalled = 0;
  do {
    const { assigned, dual } = problem.solveDual(multipliers);
    const uses = new Array<number>(trackCount).fill(0);
    for (const { tracks } of assigned) for (const track of tracks) uses[track]++;
    const recovered = problem.recover(assigned, uses, deadline);
    const primal = profitOf(recovered);
    best.history.push({ dual, primal });

    if (primal > best.profit) [best.sets, best.profit] = [recovered, primal];
    stalled = dual < best.bound ? 0 : stalled + 1;
    best.bound = Math.min(best.bound, dual);
    const violation = uses.reduce((total, count) => total + (count - 1) ** 2, 0);
    if (violation === 0 || best.bound - best.profit <= rounding(dual)) best.bound = best.profit;
    if (best.bound - best.profit <= gap) break;

    // Polyak's step along the subgradient, towards the best profit so far.
    if (stalled > 0 && stalled % PATIENCE === 0) scale /= 2;
    const step = (scale * (dual - best.profit)) / violation;
    uses.forEach((count, track) => {
      multipliers[track] += step * (count - 1);
    });
  } while (best.history.length < iterations && !isPast(deadline));
  return best;
}

/** Equation 27: a set's first track is its row, and the rest of its tracks are its column. */
class RelaxedProblem<Group extends TrackSet> {
  private readonly rows: { set: Group; column: number }[][];
  private readonly columns: number;

  constructor(trackCount: number, sets: readonly Group[]) {
    this.rows = Array.from({ length: trackCount }, () => []);
    const columnOf = new Map<string, number>();
    for (const set of sets) {
      const [first, ...rest] = set.tracks;
      // Any number of targets may have no second track, so each has an empty column to itself.
      const key = rest.length > 0 ? rest.join() : `after ${first}`;
      const column = columnOf.get(key) ?? columnOf.size;
      columnOf.set(key, column);
      this.rows[first].push({ set, column });
    }
    this.columns = columnOf.size;
  }

  /**
   * Each track's largest share of a set's profit. The paper starts from a constant, which suits
   * only profits of a known size.
   */
  firstMultipliers(): number[] {
    const shares = this.rows.map(() => -Infinity);
    for (const { set } of this.rows.flat()) {
      const share = set.profit / set.tracks.length;
      for (const track of set.tracks) shares[track] = Math.max(shares[track], share);
    }
    return shares;
  }

  /** The inner maximum of equation 30. */
  solveDual(multipliers: number[]): { assigned: Group[]; dual: number } {
    const offsets = [0];
    const indices: number[] = [];
    const data: number[] = [];
    for (const row of this.rows) {
      for (const { set, column } of row) {
        let profit = set.profit;
        for (const track of set.tracks) profit -= multipliers[track];
        if (profit < 0) continue;
        indices.push(column);
        data.push(profit);
      }
      offsets.push(data.length);
    }
    const { rowToColumn, cost } = assign(
      { rows: this.rows.length, columns: this.columns, data, offsets, indices },
      { maximize: true, unassignedCost: 0 },
    );
    return {
      assigned: this.rows.flatMap(
        (row, track) => row.find(({ column }) => column === rowToColumn[track])?.set ?? [],
      ),
      dual: multipliers.reduce((total, multiplier) => total + multiplier, cost),
    };
  }

  /**
   * Keeps the targets that share no track. Branch and bound then covers the other tracks, from the
   * targets that clash, their parts, and the sets of tracks that no target took.
   */
  recover(assigned: Group[], uses: number[], deadline: Deadline): Group[] {
    const kept = assigned.filter(({ tracks }) => tracks.every((track) => uses[track] === 1));
    const isFree = uses.map(() => true);
    for (const { tracks } of kept) for (const track of tracks) isFree[track] = false;
    const free = firstTracks(uses.length).filter((track) => isFree[track]);
    const candidates = free.flatMap((first) => {
      const clashing = assigned.filter(({ tracks }) => tracks.includes(first));
      const isPart = ({ tracks }: Group): boolean =>
        uses[first] === 0
          ? tracks.every((track) => uses[track] === 0)
          : clashing.some((whole) => tracks.every((track) => whole.tracks.includes(track)));
      return this.rows[first].map(({ set }) => set).filter(isPart);
    });
    return [...kept, ...collectExactly(free, candidates, deadline).sets];
  }
}
