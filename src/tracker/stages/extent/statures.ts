import type { Sizer } from "../../sensors/model.js";
import type { Writing } from "../../tables/index.js";
import { Stature } from "../../tables/outlines.js";
import { copyRow, type Report, rowAt, Slot, type Track } from "../../tables/rows.js";
import { Status } from "../../tables/tracks.js";

/** The variance of the log of newcomers' heights, before any has been seen, and at least. */
const enum Usual {
  First = 1,
  Least = 0.003,
}

/** Learns how tall each target is, and from those what to expect of a sensor's next. */
export class Statures {
  private readonly seen = new Float64Array(Stature.Width);

  constructor(private readonly tables: Writing<"outlines">) {}

  learn(sizer: Sizer): void {
    const { pairs, assignment, tracks } = this.tables;
    for (let i = 0; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      const pair = assignment.chosen[track];
      if (pair === Slot.None) continue;
      this.noteError(sizer, track, pairs.report[pair]);
      if (!sizer.measureStature(track, pairs.report[pair], this.seen)) continue;
      this.update(track);
      if (tracks.status[track] === Status.Established) this.updateUsual();
    }
  }

  noteError(sizer: Sizer, track: Track, report: Report): void {
    sizer.measureLastingError(
      track,
      report,
      this.tables.outlines.statures,
      track * Stature.Width + Stature.XX,
    );
  }

  /** Errors from one range last, so no number of looks makes a height surer than a few of them would. */
  private update(track: Track): void {
    const { seen } = this;
    const { outlines, scan, parameters } = this.tables;
    const { statures, usualStatures } = outlines;
    const at = rowAt(track * Stature.Width);
    if (statures[at + Stature.Variance] === 0)
      copyRow(usualStatures, scan.sensor.index * Stature.Width, statures, at, Stature.XX);
    const known = statures[at + Stature.Variance];
    const noise = seen[Stature.Variance];
    const gain = known === 0 ? 1 : known / (known + parameters.aspectComparisons * noise);
    const least = Math.min(known || noise, noise / parameters.aspectComparisons);
    statures[at + Stature.LogHeight] +=
      gain * (seen[Stature.LogHeight] - statures[at + Stature.LogHeight]);
    statures[at + Stature.Variance] = Math.max(known === 0 ? noise : (1 - gain) * known, least);
  }

  private updateUsual(): void {
    const { seen } = this;
    const { outlines, scan, parameters } = this.tables;
    const usual = outlines.usualStatures;
    const at = rowAt(scan.sensor.index * Stature.Width);
    if (usual[at + Stature.Variance] === 0) {
      usual[at + Stature.LogHeight] = seen[Stature.LogHeight];
      usual[at + Stature.Variance] = Usual.First;
    }
    const variance = usual[at + Stature.Variance];
    const step =
      (variance / (variance + seen[Stature.Variance])) *
      Math.max(Math.min(variance, Usual.First / 4), 1 / parameters.noiseMemory / 4);
    const miss = seen[Stature.LogHeight] - usual[at + Stature.LogHeight];
    usual[at + Stature.LogHeight] += step * miss;
    usual[at + Stature.Variance] += step * (miss * miss + Usual.Least - variance);
  }
}
