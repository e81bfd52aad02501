import type { Track } from "../../model/track.js";
import { memoryInUse } from "../../realtime/stats.js";
import type { Observer, Truth } from "../../session/observer.js";
import { mean, quantile } from "../../util/statistics.js";

const SAMPLES = 256;

export interface Watched {
  seconds: number;
  /** Confirmed tracks over targets, as a mean over all but the first quarter of the run. */
  tracksPerTarget: number;
  /** Tracks beyond the number of targets, over targets: the same mean, but of calm times alone. */
  falsePerTarget: number;
  /** The median resident memory of the last quarter, less that of the second. */
  driftMb: number;
  peakMb: number;
}

interface Sample {
  residentMb: number;
  tracksPerTarget: number;
  isCalm: boolean;
}

/** Samples a soak of any length evenly, in constant memory. */
export class Watch implements Observer {
  private samples: Sample[] = [];
  private outputs = 0;
  private stride = 1;
  private seconds = 0;

  constructor(private readonly isCalmAt: (t: number) => boolean = () => true) {}

  output(t: number, tracks: Track[], truth?: Truth[]): void {
    this.seconds = t;
    if (truth === undefined || this.outputs++ % this.stride !== 0) return;
    const tracksPerTarget = tracks.length / truth.length;
    const sample = { ...memoryInUse(), tracksPerTarget, isCalm: this.isCalmAt(t) };
    if (this.samples.push(sample) < 2 * SAMPLES) return;
    this.samples = this.samples.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }

  result(): Watched {
    const { samples, seconds } = this;
    const quarters = (from: number, to: number): Sample[] =>
      samples.slice(Math.floor((from * samples.length) / 4), Math.ceil((to * samples.length) / 4));
    const memoryOf = (quarter: number): number =>
      quantile(
        quarters(quarter, quarter + 1).map(({ residentMb }) => residentMb),
        0.5,
      );
    const calm = quarters(1, 4).filter(({ isCalm }) => isCalm);
    return {
      seconds,
      tracksPerTarget: mean(quarters(1, 4).map(({ tracksPerTarget }) => tracksPerTarget)),
      falsePerTarget: mean(calm.map(({ tracksPerTarget }) => Math.max(tracksPerTarget - 1, 0))),
      driftMb: memoryOf(3) - memoryOf(1),
      peakMb: memoryInUse().peakMb,
    };
  }
}
