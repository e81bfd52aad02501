// With the number of targets fixed, γ adds the same to every hypothesis. So it is free to serve as
// the Lagrange multiplier of that constraint.
import { InputError } from "../../util/errors.js";
import { Fuser } from "../fuser.js";
import { type Deadline, isPast } from "./exact.js";
import { TooManyHypotheses } from "./hypotheses.js";
import { logLikelihoodOf, type Mapping, type Scene, type TargetHypothesis } from "./scene.js";
import { targetOf } from "./target.js";

/** A target that costs this much is given up wherever the paths allow it. */
const MAX_LOG_GAMMA = 1e15;

/** A complete hypothesis, whose log-likelihood is `fit - targets.length * logGamma`. */
interface Line {
  targets: Mapping[][];
  fit: number;
}

export interface Tuning {
  /** The scene, with the γ at which the best hypothesis comes nearest to the count. */
  scene: Scene;
  /** A good hypothesis with exactly that count. */
  guess: TargetHypothesis[];
}

/** `bestAt` finds the best complete hypothesis with any number of targets. */
export function tuneGamma(
  scene: Scene,
  count: number,
  bestAt: (scene: Scene) => TargetHypothesis[],
  deadline: Deadline,
): Tuning {
  checkCount(scene, count);
  let { logGamma } = scene;
  const solve = (): Line => {
    const best = bestAt({ ...scene, logGamma });
    const fit = logLikelihoodOf(best) + best.length * logGamma;
    return { targets: best.map(({ members }) => members), fit };
  };

  let many: Line = {
    targets: scene.likeliest.map((mapping) => [mapping]),
    fit: scene.likeliest.reduce((total, { logPrior }) => total + logPrior, 0),
  };
  let few = solve();
  for (let step = 1; few.targets.length > count; step *= step < 64 ? 2 : 16) {
    // A search that was cut short may have found more targets than the one before it.
    const least = Math.min(few.targets.length, many.targets.length);
    if (logGamma > MAX_LOG_GAMMA || isPast(deadline)) throw tooFew(count, least, deadline);
    many = few;
    logGamma += step;
    try {
      few = solve();
    } catch (error) {
      if (!(error instanceof TooManyHypotheses)) throw error;
      throw new TooManyHypotheses(`targets is ${count}, but going below ${least} takes`);
    }
  }
  while (few.targets.length < count && !isPast(deadline)) {
    logGamma = (many.fit - few.fit) / (many.targets.length - few.targets.length);
    const between = solve();
    const { length } = between.targets;
    if (length <= few.targets.length || length >= many.targets.length) break;
    if (length <= count) few = between;
    else many = between;
  }
  const tuned = { ...scene, logGamma };
  return { scene: tuned, guess: splitUp(tuned, few.targets, count) };
}

function checkCount({ ids, mappings }: Scene, count: number): void {
  const paths = new Set(mappings.map(({ path }) => path)).size;
  const least = Math.ceil(ids.length / Math.max(1, paths));
  if (count >= least && count <= ids.length) return;
  throw new InputError(
    `targets must be from ${least} to ${ids.length}, for ${ids.length} tracks by ${paths} paths, but is ${count}`,
  );
}

const tooFew = (count: number, least: number, deadline: Deadline): InputError =>
  new InputError(
    isPast(deadline)
      ? `targets is ${count}, but no fewer than ${least} were found in the time allowed`
      : `targets is ${count}, but the tracks' paths and the gate allow no fewer than ${least}`,
  );

/** Makes targets of single tracks, the cheapest first, until there are `count`. */
function splitUp(scene: Scene, start: Mapping[][], count: number): TargetHypothesis[] {
  const fuser = new Fuser(scene.dimension);
  const weigh = (members: Mapping[]): TargetHypothesis => {
    return { members, logLikelihood: targetOf(fuser, members, scene.logGamma).logLikelihood };
  };
  const withBestSplit = (target: TargetHypothesis) => {
    let best = { target, parts: [target], gain: -Infinity };
    for (const out of target.members.length > 1 ? target.members : []) {
      const rest = target.members.filter((member) => member !== out);
      const parts = [weigh(rest), weigh([scene.likeliest[out.track]])];
      const gain = logLikelihoodOf(parts) - target.logLikelihood;
      if (gain > best.gain) best = { target, parts, gain };
    }
    return best;
  };
  const targets = start.map(weigh).map(withBestSplit);
  while (targets.length < count) {
    const cheapest = targets.reduce((best, each) => (each.gain > best.gain ? each : best));
    targets.splice(targets.indexOf(cheapest), 1, ...cheapest.parts.map(withBestSplit));
  }
  return targets.map(({ target }) => target);
}
