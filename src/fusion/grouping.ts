import type { Tuple } from "./tuples/problem.js";

/** Items as a `TupleProblem` numbers them. */
export function flatten<Item>(lists: Item[][]): { items: Item[]; listOf: number[] } {
  return { items: lists.flat(), listOf: lists.flatMap((list, index) => list.map(() => index)) };
}

/** Every item, in its tuple or else alone. */
export function groupsOf<Item>(items: Item[], tuples: Tuple[]): Item[][] {
  const isPlaced = new Uint8Array(items.length);
  for (const tuple of tuples) for (const item of tuple.items) isPlaced[item] = 1;
  const groups = tuples.map((tuple) => tuple.items.map((item) => items[item]));
  return groups.concat(items.filter((_, item) => !isPlaced[item]).map((item) => [item]));
}
