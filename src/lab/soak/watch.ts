import type { Track } from "../../model/track.js";
import { memoryInUse } from "../../realtime/stats.js";
import type { Observer, Truth } from "../../session/observer.js";
import { mean, quantile } from "../../util/statistics.js";

const SAMPLES = 256;

export interface Watched {
  seconds: number;
  /** Confirmed tracks, as a mean over all but the first quarter of the run. */
  tracks: number;
  /** The same over the targets in view. NaN where those are not known. */
  tracksPerTarget: number;
  /** Tracks beyond the number of targets, over targets: the same mean, but of calm times alone. */
  falsePerTarget: number;
  /** The median resident memory of the last quarter, less that of the second. */
  driftMb: number;
  peakMb: number;
}

interface Sample {
  residentMb: number;
  tracks: number;
  tracksPerTarget: number;
  isCalm: boolean;
}

/** Samples a soak of any length evenly, in constant memory. */
export class Watch implements Observer {
  private samples: Sample[] = [];
  private outputs = 0;
  private stride = 1;
  private first: number | undefined;
  private seconds = 0;

  constructor(private readonly isCalmAt: (t: number) => boolean = () => true) {}

  output(t: number, tracks: Track[], truth?: Truth[]): void {
    this.first ??= t;
    this.seconds = Math.round(10 * (t - this.first)) / 10;
    if (this.outputs++ % this.stride !== 0) return;
    const tracksPerTarget = tracks.length / (truth?.length || Number.NaN);
    const sample = {
      ...memoryInUse(),
      tracks: tracks.length,
      tracksPerTarget,
      isCalm: this.isCalmAt(t),
    };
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
    const known = quarters(1, 4).filter(({ tracksPerTarget }) => tracksPerTarget >= 0);
    const calm = known.filter(({ isCalm }) => isCalm);
    return {
      seconds,
      tracks: mean(quarters(1, 4).map(({ tracks }) => tracks)),
      tracksPerTarget: mean(known.map(({ tracksPerTarget }) => tracksPerTarget)),
      falsePerTarget: mean(calm.map(({ tracksPerTarget }) => Math.max(tracksPerTarget - 1, 0))),
      driftMb: memoryOf(3) - memoryOf(1),
      peakMb: memoryInUse().peakMb,
    };
  }
}
