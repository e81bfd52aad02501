import type { Cluster, TupleProblem } from "./problem.js";

/** The connected components of the gating graph that have two items or more, smallest first. */
export function components({ neighbours }: Pick<TupleProblem, "neighbours">): number[][] {
  const isSeen = new Uint8Array(neighbours.length);
  const found: number[][] = [];
  for (let first = 0; first < neighbours.length; first++) {
    if (isSeen[first] || neighbours[first].length === 0) continue;
    const members = [first];
    isSeen[first] = 1;
    for (const member of members) {
      for (const other of neighbours[member]) {
        if (!isSeen[other]) members.push(other);
        isSeen[other] = 1;
      }
    }
    found.push(members.sort((a, b) => a - b));
  }
  return found.sort((a, b) => a.length - b.length);
}

/** A component as a problem of its own, whose item i is `members[i]`. */
export function clusterOf(problem: TupleProblem, members: number[]): Cluster {
  const localOf = new Map(members.map((member, local) => [member, local]));
  const starts: number[] = [];
  const listOf = members.map((member, local) => {
    const isFirst = local === 0 || problem.listOf[member] !== problem.listOf[members[local - 1]];
    if (isFirst) starts.push(local);
    return starts.length - 1;
  });
  return {
    listOf,
    starts: [...starts, members.length],
    neighbours: members.map((member) =>
      problem.neighbours[member].map((other) => localOf.get(other) as number),
    ),
    extend: (depth, item) => problem.extend(depth, members[item]),
    missCost: problem.missCost,
  };
}
