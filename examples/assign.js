// The solvers alone. This import loads nothing of the tracker.
import { assign, kBest } from "decitrack/assign";

const costs = [
  [4, 1, 3],
  [2, 0, 5],
  [3, 2, null],
];

const { rowToColumn, cost } = assign(costs);
console.log(`columns ${rowToColumn.join(", ")} cost ${cost}`);
console.log(
  `the three best cost ${kBest(costs, 3)
    .map((answer) => answer.cost)
    .join(", ")}`,
);
