import { chiSquareQuantile } from "../costs/chi-square.js";
import type { Source } from "./holdings.js";
import { difference, distanceSquared, type Gaussian } from "./moving.js";

/** A displacement is taken for real from this many squared standard errors. */
export const SIGNIFICANT = chiSquareQuantile(0.9999, 2);
/** So many searches in a row must agree before a new displacement is believed. */
const CONFIRMATIONS = 3;
/** The number of recent searches that a displacement is the mean of. */
const MEMORY = 60;

interface Series {
  mean: Gaussian;
  count: number;
}

/** What is known of the displacement of one source's picture from another's. */
export class Link {
  /** The two sources' times at the last search. A search of the same messages adds nothing. */
  private searchedAt = [Number.NaN, Number.NaN];
  private believed: Series | undefined;
  private challenger: Series | undefined;

  constructor(
    readonly from: Source,
    readonly to: Source,
  ) {}

  /**
   * Its covariance is that of one search. The errors of a track last from picture to picture, for a
   * time that is not known, so the mean of many searches is not claimed to be better.
   */
  get displacement(): Gaussian | undefined {
    return this.believed?.mean;
  }

  get hasNews(): boolean {
    return this.from.t !== this.searchedAt[0] && this.to.t !== this.searchedAt[1];
  }

  /** Takes what a search found. Sources that have ceased to share targets keep their displacement. */
  update(found: Gaussian | undefined): void {
    this.searchedAt = [this.from.t, this.to.t];
    const { believed, challenger } = this;
    this.challenger = undefined;
    if (found === undefined) return;
    if (believed !== undefined && fits(believed, found)) {
      this.believed = extended(believed, found);
      return;
    }
    const series =
      challenger !== undefined && fits(challenger, found)
        ? extended(challenger, found)
        : { mean: found, count: 1 };
    if (series.count < CONFIRMATIONS) this.challenger = series;
    else this.believed = series;
  }
}

const fits = ({ mean }: Series, found: Gaussian): boolean =>
  distanceSquared(difference(mean, found)) < SIGNIFICANT;

/** A running mean, in which a search counts by its precision. */
function extended({ mean, count }: Series, found: Gaussian): Series {
  const weight = (mean.xx + mean.yy) / (found.xx + found.yy);
  const toward = (key: keyof Gaussian): number =>
    mean[key] + ((found[key] - mean[key]) * weight) / (count + weight);
  return {
    mean: { x: toward("x"), y: toward("y"), xx: toward("xx"), xy: toward("xy"), yy: toward("yy") },
    count: Math.min(MEMORY, count + 1),
  };
}
