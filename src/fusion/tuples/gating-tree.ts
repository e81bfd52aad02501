import { common, placeOf, type Tuple, type TupleProblem } from "./problem.js";

/** A tree of mostly dear tuples is given up too, at this many nodes for each tuple allowed. */
const NODES_PER_TUPLE = 5;

/**
 * The association tree of appendix A: the tuples whose items all gate with one another.
 * It leaves out those that cost no less than their beginning, or than nothing
 * (equation 25), since no best solution needs them. Undefined if there are more than `limit`.
 */
export function gatingTree(problem: TupleProblem, limit: number): Tuple[] | undefined {
  const { neighbours } = problem;
  const tuples: Tuple[] = [];
  const path: number[] = [];
  let nodesLeft = NODES_PER_TUPLE * limit;

  const grow = (open: number[], depth: number, least: number): boolean => {
    nodesLeft -= open.length;
    if (nodesLeft < 0 || tuples.length > limit) return false;
    for (let at = 0; at < open.length; at++) {
      const item = open[at];
      const cost = problem.extend(depth, item);
      path[depth] = item;
      if (cost < least) tuples.push({ items: path.slice(0, depth + 1), cost });
      if (problem.listOf[item] === problem.listOf[open[open.length - 1]]) continue;
      const next = common(open, neighbours[item], at + 1);
      if (next.length > 0 && !grow(next, depth + 1, Math.min(cost, least))) return false;
    }
    return true;
  };

  for (let root = 0; root < neighbours.length; root++) {
    problem.extend(0, root);
    path[0] = root;
    if (!grow(neighbours[root].slice(placeOf(neighbours[root], root)), 1, 0)) return undefined;
  }
  return tuples;
}
