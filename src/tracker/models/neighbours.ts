import { PLANE, Plane } from "../generated/plane.js";
import { Limit } from "../limits.js";
import { Gate } from "../tables/gates.js";
import { Grid, Square } from "../tables/grid.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { type Column, copyRow, integers, type Track } from "../tables/rows.js";
import type { Status } from "../tables/tracks.js";
import { Earth, Place, setPlace } from "./earth.js";
import { Spread } from "./errors.js";

/** Finds the tracks whose gates lie near a track's. */
export class Neighbours {
  readonly found: Column<number, Track> = integers(Limit.Neighbours);
  private readonly grid: Grid<Track>;
  private readonly earth: Earth;
  private readonly related = new Float64Array(Plane.Width);
  private readonly place = new Float64Array(Place.Width);

  constructor(private readonly tables: ReadOnlyTables) {
    this.grid = new Grid(tables.tracks.capacity);
    this.earth = new Earth(tables);
  }

  /** Indexes the tracks that have at least a status, in cells the size of a square. */
  index(least: Status, square: Float64Array): void {
    const { slots, status } = this.tables.tracks;
    this.grid.clear(slots.count, square);
    for (let i = 0; i < slots.count; i++) {
      const track = slots.list[i];
      if (status[track] < least) continue;
      this.centre(track, square);
      this.grid.add(track, square, Square.X);
    }
  }

  /** Centres a square of the index on a track's gate. */
  centre(track: Track, square: Float64Array): void {
    setPlace(this.place, this.tables.gates.rows, track * Gate.Width);
    this.earth.outOfTrack(track, this.place);
    this.earth.index(this.place, Place.X, square, Square.X);
  }

  /** Lists in `found` the tracks in a square about a track, that one too, and returns how many. */
  search(track: Track, square: Float64Array): number {
    this.centre(track, square);
    return this.grid.search(square, this.found, Limit.Neighbours);
  }

  /** The squared distance between the places of two tracks' gates, with a covariance added to theirs. */
  placeDistance(track: Track, neighbour: Track, spread: Float64Array): number {
    const { rows } = this.tables.gates;
    const at = track * Gate.Width;
    const other = this.relate(track, neighbour);
    const x = other[Plane.X];
    const y = other[Plane.Y];
    const xx = rows[at + Plane.XX] + other[Plane.XX] + spread[Spread.XX];
    const xy = rows[at + Plane.XY] + other[Plane.XY] + spread[Spread.XY];
    const yy = rows[at + Plane.YY] + other[Plane.YY] + spread[Spread.YY];
    return (yy * x * x - 2 * xy * x * y + xx * y * y) / (xx * yy - xy * xy);
  }

  /** The same between their velocities. */
  speedDistance(track: Track, neighbour: Track): number {
    const { rows } = this.tables.gates;
    const at = track * Gate.Width;
    const other = this.relate(track, neighbour);
    return (
      other[Plane.Vx] ** 2 / (rows[at + Plane.VxVx] + other[Plane.VxVx]) +
      other[Plane.Vy] ** 2 / (rows[at + Plane.VyVy] + other[Plane.VyVy])
    );
  }

  /** Another track's gate in a track's frame, with its mean taken from the track's own. The row is used again. */
  relate(track: Track, other: Track): Float64Array {
    const { place, related: to } = this;
    const { rows } = this.tables.gates;
    const at = track * Gate.Width;
    setPlace(place, rows, other * Gate.Width);
    this.earth.outOfTrack(other, place);
    this.earth.intoTrack(track, place);
    copyRow(rows, other * Gate.Width, to, 0, Plane.Ax);
    if (place[Place.Sin] !== 0) PLANE.rotate(to, 0, to, 0, place);
    to[Plane.X] = place[Place.X] - rows[at + Plane.X];
    to[Plane.Y] = place[Place.Y] - rows[at + Plane.Y];
    to[Plane.Vx] -= rows[at + Plane.Vx];
    to[Plane.Vy] -= rows[at + Plane.Vy];
    return to;
  }
}
