import { partition } from "../../assign/index.js";
import { polish } from "./polish.js";
import { type Cluster, cheaper, type Solution, type Tuple } from "./problem.js";
import { sequential } from "./sequential.js";

/** Among fewer tuples than this, the search seldom needs a fallback. */
const FEW_TUPLES = 1000;
/** Among so few, the proof is quicker than the fallback, so it is made even when time is up. */
const TRIVIAL = 32;

/** The branch and bound of `partition`, with a set of its own for each item. */
export function exact(cluster: Cluster, tuples: Tuple[], deadlineMs: number): Solution {
  const quick = (): Tuple[] => polish(cluster, sequential(cluster), deadlineMs);
  const fallback = tuples.length < FEW_TUPLES ? undefined : quick();
  const sets = tuples.concat(cluster.listOf.map((_, item) => ({ items: [item], cost: 0 })));
  const budgetMs =
    tuples.length <= TRIVIAL ? Infinity : Math.max(0, deadlineMs - performance.now());
  const { chosen, bound, optimal } = partition(
    { items: cluster.listOf.length, sets },
    { budgetMs },
  );
  const found = chosen.filter((set) => set < tuples.length).map((set) => tuples[set]);
  return { tuples: optimal ? found : cheaper(found, fallback ?? quick()), bound };
}
