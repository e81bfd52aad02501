import type { Tuple } from "./tuples/problem.js";

/** Items as a `TupleProblem` numbers them. */
export function flatten<Item>(lists: Item[][]): { items: Item[]; listOf: number[] } {
  const items: Item[] = [];
  const listOf: number[] = [];
  for (const [index, list] of lists.entries()) {
    for (const item of list) {
      items.push(item);
      listOf.push(index);
    }
  }
  return { items, listOf };
}

/** Every item, in its tuple or else alone. */
export function groupsOf<Item>(items: Item[], tuples: Tuple[]): Item[][] {
  const isPlaced = new Uint8Array(items.length);
  for (const tuple of tuples) for (const item of tuple.items) isPlaced[item] = 1;
  const groups = tuples.map((tuple) => tuple.items.map((item) => items[item]));
  return groups.concat(items.filter((_, item) => !isPlaced[item]).map((item) => [item]));
}
