import { polish } from "./polish.js";
import { type Cluster, cheaper, listsOf, type Tuple } from "./problem.js";
import { sequential } from "./sequential.js";

const MAX_STARTS = 48;
/** Hopeful starts keep pairs that only later lists will justify. */
const HOPES = [1, 0, 2];

export interface Shortlist {
  /** The items of each rise, as in the gating tree. */
  tuples: Tuple[];
  /** The best solution that was met. */
  best: Tuple[];
}

/**
 * Stands in for a gating tree that is too large to grow: the tuples of many good solutions, each
 * from another order of the lists. A search among them can join the best parts of each.
 */
export function shortlist(cluster: Cluster, deadlineMs: number): Shortlist {
  const pool = new Map<string, Tuple>();
  const met = new Set<Tuple>();
  const keep = (tuples: Tuple[]): void => {
    for (const tuple of tuples) {
      if (met.has(tuple)) continue;
      met.add(tuple);
      const items = tuple.items.toSorted((a, b) => a - b);
      pool.set(items.join(), { items, cost: tuple.cost });
    }
  };
  let best: Tuple[] = [];
  let order = listsOf(cluster);
  for (let start = 0; start < MAX_STARTS; start++) {
    const first = sequential(cluster, { order, hope: HOPES[start % HOPES.length] });
    keep(first);
    best = cheaper(best, polish(cluster, first, deadlineMs, keep));
    if (performance.now() >= deadlineMs) break;
    order = reordered(order, start);
  }
  return { tuples: [...pool.values()], best };
}

/** A shuffle by the golden ratio's multiples, so that the same problem has the same answer. */
function reordered(order: number[], start: number): number[] {
  const rank = (list: number): number => ((start + 2) * (list + 1) ** 2 * 0.618033988749895) % 1;
  return order.toSorted((a, b) => rank(a) - rank(b));
}
