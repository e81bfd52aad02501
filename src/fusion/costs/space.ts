import { sum } from "../../util/statistics.js";
import { type Estimate, wrapped } from "./chain.js";

/** Where the estimates do not show how wide their space is, it is this many deviations wide. */
const DEFAULT_SPAN_SIGMAS = 40;
/** Even estimates of one point scatter over about this many. */
const SCATTER_SIGMAS = 4;

interface Extent {
  span: number;
  /** The median standard deviation, and the least. */
  sigma: number;
  leastSigma: number;
}

/** How far the estimates spread in each component. */
export function extents(estimates: Estimate[], periods: number[] = []): Extent[] {
  return estimates[0].mean.map((first, i) => {
    let [low, high] = [0, 0];
    const variances = new Float64Array(estimates.length);
    for (let at = 0; at < estimates.length; at++) {
      const offset = wrapped(estimates[at].mean[i] - first, periods[i] ?? 0);
      low = Math.min(low, offset);
      high = Math.max(high, offset);
      variances[at] = estimates[at].variance[i];
    }
    variances.sort();
    const sigma = Math.sqrt(variances[estimates.length >> 1]);
    return { span: high - low, sigma, leastSigma: Math.sqrt(variances[0]) };
  });
}

/** ln μ if each of these estimates might be extraneous, in the space that they fill. */
export function logDensityAmong(estimates: Estimate[]): number {
  let [filled, least] = [-Math.log(estimates.length), 0];
  for (const { span, sigma } of extents(estimates)) {
    filled += Math.log(Math.max(span, DEFAULT_SPAN_SIGMAS * sigma));
    least += Math.log(DEFAULT_SPAN_SIGMAS * sigma);
  }
  return -Math.max(filled, least);
}

/** The box of the state space over which objects are spread, as their estimates show it. */
export class Space {
  readonly logVolume: number;
  private readonly widths: number[];

  /** `distinct` of the estimates are known to be of different objects. */
  constructor(estimates: Estimate[], periods: number[], distinct: number) {
    this.widths = extents(estimates, periods).map(({ span, sigma, leastSigma }, i) => {
      // k uniform points span (k - 1) / (k + 1) of their range. The default fades as they gather.
      const width =
        distinct < 2
          ? Math.max(span, DEFAULT_SPAN_SIGMAS * sigma)
          : Math.max(
              (span * (distinct + 1)) / (distinct - 1),
              Math.max(DEFAULT_SPAN_SIGMAS / distinct, SCATTER_SIGMAS) * leastSigma,
            );
      return Math.min(width, periods[i] || Infinity);
    });
    this.logVolume = sum(this.widths.map(Math.log));
  }

  /** However narrow the box is, an estimate is spread at least as thinly as its own error. */
  logVolumeFor({ variance }: Estimate): number {
    let { logVolume } = this;
    for (let i = 0; i < variance.length; i++) {
      const excess = Math.sqrt(2 * Math.PI * variance[i]) / this.widths[i];
      if (excess > 1) logVolume += Math.log(excess);
    }
    return logVolume;
  }
}
