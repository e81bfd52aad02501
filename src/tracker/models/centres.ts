import { ReportField as Field } from "../../model/records.js";
import { Cloud } from "../tables/clouds.js";
import { Square } from "../tables/grid.js";
import type { Writing } from "../tables/index.js";
import { Block, Measurement as M } from "../tables/measurements.js";
import { Ellipse, Outline } from "../tables/outlines.js";
import { copyRow, type Report, rowAt, Slot, type Track } from "../tables/rows.js";
import { Spread } from "./errors.js";
import { Neighbours } from "./neighbours.js";
import { readExtent } from "./outline.js";
import { major, makePositive, readNoise, writeNoise } from "./spread.js";

/** A spread is clearly less than another beyond this many of its standard errors, and a stated size beyond this share. */
const enum Short {
  Errors = 1.5,
  Share = 0.15,
}

/** Writes a cloud as a measurement of its target's centre. */
export class Centres {
  private readonly neighbours: Neighbours;
  private readonly sums = new Float64Array(M.Width);
  private readonly noise = new Float64Array(Spread.Width);
  private readonly extent = new Float64Array(Spread.Width);
  /** The weights that give a spread's variance in one direction. */
  private readonly axis = new Float64Array(Spread.Width);
  private readonly predicted = new Float64Array(Square.Width);

  constructor(private readonly tables: Writing<"clouds" | "scan" | "measurements">) {
    this.neighbours = new Neighbours(tables);
  }

  /**
   * A sensor errs alike on all of a target's points, so only the extent averages out. A cloud's points lie at
   * or after its own row, so the clouds are to be written in order.
   */
  write(cloud: Report): void {
    const { noise, extent } = this;
    const { scan, clouds, measurements, outlines } = this.tables;
    const at = rowAt(cloud * Cloud.Width);
    const z = rowAt(cloud * M.Width);
    const track = clouds.owner[cloud];
    this.average(cloud);
    scan.at[cloud] = clouds.recordAt[clouds.first[cloud]];
    const count = clouds.rows[at + Cloud.Count];
    const isWhole = scan.records[scan.at[cloud] + Field.Length] > 0;
    readNoise(measurements.rows, z + M.Position, noise);
    readExtent(this.tables, track, extent);
    clouds.rows[at + Cloud.IsPartial] = 0;
    for (let field = 0; field < Spread.Width; field++) clouds.rows[at + field] -= noise[field];
    if (track !== Slot.None && outlines.has(track)) this.allowForHiding(cloud, track);
    if (!isWhole && Number.isNaN(scan.records[scan.at[cloud] + Field.IdentityKey])) {
      if (count > 1 && major(clouds.rows, at) > major(extent, 0)) {
        copyRow(clouds.rows, at, extent, 0, Spread.Width);
        makePositive(extent, 0);
      }
      for (let field = 0; field < Spread.Width; field++) noise[field] += extent[field] / count;
    }
    writeNoise(noise, measurements.rows, z);
  }

  /** Every part of a measurement is linear, so the mean of like rows is the row of their mean. */
  private average(cloud: Report): void {
    const { sums } = this;
    const { scan, clouds } = this.tables;
    const { rows } = this.tables.measurements;
    const head = rowAt(clouds.first[cloud] * M.Width);
    const width = scan.hasAltitudes ? M.LocalWidth : M.Height;
    const at = rowAt(cloud * Cloud.Width);
    let count = 0;
    let alike = 0;
    let x = 0;
    let y = 0;
    let xx = 0;
    let xy = 0;
    let yy = 0;
    sums.fill(0);
    for (let point = clouds.first[cloud]; point !== Slot.None; point = clouds.next[point]) {
      const z = rowAt(point * M.Width);
      const dx = rows[z + M.IndexX] - rows[head + M.IndexX];
      const dy = rows[z + M.IndexY] - rows[head + M.IndexY];
      count++;
      x += dx;
      y += dy;
      xx += dx * dx;
      xy += dx * dy;
      yy += dy * dy;
      if (
        rows[z + M.State] !== rows[head + M.State] ||
        rows[z + M.Velocity + Block.Rank] !== rows[head + M.Velocity + Block.Rank]
      )
        continue;
      alike++;
      for (let field = 0; field < width; field++)
        sums[field] += rows[z + field] - rows[head + field];
    }
    const to = rowAt(cloud * M.Width);
    copyRow(rows, head, rows, to, M.Width);
    for (let field = 0; field < width; field++) rows[to + field] += sums[field] / alike;
    rows[to + M.IndexX] += x / count;
    rows[to + M.IndexY] += y / count;
    const freedom = Math.max(count - 1, 1);
    clouds.rows[at + Cloud.XX] = (xx - (x * x) / count) / freedom;
    clouds.rows[at + Cloud.XY] = (xy - (x * y) / count) / freedom;
    clouds.rows[at + Cloud.YY] = (yy - (y * y) / count) / freedom;
    clouds.rows[at + Cloud.Count] = count;
  }

  /**
   * What shows of a half-hidden target may lie anywhere in its outline. So the measurement moves towards
   * the predicted centre by up to half of what is missing, and says little in that direction.
   */
  private allowForHiding(cloud: Report, track: Track): void {
    const { predicted, extent, noise } = this;
    const { scan, clouds, outlines } = this.tables;
    const { rows } = this.tables.measurements;
    const at = rowAt(cloud * Cloud.Width);
    const z = rowAt(cloud * M.Width);
    const record = scan.at[cloud];
    this.neighbours.centre(track, predicted);
    const dx = predicted[Square.X] - rows[z + M.IndexX];
    const dy = predicted[Square.Y] - rows[z + M.IndexY];
    const distance = Math.sqrt(dx * dx + dy * dy);
    const x = dx / distance;
    const y = dy / distance;
    let whole = outlines.rows[track * Outline.Width + Outline.Length];
    let seen = scan.records[record + Field.Length];
    let isShort = seen < (1 - Short.Share) * whole;
    if (Number.isNaN(seen)) {
      const freedom = clouds.rows[at + Cloud.Count] - 1;
      const { axis } = this;
      axis[Spread.XX] = x * x;
      axis[Spread.XY] = 2 * x * y;
      axis[Spread.YY] = y * y;
      let blur = 0;
      let known = 0;
      let shown = 0;
      for (let field = 0; field < Spread.Width; field++) {
        blur += axis[field] * noise[field];
        known += axis[field] * extent[field];
        shown += axis[field] * clouds.rows[at + field];
      }
      // An outline beyond the usual may have been of two targets, which have parted.
      const most = outlines.isStated(track)
        ? Number.POSITIVE_INFINITY
        : (scan.sensor.extent / Ellipse.Sigmas) ** 2;
      const variance = Math.min(known, most);
      whole = Ellipse.Sigmas * Math.sqrt(variance);
      seen = Ellipse.Sigmas * Math.sqrt(Math.max(shown, 0));
      isShort =
        Math.sqrt((shown + blur) / (variance + blur)) <
        1 - Short.Share - Short.Errors / Math.sqrt(2 * freedom);
    }
    if (!isShort || !(distance > 0)) return;
    const slack = (whole - seen) / 2;
    const shift = Math.min(slack, distance);
    clouds.rows[at + Cloud.IsPartial] = 1;
    rows[z + M.Position + Block.X] += shift * x;
    rows[z + M.Position + Block.Y] += shift * y;
    rows[z + M.IndexX] += shift * x;
    rows[z + M.IndexY] += shift * y;
    noise[Spread.XX] += (slack * slack * x * x) / 3;
    noise[Spread.XY] += (slack * slack * x * y) / 3;
    noise[Spread.YY] += (slack * slack * y * y) / 3;
  }
}
