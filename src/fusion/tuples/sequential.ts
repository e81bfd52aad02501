import { addList } from "./pairing.js";
import { type Cluster, itemsOf, listsOf, type Tuple, totalCost } from "./problem.js";

export interface SequentialOptions {
  /** How many solutions are carried from each list to the next. */
  m?: number;
  /** After this time, only the best one is. */
  deadlineMs?: number;
  order?: number[];
  /** What a tuple may expect to gain from each list that is still to come. */
  hope?: number;
}

/** Sequential m-best 2-D assignment, section 5.3. */
export function sequential(cluster: Cluster, options: SequentialOptions = {}): Tuple[] {
  const { m = 1, deadlineMs = Infinity, order = listsOf(cluster), hope = 0 } = options;
  let solutions: Tuple[][] = [
    itemsOf(cluster, order[0]).map((item) => ({ items: [item], cost: 0 })),
  ];
  for (let step = 1; step < order.length; step++) {
    // A list that has not had its turn has not missed anything yet.
    const credit = (order.length - 1 - step) * (cluster.missCost + hope);
    const worth = (size: number, cost: number): number => (size < 2 ? 0 : cost - credit);
    const worthOf = (rows: Tuple[]): number =>
      rows.reduce((total, { items, cost }) => total + worth(items.length, cost), 0);
    const grown: { rows: Tuple[]; worth: number }[] = [];
    for (const solution of solutions) {
      const hasTime = performance.now() < deadlineMs;
      if (!hasTime && grown.length > 0) break;
      for (const rows of addList(cluster, solution, order[step], worth, hasTime ? m : 1)) {
        grown.push({ rows, worth: worthOf(rows) });
      }
    }
    grown.sort((a, b) => a.worth - b.worth);
    solutions = grown.slice(0, m).map(({ rows }) => rows);
  }
  return solutions
    .map((rows) => rows.filter(({ cost }) => cost < 0))
    .reduce((best, rows) => (totalCost(rows) < totalCost(best) ? rows : best));
}
