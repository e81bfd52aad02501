import { ReportField as Field } from "../../../model/records.js";
import { Blobs } from "../../models/blobs.js";
import { Spread } from "../../models/errors.js";
import { Neighbours } from "../../models/neighbours.js";
import { isLikePost, shapeFromStated } from "../../models/outline.js";
import { longestTarget } from "../../models/scenery.js";
import { major, makePositive } from "../../models/spread.js";
import type { SensorModels } from "../../sensors/index.js";
import { Belief } from "../../tables/beliefs.js";
import { Cloud } from "../../tables/clouds.js";
import { Square } from "../../tables/grid.js";
import type { Writing } from "../../tables/index.js";
import { Measurement as M } from "../../tables/measurements.js";
import { Ellipse, Outline, Stature } from "../../tables/outlines.js";
import { copyRow, type Report, rowAt, Slot, type Track } from "../../tables/rows.js";
import { Status } from "../../tables/tracks.js";
import { Statures } from "./statures.js";

/** A cloud of this many points, or more, is a whole look's worth of evidence for an outline. */
const enum Look {
  Points = 5,
}

/** A target has travelled once it is this far from where it was first sure. */
const enum Travel {
  Extents = 1.5,
}

/**
 * Learns each target's outline: the random matrix of Koch, "Bayesian approach to extended object and
 * cluster tracking using random matrices", with the noise taken off as Feldmann, Fränken and Koch do.
 */
export class Extent {
  private readonly statures: Statures;
  private readonly posts: Blobs;
  private readonly neighbours: Neighbours;
  private readonly square = new Float64Array(Square.Width);

  constructor(
    private readonly tables: Writing<"outlines">,
    private readonly models: SensorModels,
  ) {
    this.statures = new Statures(tables);
    this.posts = new Blobs(tables.tracks.capacity);
    this.neighbours = new Neighbours(tables);
  }

  run(): void {
    const { scan, clouds, pairs, assignment } = this.tables;
    const { sizer } = this.models.current;
    if (sizer !== undefined) this.statures.learn(sizer);
    if (!clouds.arePresent && !scan.hasOutlines) return;
    for (let i = 0; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      const pair = assignment.chosen[track];
      if (pair !== Slot.None && !assignment.isShared[track]) this.learn(track, pairs.report[pair]);
    }
    if (scan.sensor.hasClouds) this.findFences();
  }

  follow(): void {
    const { tracks, outlines } = this.tables;
    const { sizer } = this.models.current;
    const { rows } = outlines;
    for (let i = 0; i < tracks.closedCount; i++) {
      const heir = tracks.heir[i];
      const at = tracks.closed[i] * Outline.Width;
      if (heir !== Slot.None && (outlines.isStated(tracks.closed[i]) || !outlines.has(heir)))
        rows.copyWithin(heir * Outline.Width, at, at + Outline.Width);
    }
    for (let i = 0; i < tracks.openedCount; i++) {
      const track = tracks.opened[i];
      outlines.clear(track);
      if (sizer !== undefined) this.statures.noteError(sizer, track, tracks.openedBy[i]);
      this.learn(track, tracks.openedBy[i]);
    }
  }

  clearSensor(sensor: number): void {
    this.tables.outlines.usualStatures[sensor * Stature.Width + Stature.Variance] = 0;
  }

  private learn(track: Track, report: Report): void {
    const { scan, clouds, outlines, beliefs, parameters } = this.tables;
    if (scan.records[scan.at[report] + Field.Length] > 0) this.takeStated(track, report);
    else if (!clouds.arePresent || !scan.sensor.hasClouds) return;
    else if (!outlines.isStated(track)) this.takeCloud(track, report);
    const wait = beliefs.rows[track * Belief.Width + Belief.Wait] || 0;
    const until = scan.end + parameters.outlineMemory * Math.max(wait, scan.sensor.period);
    if (outlines.has(track) && until > outlines.until) outlines.until = until;
  }

  /** A transponder is taken at its word. A detector's sizes are averaged. */
  private takeStated(track: Track, report: Report): void {
    const { scan, outlines, parameters } = this.tables;
    const { rows } = outlines;
    const { records } = scan;
    const at = rowAt(track * Outline.Width);
    const record = scan.at[report];
    const isExact = !outlines.isStated(track) || !Number.isNaN(records[record + Field.IdentityKey]);
    const weight = this.weightOf(report);
    const step = isExact ? 1 : weight / (rows[at + Outline.Weight] + weight);
    for (let each = 0; each < 2; each++) {
      const size = records[record + Field.Length + each];
      const known = rows[at + Outline.Length + each];
      rows[at + Outline.Length + each] = known + step * (size - known) || size || known;
    }
    const heading = records[record + Field.Heading];
    if (!Number.isNaN(heading)) rows[at + Outline.Heading] = heading;
    rows[at + Outline.Weight] = Math.min(
      rows[at + Outline.Weight] + weight,
      parameters.outlineMemory,
    );
    shapeFromStated(rows, at);
  }

  private takeCloud(track: Track, cloud: Report): void {
    const { scan, clouds, outlines, parameters } = this.tables;
    const { rows } = outlines;
    const at = rowAt(track * Outline.Width);
    const from = rowAt(cloud * Cloud.Width);
    this.followTravel(track, cloud);
    const count = clouds.rows[from + Cloud.Count];
    rows[at + Outline.Points] += (count - rows[at + Outline.Points]) / Look.Points;
    rows[at + Outline.Points] ||= count;
    const weight = this.weightOf(cloud) * Math.min((count - 0.5) / Look.Points, 1);
    const step = weight / (rows[at + Outline.Weight] + weight);
    // Or an outline would go on growing round two targets that part.
    const most = clouds.rows[from + Cloud.IsBroken]
      ? Math.max(major(rows, at), (scan.sensor.extent / Ellipse.Sigmas) ** 2)
      : Number.POSITIVE_INFINITY;
    for (let field = 0; field < Spread.Width; field++)
      rows[at + field] += step * (clouds.rows[from + field] - rows[at + field]);
    makePositive(rows, at);
    const excess = major(rows, at) / most;
    for (let field = 0; excess > 1 && field < Spread.Width; field++) rows[at + field] /= excess;
    rows[at + Outline.Weight] = Math.min(
      rows[at + Outline.Weight] + weight,
      parameters.outlineMemory,
    );
  }

  /** A tentative track may hop from one piece of a wall to another, which is no travel. */
  private followTravel(track: Track, cloud: Report): void {
    const { scan, clouds, outlines, measurements, tracks } = this.tables;
    const { rows } = outlines;
    const home = track * Outline.Width + Outline.HomeX;
    const z = cloud * M.Width + M.IndexX;
    const isFirst = Number.isNaN(rows[track * Outline.Width + Outline.Points]);
    if (isFirst || tracks.status[track] === Status.Tentative)
      copyRow(measurements.rows, z, rows, home, 2);
    const x = measurements.rows[z] - rows[home];
    const y = measurements.rows[z + 1] - rows[home + 1];
    const size = Math.max(
      scan.sensor.extent ** 2,
      Ellipse.Sigmas ** 2 * major(rows, track * Outline.Width),
    );
    if (x * x + y * y > Travel.Extents ** 2 * size) rows[home] = Number.NaN;
    outlines.mayBeScenery[track] = outlines.hasTravelled(track)
      ? 0
      : clouds.rows[cloud * Cloud.Width + Cloud.MayBeScenery];
  }

  /** A radar sees a wall as a long row of weak echoes that stand still, with no room for a target between them. */
  private findFences(): void {
    const { posts, square } = this;
    const { scan, tracks, outlines, parameters } = this.tables;
    const { list, count } = tracks.slots;
    const { extent, gap } = scan.sensor;
    for (let i = 0; i < count; i++) {
      this.neighbours.centre(list[i], square);
      posts.places[2 * i] = isLikePost(this.tables, list[i]) ? square[Square.X] : Number.NaN;
      posts.places[2 * i + 1] = square[Square.Y];
    }
    posts.find(count, extent + gap);
    posts.longest = longestTarget(scan.sensor, parameters);
    for (let i = 0; i < count; i++)
      if (posts.of[i] !== Slot.None && posts.isLong(posts.of[i]))
        outlines.mayBeScenery[list[i]] = 1;
  }

  private weightOf(report: Report): number {
    const { clouds, parameters } = this.tables;
    return clouds.arePresent && clouds.rows[report * Cloud.Width + Cloud.IsPartial]
      ? parameters.partialWeight
      : 1;
  }
}
