import { addList } from "./pairing.js";
import { type Cluster, meetsBound, stack, type Tuple, totalCost } from "./problem.js";

const MAX_ROUNDS = 8;

/** A row that costs more than nothing will be broken up. */
const worth = (_size: number, cost: number): number => Math.min(0, cost);

/**
 * Takes each list in turn out of a solution and assigns it afresh, until that gains nothing. No
 * step raises the cost. `visit` is shown every solution on the way.
 */
export function polish(
  cluster: Cluster,
  start: Tuple[],
  deadlineMs: number,
  visit?: (tuples: Tuple[]) => void,
): Tuple[] {
  const lists = cluster.starts.length - 1;
  let tuples = start;
  let idleSteps = 0;
  for (let step = 0; step < MAX_ROUNDS * lists && idleSteps < lists; step++) {
    if (performance.now() >= deadlineMs) break;
    const list = step % lists;
    const [rows] = addList(cluster, without(cluster, tuples, list), list, worth);
    const next = rows.filter(({ cost }) => cost < 0);
    idleSteps = meetsBound(totalCost(tuples), totalCost(next)) ? idleSteps + 1 : 1;
    tuples = next;
    visit?.(tuples);
  }
  return tuples;
}

/** Every item of the other lists, in what is left of its tuple or else alone. */
function without(cluster: Cluster, tuples: Tuple[], list: number): Tuple[] {
  const { listOf } = cluster;
  const isPlaced = new Uint8Array(listOf.length);
  const rows = tuples.map((tuple) => {
    const items = tuple.items.filter((item) => listOf[item] !== list);
    for (const item of items) isPlaced[item] = 1;
    return items.length === tuple.items.length ? tuple : { items, cost: stack(cluster, items) };
  });
  for (let item = 0; item < listOf.length; item++) {
    if (!isPlaced[item] && listOf[item] !== list) rows.push({ items: [item], cost: 0 });
  }
  return rows;
}
