import { Fuser, logVolume } from "../fuser.js";
import { rounding, type Scene } from "./scene.js";

export interface GateLimits {
  /** Lose no complete hypothesis whose log-likelihood is within this of the best. */
  slack: number;
  /** The most standard deviations between two tracks of a target. */
  sigmas: number;
}

/**
 * A gate that loses nothing. Take a track out of a target and make it a target of its own, by its
 * likeliest path. By equation 25 that gains more than the slack, unless the track's squared
 * Mahalanobis distance from the fused mean is at most its reach,
 *
 *     2 (slack + log γ + log β − log β_likeliest) − log |2πP|.
 *
 * So in a target worth keeping, the reaches of any of the tracks add up to their χ² or more.
 */
export class Gate {
  /** By mapping. */
  readonly reach: Float64Array;
  /** The box about each mapping's reach, axis by axis. */
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly fuser: Fuser;

  constructor(
    private readonly scene: Scene,
    private readonly limits: GateLimits,
  ) {
    const { mappings, likeliest, dimension: n, logGamma } = scene;
    const room = limits.slack + logGamma + rounding(logGamma);
    this.reach = Float64Array.from(
      mappings,
      ({ track, logPrior, cov }) =>
        2 * (room + logPrior - likeliest[track].logPrior) - logVolume(cov, n),
    );
    this.low = new Float64Array(mappings.length * n);
    this.high = new Float64Array(mappings.length * n);
    mappings.forEach(({ mean, cov }, at) => {
      for (let axis = 0; axis < n; axis++) {
        // A negative reach gives NaN, and a box that meets no other.
        const radius = Math.sqrt(this.reach[at] * cov[axis * n + axis]);
        this.low[at * n + axis] = mean[axis] - radius;
        this.high[at * n + axis] = mean[axis] + radius;
      }
    });
    this.fuser = new Fuser(n);
  }

  /** The mappings of later tracks, by other paths, that may share a target with this one. */
  partnersOf(a: number): number[] {
    const { mappings } = this.scene;
    const { track, path } = mappings[a];
    const partners: number[] = [];
    for (let b = a + 1; b < mappings.length; b++) {
      if (!this.boxesMeet(a, b) || mappings[b].track === track || mappings[b].path === path)
        continue;
      this.fuser.compare(mappings[a], mappings[b]);
      const most = Math.min(this.reach[a] + this.reach[b], this.limits.sigmas ** 2);
      if (this.fuser.distance <= most) partners.push(b);
    }
    return partners;
  }

  private boxesMeet(a: number, b: number): boolean {
    const { low, high } = this;
    const n = this.scene.dimension;
    for (let i = a * n, j = b * n; i < (a + 1) * n; i++, j++) {
      if (!(low[i] <= high[j] && low[j] <= high[i])) return false;
    }
    return true;
  }
}
