import { Fuser } from "../fuser.js";
import { parseOptions } from "./options.js";
import { parseProblem } from "./problem.js";
import { refit } from "./refit.js";
import type { Scene, TargetHypothesis } from "./scene.js";
import { Search } from "./search.js";
import { targetOf } from "./target.js";
import type {
  MultipathHypothesis,
  MultipathOptions,
  MultipathProblem,
  MultipathResult,
} from "./types.js";

type Described = Omit<MultipathHypothesis, "probability">;

/** Decides which tracks of an over-the-horizon radar are one target, and which path each took. */
export function resolveMultipath(
  problem: MultipathProblem,
  options: MultipathOptions = {},
): MultipathResult {
  const settings = parseOptions(options);
  const stated = parseProblem(problem, settings.transform);
  const deadline = performance.now() + settings.budgetMs;
  const { scene, ionosphere } = settings.fitIonosphere
    ? refit(problem, stated, settings)
    : { scene: stated.scene, ionosphere: undefined };
  const findings = new Search(settings, deadline).run(scene);
  const ranked = findings.ranked
    .map((targets) => describe(scene, targets))
    .sort((a, b) => b.logLikelihood - a.logLikelihood);
  const { logLikelihood, targets } = ranked[0];
  return {
    logLikelihood,
    bound: logLikelihood + findings.gap,
    optimal: findings.isProved,
    targets,
    hypotheses: findings.weighed,
    ...(ionosphere !== undefined && { ionosphere }),
    ...(settings.k !== undefined && { ranked: withProbabilities(ranked) }),
  };
}

/** Targets come in the order of their first tracks. */
function describe({ ids, dimension, logGamma }: Scene, chosen: TargetHypothesis[]): Described {
  const fuser = new Fuser(dimension);
  const described: Described = { logLikelihood: 0, targets: [] };
  for (const { members } of chosen.toSorted((a, b) => a.members[0].track - b.members[0].track)) {
    const { mean, cov, logLikelihood } = targetOf(fuser, members, logGamma);
    const tracks = Object.fromEntries(members.map(({ track, path }) => [ids[track], path]));
    described.logLikelihood += logLikelihood;
    described.targets.push({ tracks, mean, cov });
  }
  return described;
}

function withProbabilities(ranked: Described[]): MultipathHypothesis[] {
  const odds = ranked.map(({ logLikelihood }) => Math.exp(logLikelihood - ranked[0].logLikelihood));
  const total = odds.reduce((sum, each) => sum + each);
  return ranked.map(({ logLikelihood, targets }, rank) => {
    return { logLikelihood, probability: odds[rank] / total, targets };
  });
}
