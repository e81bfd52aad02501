import { Gaussian } from "../generated/layouts.js";
import { Plane } from "../generated/plane.js";
import { Compressed, Estimate } from "../tables/estimates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { copyRow, type Track } from "../tables/rows.js";
import { expand } from "./compression.js";
import { Earth, Place, setPlace } from "./earth.js";
import { Evidence, Filter } from "./filter.js";
import { stateOf } from "./motion.js";

/** Reads a track's first hypothesis, with all its reports in it. Looking changes no track. */
export class Readout {
  readonly estimate = new Float64Array(Estimate.Width);
  /** Its x and y are on the origin's plane. The rest is in true metres, along that plane's axes. */
  readonly motion = new Float64Array(Gaussian.Width);
  private readonly filter: Filter;
  private readonly earth: Earth;
  private readonly evidence = new Float64Array(Evidence.Width);
  private readonly place = new Float64Array(Place.Width);

  constructor(private readonly tables: ReadOnlyTables) {
    this.filter = new Filter(tables);
    this.earth = new Earth(tables);
  }

  /** Fills `estimate`. */
  read(track: Track): void {
    const { estimates } = this.tables;
    const row = track * Compressed.Width;
    copyRow(estimates.rows, estimates.at(track, 0), this.estimate, 0, Estimate.Width);
    if (estimates.compressed[row + Compressed.Count] === 0) return;
    expand(estimates.compressed, row, this.evidence);
    this.filter.update(this.estimate, 0, this.evidence);
  }

  /** Fills `motion` from `estimate`, for `times[time]`. */
  extrapolate(track: Track, times: Float64Array, time: number): void {
    const { motion, place } = this;
    this.filter.motion.extrapolate(this.estimate, 0, motion, times, time);
    setPlace(place, motion, Plane.X);
    this.earth.outOfTrack(track, place);
    if (this.tables.estimates.hasFrame[track])
      stateOf(this.estimate, 0).rotate(motion, 0, motion, 0, place);
    motion[Plane.X] = place[Place.X];
    motion[Plane.Y] = place[Place.Y];
  }
}
