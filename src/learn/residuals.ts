// How far a plot lies from the line between its neighbours in time. Noise gives the same residual
// however far apart the neighbours are, while a manoeuvre's grows fast: that tells the two apart.
import { RADIANS } from "../model/geodesy.js";
import type { Chain, Plot } from "./plots.js";

/** A quantity of a plot, as seen from the middle plot of three. */
export type Reading = (plot: Plot, middle: Plot) => number;

const along: Reading = ({ x, y }, { azimuth }) => x * Math.sin(azimuth) + y * Math.cos(azimuth);
const across: Reading = ({ x, y }, { azimuth }) => x * Math.cos(azimuth) - y * Math.sin(azimuth);

/** The readings that share each of a sensor's sigmas. */
export const READINGS = {
  position: [({ x }) => x, ({ y }) => y],
  range: [along],
  azimuth: [(plot, middle) => across(plot, middle) / middle.range / RADIANS],
  velocity: [({ vx }) => vx, ({ vy }) => vy],
  rangeRate: [({ rangeRate }) => rangeRate],
} satisfies Record<string, Reading[]>;

export type Quantity = keyof typeof READINGS;

/** The noise in a residual from evenly spaced plots, over the noise in one plot. */
export const RESIDUAL_GAIN = Math.sqrt(1.5);

/** The sizes of the residuals, with neighbours about `span` seconds to each side. */
export function residuals(chains: Chain[], quantity: Quantity, span: number): number[] {
  const sizes: number[] = [];
  for (const chain of chains) {
    let [before, after] = [0, 0];
    for (const middle of chain) {
      while (chain[before].t < middle.t - 1.25 * span) before++;
      while (after + 1 < chain.length && chain[after + 1].t <= middle.t + 1.25 * span) after++;
      const [first, last] = [
        chain[closest(chain, before, middle.t - span, 1)],
        chain[closest(chain, after, middle.t + span, -1)],
      ];
      if (Math.min(middle.t - first.t, last.t - middle.t) < 0.75 * span) continue;
      const weight = (middle.t - first.t) / (last.t - first.t);
      for (const read of READINGS[quantity] as Reading[]) {
        const between = (1 - weight) * read(first, middle) + weight * read(last, middle);
        const size = Math.abs(read(middle, middle) - between);
        if (Number.isFinite(size)) sizes.push(size);
      }
    }
  }
  return sizes;
}

/** Walks from `index` while that brings it closer to `t`. */
function closest(chain: Chain, index: number, t: number, step: 1 | -1): number {
  let at = index;
  while (Math.abs(chain[at + step]?.t - t) <= Math.abs(chain[at].t - t)) at += step;
  return at;
}
