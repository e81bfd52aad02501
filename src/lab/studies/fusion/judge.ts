import type { Fusion } from "../../../fusion/hierarchy.js";
import type { Delivered } from "./scenario.js";

export interface Verdict {
  /** Sets of one source's estimates that were taken for duplicates, and those of mixed origin. */
  eliminations: number;
  wrongEliminations: number;
  /** The objects that two sources or more have. */
  shared: number;
  /** Fusions of one estimate from each source that has the object, and nothing else. */
  correct: number;
  /** Other fusions in which two estimates or more have one origin. */
  partlyCorrect: number;
  incorrect: number;
}

export function judge(delivered: Delivered[], { objects }: Fusion): Verdict {
  const distinct = (members: number[], field: "origin" | "network"): number =>
    new Set(members.map((index) => delivered[index][field])).size;
  const sourcesWith = (origin: number): number =>
    new Set(delivered.filter((each) => each.origin === origin).map(({ source }) => source)).size;
  const eliminations = objects
    .flatMap(({ sources }) => sources)
    .filter(({ members }) => distinct(members, "network") > 1);
  const verdict = {
    eliminations: eliminations.length,
    wrongEliminations: eliminations.filter(({ members }) => distinct(members, "origin") > 1).length,
    shared: [...new Set(delivered.map(({ origin }) => origin))].filter(
      (origin) => sourcesWith(origin) > 1,
    ).length,
    correct: 0,
    partlyCorrect: 0,
    incorrect: 0,
  };
  for (const { sources } of objects) {
    if (sources.length < 2) continue;
    const origins = sources.map(({ best }) => delivered[best].origin);
    const kinds = new Set(origins).size;
    if (kinds === origins.length) verdict.incorrect++;
    else if (kinds === 1 && origins.length === sourcesWith(origins[0])) verdict.correct++;
    else verdict.partlyCorrect++;
  }
  return verdict;
}
