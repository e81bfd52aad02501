export { InputError } from "../util/errors.js";
export { type Assignment, assign, kBest } from "./assign.js";
export { AssignmentSolver, type SolverLimits } from "./assignment-solver.js";
export type { Costs, FlatCosts, MatrixLike } from "./costs.js";
export {
  type Partition,
  type PartitionOptions,
  type PartitionProblem,
  partition,
} from "./partition.js";
export type { AssignOptions, RankOptions } from "./workspace.js";
