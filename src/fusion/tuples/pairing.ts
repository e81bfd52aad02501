import { type Assignment, assign, type FlatCosts, kBest } from "../../assign/index.js";
import { type Cluster, common, placeOf, stack, type Tuple } from "./problem.js";

/** The paper's generalised 2-D assignment: rows take items of one list, or a dummy for nothing. */
export class Pairing {
  private readonly offsets = [0];
  private readonly indices: number[] = [];
  private readonly data: number[] = [];
  private readonly first: number;
  private readonly columns: number;

  constructor({ starts }: Cluster, list: number) {
    this.first = starts[list];
    this.columns = starts[list + 1] - this.first;
  }

  /** Offers an item to the current row. `change` is measured from the cost of taking none. */
  offer(item: number, change: number): void {
    if (!(change < 0)) return;
    this.indices.push(item - this.first);
    this.data.push(change);
  }

  endRow(): void {
    this.offsets.push(this.data.length);
  }

  /** The m best choices, best first: each row's item or -1, and the sum of their changes. */
  best(m = 1): { items: number[]; change: number }[] {
    const { offsets, indices, data, columns, first } = this;
    const costs: FlatCosts = { rows: offsets.length - 1, columns, data, offsets, indices };
    const options = { unassignedCost: 0 };
    const ranked: Assignment[] = m === 1 ? [assign(costs, options)] : kBest(costs, m, options);
    return ranked.map(({ rowToColumn, cost }) => ({
      items: rowToColumn.map((column) => (column < 0 ? -1 : first + column)),
      change: cost,
    }));
  }
}

/** The items of a list that gate with every one of `items`. */
function joiners({ neighbours, starts }: Cluster, items: number[], list: number): number[] {
  const near = neighbours[items[0]];
  let fitting = near.slice(placeOf(near, starts[list]), placeOf(near, starts[list + 1]));
  for (let at = 1; at < items.length; at++) fitting = common(fitting, neighbours[items[at]]);
  return fitting;
}

/**
 * The m best ways to share a list's items among rows that have none of it, each as the rows and
 * then the items that are left over. `worth` is what a row of some size and cost counts for.
 */
export function addList(
  cluster: Cluster,
  rows: Tuple[],
  list: number,
  worth: (size: number, cost: number) => number,
  m = 1,
): Tuple[][] {
  const pairing = new Pairing(cluster, list);
  for (const { items, cost } of rows) {
    const fitting = joiners(cluster, items, list);
    const size = items.length;
    const before = worth(size, cost);
    if (fitting.length > 0) stack(cluster, items);
    for (const item of fitting) {
      pairing.offer(item, worth(size + 1, cluster.extend(size, item)) - before);
    }
    pairing.endRow();
  }
  return pairing.best(m).map((choice) => {
    const grown = rows.map((row, index) => {
      if (choice.items[index] < 0) return row;
      const items = [...row.items, choice.items[index]];
      return { items, cost: stack(cluster, items) };
    });
    const taken = new Set(choice.items);
    for (let item = cluster.starts[list]; item < cluster.starts[list + 1]; item++) {
      if (!taken.has(item)) grown.push({ items: [item], cost: 0 });
    }
    return grown;
  });
}
