import type { ReadOnlyTables } from "../tables/index.js";
import { rowAt, type Track } from "../tables/rows.js";
import { Label } from "../tables/sources.js";
import type { Detection } from "./model.js";

/** A sensor that reports single targets, and so says nothing of a track that stands for a group. */
export class PlainDetection implements Detection {
  readonly dependsOnMotion: boolean = false;

  constructor(protected readonly tables: ReadOnlyTables) {}

  discernible(track: Track): number {
    return Number.isNaN(this.tables.sources.labels[rowAt(track * Label.Width) + Label.Count])
      ? 1
      : 0;
  }

  measureBlindness(_track: Track, _to: Float64Array): void {}

  coincidence(): number {
    return 0;
  }
}
