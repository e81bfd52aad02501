import { Cutoff } from "../../limits.js";
import { Classes } from "../../models/classes.js";
import { compress, Share } from "../../models/compression.js";
import { Compressed } from "../../tables/estimates.js";
import type { Writing } from "../../tables/index.js";
import { Measurement as M } from "../../tables/measurements.js";
import { Fit } from "../../tables/pairs.js";
import { type Column, integers, rowAt, Slot, type Track } from "../../tables/rows.js";
import { Source } from "../../tables/sources.js";
import { takeLabels } from "./labels.js";

/** Compresses each routine track's likely reports by their probabilities, which comes to their mean. */
export class RoutineUpdate {
  /** The tracks that need the general path, because they have no open span that holds the scan's time. */
  readonly left: Column<number, Track>;
  private readonly classes: Classes;
  private readonly shares = new Float64Array(Share.Width).fill(1);

  constructor(private readonly tables: Writing<"estimates" | "sources">) {
    this.left = integers(tables.tracks.capacity);
    this.classes = new Classes(tables);
  }

  /** Returns how many are left. */
  run(): number {
    const { tables, shares, classes } = this;
    const { estimates, pairs, assignment, sources, scan, measurements } = tables;
    const { compressed } = estimates;
    const { gated, routineCount, first: firsts, end: ends, report: paired, fits } = pairs;
    const { chosen: choices, rivalry } = assignment;
    const { end: time, hasClasses } = scan;
    const hasLabels = scan.hasLabels || scan.hasNames;
    const z = measurements.rows;
    const scales = sources.rows;
    const firstSource = sources.at(0 as Track, scan.sensor.index);
    let leftCount = 0;
    for (let i = 0; i < routineCount; i++) {
      const track = gated[i];
      const chosen = choices[track];
      if (chosen === Slot.None) continue;
      const row = rowAt(track * Compressed.Width);
      const lead = time - compressed[row + Compressed.Time];
      const count = compressed[row + Compressed.Count];
      if (!(count > 0 && lead >= 0 && time < compressed[row + Compressed.Due])) {
        this.left[leftCount++] = track;
        continue;
      }
      const first = firsts[track];
      const end = ends[track];
      let total = 1;
      if (end - first > 1) for (let pair = first; pair < end; pair++) total += rivalry[pair];
      shares[Share.Position] =
        1 / scales[rowAt(firstSource + track * Source.Width) + Source.NoiseScale];
      for (let pair = first; pair < end; pair++) {
        const odds = pair === chosen ? 1 : rivalry[pair];
        if (odds < Cutoff.RivalOdds) continue;
        shares[Share.Trust] = (odds * fits[rowAt(pair * Fit.Width) + Fit.Weight]) / total;
        compress(compressed, row, z, paired[pair] * M.Width, shares, tables.parameters);
      }
      if (hasClasses) classes.update(estimates.rows, estimates.at(track, 0), paired[chosen]);
      if (hasLabels) takeLabels(tables, track, paired[chosen]);
    }
    return leftCount;
  }
}
