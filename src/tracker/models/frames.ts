import { Mode } from "../generated/layouts.js";
import { Plane } from "../generated/plane.js";
import { Frame, modeAt } from "../tables/estimates.js";
import type { Writing } from "../tables/index.js";
import type { Track } from "../tables/rows.js";
import { Earth, Place, setPlace } from "./earth.js";
import { stateOf } from "./motion.js";

/** Keeps each track near the centre of its plane, where lengths are true. */
export class Frames {
  private readonly earth: Earth;
  private readonly place = new Float64Array(Place.Width);
  private readonly frame = new Float64Array(Frame.Width);

  constructor(private readonly tables: Writing<"estimates">) {
    this.earth = new Earth(tables);
  }

  /** Gives a new track a frame at the point `points[at]`, if that is far, and puts the point in it. */
  begin(track: Track, points: Float64Array, at: number): void {
    const { estimates } = this.tables;
    if (!this.earth.isFar(points, at)) return;
    this.earth.touch(points, at, estimates.frames, track * Frame.Width);
    estimates.hasFrame[track] = 1;
    points[at] = points[at + 1] = 0;
  }

  isFar(track: Track): boolean {
    const { estimates } = this.tables;
    return this.earth.isFar(estimates.rows, modeAt(estimates.at(track, 0), Mode.Manoeuvre));
  }

  /** Moves a track into a frame at its present place. It must have nothing compressed. */
  recentre(track: Track): void {
    const { earth, place, frame } = this;
    const { estimates } = this.tables;
    const { rows } = estimates;
    const first = modeAt(estimates.at(track, 0), Mode.Manoeuvre);
    setPlace(place, rows, first);
    earth.outOfTrack(track, place);
    earth.touch(place, Place.X, frame, 0);
    for (let each = 0; each < estimates.held[track]; each++) {
      for (let mode = 0; mode < Mode.Count; mode++) {
        const g = modeAt(estimates.at(track, each), mode);
        setPlace(place, rows, g);
        earth.outOfTrack(track, place);
        earth.intoFrame(frame, 0, place);
        stateOf(rows, estimates.at(track, each)).rotate(rows, g, rows, g, place);
        rows[g + Plane.X] = place[Place.X];
        rows[g + Plane.Y] = place[Place.Y];
      }
    }
    estimates.frames.set(frame, track * Frame.Width);
    estimates.hasFrame[track] = 1;
    estimates.touch(track);
  }
}
