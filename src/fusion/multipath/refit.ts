import { InputError } from "../../util/errors.js";
import type { Settings } from "./options.js";
import { type Parsed, parseProblem } from "./problem.js";
import type { Scene } from "./scene.js";
import { Search } from "./search.js";
import type { Gaussian } from "./types.js";

const MAX_ROUNDS = 5;
/** Of the time allowed. The rest is for the answer that is given. */
const FITTING_SHARE = 0.5;
/** The fit has settled once it moves by less than this many of its standard deviations. */
const SETTLED_SIGMAS = 0.1;

/** Solves the problem and fits the ionosphere to the answer, in turn, until the fit settles. */
export function refit(
  problem: unknown,
  stated: Parsed,
  settings: Settings,
): { scene: Scene; ionosphere?: Gaussian } {
  let { scene, registration } = stated;
  if (registration === undefined) {
    throw new InputError(
      "fitting the ionosphere needs tracks in radar coordinates, and an ionosphere",
    );
  }
  const deadline = performance.now() + FITTING_SHARE * settings.budgetMs;
  const search = new Search({ ...settings, k: undefined }, deadline);
  let ionosphere: Gaussian | undefined;
  for (let round = 0; round < MAX_ROUNDS && registration !== undefined; round++) {
    const fitted: Gaussian = registration.fit(search.run(scene).ranked[0]);
    if (ionosphere !== undefined && isNear(fitted, ionosphere)) break;
    ({ scene, registration } = parseProblem(problem, settings.transform, fitted));
    ionosphere = fitted;
    if (performance.now() >= deadline) break;
  }
  return { scene, ionosphere };
}

const isNear = ({ mean, cov }: Gaussian, other: Gaussian): boolean =>
  mean.every(
    (value, i) => Math.abs(value - other.mean[i]) <= SETTLED_SIGMAS * Math.sqrt(cov[i][i]),
  );
