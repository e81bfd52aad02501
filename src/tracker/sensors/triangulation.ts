import { MEAN_RADIUS } from "../../model/geodesy.js";
import { ReportField as Field } from "../../model/records.js";
import { Cutoff } from "../limits.js";
import { Earth, moveMeasurement, Place, setPlace, turnVector } from "../models/earth.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Measurement as M } from "../tables/measurements.js";
import type { Report } from "../tables/rows.js";
import { Seed } from "../tables/tracks.js";
import { Coverage } from "./coverage.js";
import { liftLine, Line as Sighted } from "./lines.js";
import type { Crossings } from "./model.js";

const enum Line {
  Sensor,
  Time,
  X,
  Y,
  East,
  North,
  Variance,
  /** The altitude of its site, the tangent of its elevation or NaN, and that one's variance. */
  Altitude,
  Slope,
  SlopeVariance,
  Width,
}

const enum Triangulated {
  /** The unexplained bearings that are remembered, and the most crossings that one of them makes. */
  Lines = 64,
  Crossings = 16,
}

/** Two lines fix a point if the sine of their angle passes this, and this many of their errors. */
const enum Least {
  Sine = 0.1,
  Errors = 3,
  /** Another sensor is out of the count after this many of its periods. */
  SilentLooks = 10,
}

/** Remembers the latest bearings that no track explains, and finds where a new one crosses them. */
export class Triangulation implements Crossings {
  readonly seeds = new Float64Array(Triangulated.Crossings * Seed.Width);
  private readonly lines = new Float64Array(Triangulated.Lines * Line.Width).fill(Number.NaN);
  private newest = 0;
  private readonly earth: Earth;
  private readonly coverage: Coverage;
  private readonly place = new Float64Array(Place.Width);
  /** The other line, in the frame of the new one's site. */
  private readonly other = new Float64Array(Line.Width);

  constructor(private readonly tables: ReadOnlyTables) {
    this.earth = new Earth(tables);
    this.coverage = new Coverage(tables);
  }

  /** Writes a seed for each of a bearing's crossings, and returns how many. */
  cross(report: Report): number {
    const { lines, seeds } = this;
    const { scan, measurements, parameters, world } = this.tables;
    const z = report * M.Width;
    const isLone = this.isLoneAndMoving(report);
    const before = ((this.newest + Triangulated.Lines - 1) % Triangulated.Lines) * Line.Width;
    // A lone sensor needs a long baseline, so it keeps its lines further apart in time.
    if (
      !isLone ||
      !(lines[this.newest * Line.Width + Line.Time] - lines[before + Line.Time] < world.time / 2)
    )
      this.newest = (this.newest + 1) % Triangulated.Lines;
    const line = this.newest * Line.Width;
    lines[line + Line.Sensor] = scan.sensor.index;
    lines[line + Line.Time] = measurements.rows[z + M.Time];
    lines[line + Line.X] = scan.records[scan.at[report] + Field.SiteX];
    lines[line + Line.Y] = scan.records[scan.at[report] + Field.SiteY];
    lines[line + Line.East] = measurements.rows[z + M.IndexX];
    lines[line + Line.North] = measurements.rows[z + M.IndexY];
    lines[line + Line.Variance] = measurements.rows[z + M.Major];
    const slope = measurements.rows[z + Sighted.Slope];
    lines[line + Line.Altitude] = scan.records[scan.at[report] + Field.Altitude];
    lines[line + Line.Slope] = slope;
    lines[line + Line.SlopeVariance] = ((1 + slope * slope) * scan.sensor.sigmaElevation) ** 2;
    if (isLone && !Number.isNaN(slope)) return this.guessRange(line, report);
    let count = 0;
    for (
      let other = 0;
      other < lines.length && count < Triangulated.Crossings;
      other += Line.Width
    ) {
      const mayCross = isLone
        ? count === 0 && lines[other + Line.Sensor] === scan.sensor.index
        : this.isRecent(line, other);
      if (mayCross && this.intersect(report, other, count * Seed.Width)) count++;
    }
    for (let seed = 0; seed < count * Seed.Width; seed += Seed.Width) {
      // Of the crossings with one other sensor's lines, all but one are ghosts.
      let rivals = 0;
      for (let each = 0; each < count * Seed.Width; each += Seed.Width)
        if (seeds[each + Seed.Partner] === seeds[seed + Seed.Partner]) rivals++;
      seeds[seed + Seed.Existence] = parameters.crossingExistence;
      seeds[seed + Seed.Genuine] = 1 / rivals ** 4;
    }
    return count;
  }

  /** Whether only its own motion can give a bearing its range. */
  private isLoneAndMoving(report: Report): boolean {
    const { scan, sensors, world } = this.tables;
    const record = scan.at[report];
    const last = this.newest * Line.Width;
    const travel =
      Math.abs(scan.records[record + Field.SiteX] - this.lines[last + Line.X]) +
      Math.abs(scan.records[record + Field.SiteY] - this.lines[last + Line.Y]);
    const isMoving =
      this.lines[last + Line.Sensor] === scan.sensor.index &&
      travel > world.crawlSpeed * (scan.end - this.lines[last + Line.Time]);
    let others = 0;
    for (let each = 0; each < sensors.count; each++) {
      const { lastHeard, period } = sensors.list[each];
      if (each !== scan.sensor.index && scan.end - lastHeard < Least.SilentLooks * period) others++;
    }
    return others === 0 && isMoving;
  }

  /** Writes one seed along a line, at a range that may be anything up to the size of the area. */
  private guessRange(line: number, report: Report): number {
    const { lines, seeds } = this;
    const { scan, world, measurements } = this.tables;
    const range = Math.sqrt(world.area) / 4;
    const along = 4 / (range * range);
    const across = 1 / (range * range * lines[line + Line.Variance]);
    const east = lines[line + Line.East];
    const north = lines[line + Line.North];
    seeds[M.Time] = lines[line + Line.Time];
    seeds[M.Position + Block.XX] = along * east * east + across * north * north;
    seeds[M.Position + Block.XY] = (along - across) * east * north;
    seeds[M.Position + Block.YY] = along * north * north + across * east * east;
    seeds[M.RestOdds] = seeds[Seed.Genuine] = 1;
    seeds[Seed.Partner] = scan.sensor.index;
    seeds[Seed.Existence] = measurements.rows[report * M.Width + M.NewShare];
    this.plant(report, range, 0);
    return 1;
  }

  /** Puts a seed on the newest line, at a range from its site, and leaves `place` there. */
  private plant(report: Report, range: number, seed: number): void {
    const { lines, seeds, place } = this;
    const line = this.newest * Line.Width;
    seeds[seed + M.State] = this.tables.measurements.rows[report * M.Width + M.State];
    seeds[seed + M.Position + Block.X] = seeds[seed + M.Position + Block.Y] = 0;
    liftLine(
      this.tables,
      report,
      range,
      Number.NaN,
      lines[line + Line.East],
      lines[line + Line.North],
      seeds,
      seed,
    );
    setPlace(place, lines, line + Line.East);
    place[Place.X] *= range;
    place[Place.Y] *= range;
    this.earth.outOfSite(lines, line + Line.X, place);
    moveMeasurement(seeds, seed, place);
  }

  private isRecent(line: number, other: number): boolean {
    const { lines } = this;
    const { scan, sensors } = this.tables;
    const sensor = sensors.list[lines[other + Line.Sensor] | 0];
    return (
      sensor !== scan.sensor &&
      Math.abs(lines[line + Line.Time] - lines[other + Line.Time]) < sensor.period
    );
  }

  /** Writes the point where two lines cross as a seed's measurement, if they fix one. */
  private intersect(report: Report, from: number, seed: number): boolean {
    const a = this.newest * Line.Width;
    const { lines, other: b, place, seeds } = this;
    const { scan, sensors, world } = this.tables;
    setPlace(place, lines, from + Line.X);
    this.earth.intoSite(lines, a + Line.X, place);
    b[Line.East] = lines[from + Line.East];
    b[Line.North] = lines[from + Line.North];
    turnVector(b, Line.East, place);
    const dx = place[Place.X];
    const dy = place[Place.Y];
    const sine = lines[a + Line.East] * b[Line.North] - lines[a + Line.North] * b[Line.East];
    const rangeA = (dx * b[Line.North] - dy * b[Line.East]) / sine;
    const rangeB = (dx * lines[a + Line.North] - dy * lines[a + Line.East]) / sine;
    // A sensor's own lines cross on a target only if that is at rest.
    const speed = lines[from + Line.Sensor] === scan.sensor.index ? 0 : world.maxSpeed;
    const moved = speed * Math.abs(lines[a + Line.Time] - lines[from + Line.Time]);
    const least = Math.max(
      Least.Sine,
      Least.Errors * Math.sqrt(lines[a + Line.Variance] + lines[from + Line.Variance]),
    );
    // Two sensors on one moving platform have a baseline only by the time between them.
    const hasBaseline = dx * dx + dy * dy > 4 * moved * moved;
    if (!(hasBaseline && Math.abs(sine) > least && rangeA > 0 && rangeB > 0)) return false;

    // Each line gives information across itself.
    const byA = 1 / (rangeA * rangeA * lines[a + Line.Variance]);
    const byB = 1 / (rangeB * rangeB * lines[from + Line.Variance] + (moved * moved) / 4);
    const gap =
      lines[a + Line.Altitude] +
      rangeA * lines[a + Line.Slope] -
      lines[from + Line.Altitude] -
      rangeB * lines[from + Line.Slope];
    const slopes = lines[a + Line.Slope] ** 2 + lines[from + Line.Slope] ** 2;
    const variance =
      rangeA * rangeA * lines[a + Line.SlopeVariance] +
      rangeB * rangeB * lines[from + Line.SlopeVariance] +
      (slopes * (1 / byA + 1 / byB)) / (sine * sine) +
      (moved * moved) / 4 +
      ((rangeA * rangeA - rangeB * rangeB) / (2 * MEAN_RADIUS)) ** 2;
    // Lines that pass above one another are of two targets.
    if (gap * gap > Cutoff.Gate * variance) return false;
    const z = seed + M.Position;
    seeds[seed + M.Time] = lines[a + Line.Time];
    seeds[z + Block.XX] = byA * lines[a + Line.North] ** 2 + byB * b[Line.North] ** 2;
    seeds[z + Block.XY] =
      -byA * lines[a + Line.East] * lines[a + Line.North] - byB * b[Line.East] * b[Line.North];
    seeds[z + Block.YY] = byA * lines[a + Line.East] ** 2 + byB * b[Line.East] ** 2;
    seeds[seed + M.RestOdds] = 1;
    seeds[seed + Seed.Partner] = lines[from + Line.Sensor];
    this.plant(report, rangeA, seed);
    return (
      this.coverage.includes(scan.sensor, place) &&
      this.coverage.includes(sensors.list[lines[from + Line.Sensor] | 0], place)
    );
  }
}
