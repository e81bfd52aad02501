import { checkOptionNames, refuse } from "../../assign/checks.js";
import { InputError } from "../../util/errors.js";
import { METHODS, type MultipathOptions, type PathTransform } from "./types.js";

export const DEFAULT_BUDGET_MS = 5000;
export const DEFAULT_ITERATIONS = 100;
export const MAX_ITERATIONS = 100_000;
export const MAX_RANKED = 1000;

const NAMES = [
  "method",
  "budgetMs",
  "iterations",
  "gap",
  "k",
  "bestPaths",
  "targets",
  "gate",
  "transform",
  "fitIonosphere",
];

export type Settings = MultipathOptions &
  Required<Pick<MultipathOptions, "method" | "budgetMs" | "iterations">>;

/** Checks the options and fills in their defaults. */
export function parseOptions(options: MultipathOptions): Settings {
  checkOptionNames(options, NAMES);
  const { method = "exact", budgetMs = DEFAULT_BUDGET_MS, gap = 0, gate = true } = options;
  const { iterations = DEFAULT_ITERATIONS, k, bestPaths = false, targets, transform } = options;
  if (!METHODS.includes(method)) refuse("method", METHODS.join(" or "), method);
  if (typeof budgetMs !== "number" || !(budgetMs >= 0)) refuse("budgetMs", "0 or more", budgetMs);
  if (typeof gap !== "number" || !(gap >= 0)) refuse("gap", "0 or more", gap);
  if (typeof gate !== "boolean" && !(typeof gate === "number" && gate > 0)) {
    refuse("gate", "a positive number of standard deviations, or false", gate);
  }
  if (typeof bestPaths !== "boolean") refuse("bestPaths", "true or false", bestPaths);
  const { fitIonosphere = false } = options;
  if (typeof fitIonosphere !== "boolean") refuse("fitIonosphere", "true or false", fitIonosphere);
  checkFromOne("iterations", iterations, MAX_ITERATIONS);
  if (k !== undefined) checkFromOne("k", k, MAX_RANKED);
  if (targets !== undefined && !Number.isInteger(targets)) {
    refuse("targets", "a whole number", targets);
  }
  if (method === "relaxation" && (k !== undefined || targets !== undefined)) {
    throw new InputError("ranking and a fixed number of targets need the exact method");
  }
  if (transform !== undefined) checkTransform(transform);
  return {
    method,
    budgetMs,
    iterations,
    gap,
    k,
    bestPaths,
    targets,
    gate,
    transform,
    fitIonosphere,
  };
}

function checkFromOne(name: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  refuse(name, `a whole number from 1 to ${most}`, value);
}

function checkTransform(transform: PathTransform): void {
  if (typeof transform?.toGround !== "function") {
    refuse("transform.toGround", "a function", transform?.toGround);
  }
  const { paths } = transform;
  const areNames = Array.isArray(paths) && paths.every((path) => typeof path === "string");
  if (!areNames || paths.length === 0 || new Set(paths).size < paths.length) {
    refuse("transform.paths", "an array of one or more different names", paths);
  }
}
