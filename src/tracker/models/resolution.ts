import { ReportField as Field } from "../../model/records.js";
import { Plane } from "../generated/plane.js";
import { Cutoff } from "../limits.js";
import { Cell } from "../tables/cells.js";
import { Gate } from "../tables/gates.js";
import { Square } from "../tables/grid.js";
import type { Writing } from "../tables/index.js";
import type { Report, Track } from "../tables/rows.js";
import { Earth, Place, setPlace } from "./earth.js";
import { normalBelow } from "./errors.js";
import type { Neighbours } from "./neighbours.js";

/** A track's resolution cell: the unit vector from the sensor, and the cell's reach along and across that. */
const enum Extent {
  East,
  North,
  Along,
  Across,
  Width,
}

/**
 * The targets that share a track's resolution cell (Chang and Bar-Shalom, "Joint probabilistic data
 * association for multitarget tracking with possibly unresolved measurements and maneuvers").
 */
export class Resolution {
  private readonly earth: Earth;
  private readonly search = new Float64Array(Square.Width);
  private readonly extent = new Float64Array(Extent.Width);
  private readonly place = new Float64Array(Place.Width);
  /** Of the track in hand, at the last scan. */
  private wasUnresolved = false;

  constructor(
    private readonly tables: Writing<"cells">,
    private readonly neighbours: Neighbours,
  ) {
    this.earth = new Earth(tables);
  }

  /** Writes a track's row of the cells. Its neighbours must have been indexed. */
  findCell(track: Track): void {
    const { search, extent, neighbours } = this;
    const { cells, gates } = this.tables;
    const { rows } = cells;
    const at = track * Cell.Width;
    this.wasUnresolved = cells.unresolved[track] > 0;
    cells.unresolved[track] = 0;
    this.measureCell(track);
    const blur = Math.sqrt(Cutoff.Gate * gates.rows[track * Gate.Width + Gate.Major]);
    search[Square.HalfSide] = Math.max(extent[Extent.Along], extent[Extent.Across]) + blur;
    rows.fill(0, at, at + Cell.Width);
    for (let i = neighbours.search(track, search) - 1; i >= 0; i--) {
      if (neighbours.found[i] !== track) this.addNeighbour(track, neighbours.found[i]);
    }
    const any = cells.unresolved[track];
    if (any < Cutoff.Odds) {
      cells.unresolved[track] = 0;
      return;
    }
    const count = 1 + rows[at + Cell.Count] / any;
    rows[at + Cell.Count] = count;
    rows[at + Cell.ShiftX] /= any * count;
    rows[at + Cell.ShiftY] /= any * count;
    rows[at + Cell.Variance] /= any;
  }

  private measureCell(track: Track): void {
    const { extent, place } = this;
    const { gates, scan } = this.tables;
    const { sensor } = scan;
    setPlace(place, scan.records, scan.at[0 as Report] + Field.SiteX);
    this.earth.intoTrack(track, place);
    const east = gates.rows[track * Gate.Width + Plane.X] - place[Place.X];
    const north = gates.rows[track * Gate.Width + Plane.Y] - place[Place.Y];
    const range = Math.sqrt(east * east + north * north) + Number.MIN_VALUE;
    extent[Extent.East] = east / range;
    extent[Extent.North] = north / range;
    extent[Extent.Along] = sensor.cellLength;
    extent[Extent.Across] = sensor.cellWidth + range * sensor.cellAngle;
  }

  /** Adds a neighbour by the probability that their separation lies within the cell, an ellipse. */
  private addNeighbour(track: Track, neighbour: Track): void {
    const { extent } = this;
    const { cells, gates, beliefs, assignment } = this.tables;
    const { rows } = cells;
    const at = track * Cell.Width;
    const own = track * Gate.Width;
    const other = this.neighbours.relate(track, neighbour);
    const x = other[Plane.X];
    const y = other[Plane.Y];
    const along = (x * extent[Extent.East] + y * extent[Extent.North]) / extent[Extent.Along];
    const across = (x * extent[Extent.North] - y * extent[Extent.East]) / extent[Extent.Across];
    const variance = (other[Plane.XX] + other[Plane.YY]) / 2;
    const both = variance + (gates.rows[own + Plane.XX] + gates.rows[own + Plane.YY]) / 2;
    const blur = Math.sqrt(both / (extent[Extent.Along] * extent[Extent.Across]));
    // Two that have just had one plot between them were within the cell, however unsure each is of its own place.
    const wereMerged =
      (assignment.isShared[track] & assignment.isShared[neighbour]) === 1 ||
      (this.wasUnresolved && beliefs.isMissed[track] !== beliefs.isMissed[neighbour]);
    const sigma = wereMerged ? Math.min(blur, 0.5) : blur;
    const outside = (Math.sqrt(along * along + across * across) - 1) / sigma;
    const fits = 1 - Math.exp(-1 / (2 * sigma * sigma));
    const probability = gates.existence[neighbour] * fits * normalBelow(-outside);
    cells.unresolved[track] += (1 - cells.unresolved[track]) * probability;
    rows[at + Cell.ShiftX] += probability * x;
    rows[at + Cell.ShiftY] += probability * y;
    rows[at + Cell.Count] += probability;
    rows[at + Cell.Variance] += probability * variance;
  }
}
