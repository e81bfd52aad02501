// A bearing sensor's figures, from how its lines fall on the objects that another sensor saw, or on its own before.
import { RADIANS } from "../model/geodesy.js";
import { mean, wrapRadians } from "../util/statistics.js";
import { lookAt, type Place, type Plot, thin } from "./plots.js";
import type { Picture } from "./sites.js";

const PROBES = 300;
const LEAST_SIGHTS = 20;
/** Degrees, from 0.02 to about 8. */
const SIGMAS = Array.from({ length: 24 }, (_, step) => 0.02 * 1.3 ** step);
const SHARES = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.97];
/** A bearing that fits by chance lands on the picture as well when it is turned by this much. */
const DECOY_TURNS = [-2, -1, 1, 2].map((steps) => 6 * steps * RADIANS);

export interface BearingFit {
  sigma: number;
  /** The share of bearings that point at an object. */
  trueShare: number;
  /** The mean log-likelihood ratio of a bearing against chance: about 0 from a wrong site, and infinite from a known one. */
  evidence: number;
}

/** The likeliest mixture of true and false bearings, seen from `site` or from the plots' own. */
export function fitBearings(plots: Plot[], picture: Picture, site?: Place): BearingFit | undefined {
  const sights = thin(plots, PROBES)
    .map((plot) => {
      const from = site ?? plot.site;
      return lookAt(picture.plots, plot.t, picture.period).map(({ x, y }) =>
        wrapRadians(plot.azimuth - Math.atan2(x - from.x, y - from.y)),
      );
    })
    .filter((offsets) => offsets.length > 0);
  if (sights.length < LEAST_SIGHTS) return undefined;
  const fit = bestMixture(sights, 0);
  if (site === undefined) return { ...fit, evidence: Number.POSITIVE_INFINITY };
  const chance = Math.max(...DECOY_TURNS.map((turn) => bestMixture(sights, turn).evidence));
  return { ...fit, evidence: fit.evidence - chance };
}

/** The same with no picture: each line of the look before is carried on from its nearest in the one before that. */
export function fitAlone(plots: Plot[], period: number): BearingFit | undefined {
  const sights = thin(plots, PROBES)
    .map(({ t, azimuth }) => {
      const [last, earlier] = [1, 2].map((looks) => lookAt(plots, t - looks * period, period));
      return (earlier.length > 0 ? last : []).map((line) => {
        const turns = earlier.map((other) => wrapRadians(line.azimuth - other.azimuth));
        const turn = turns.reduce((a, b) => (Math.abs(a) < Math.abs(b) ? a : b));
        return wrapRadians(azimuth - line.azimuth - turn);
      });
    })
    .filter((offsets) => offsets.length > 0);
  if (sights.length < LEAST_SIGHTS) return undefined;
  return bestMixture(sights, 0, Math.sqrt(6));
}

/** The offsets have `gain` times the error of one line. */
function bestMixture(sights: number[][], turn: number, gain = 1): BearingFit {
  let best = { sigma: 0, trueShare: 0, evidence: Number.NEGATIVE_INFINITY };
  for (const sigma of SIGMAS) {
    const ratios = sights.map((offsets) => overUniform(offsets, turn, gain * sigma * RADIANS));
    for (const trueShare of SHARES) {
      const evidence = mean(ratios.map((ratio) => Math.log(1 - trueShare + trueShare * ratio)));
      if (evidence > best.evidence) best = { sigma, trueShare, evidence };
    }
  }
  return best;
}

/** The density of a bearing that comes from one of the objects, over that of a false one. */
function overUniform(offsets: number[], turn: number, sigma: number): number {
  let density = 0;
  for (const offset of offsets) {
    const z = (offset + turn) / sigma;
    if (Math.abs(z) < 5) density += Math.exp((-z * z) / 2);
  }
  return (Math.sqrt(2 * Math.PI) * density) / (sigma * offsets.length);
}
