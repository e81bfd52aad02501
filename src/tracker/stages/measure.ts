import { ReportField as Field } from "../../model/records.js";
import { Cutoff } from "../limits.js";
import { ClutterCell, clutterCellOf } from "../models/maps.js";
import type { SensorModels } from "../sensors/index.js";
import type { Framing } from "../sensors/model.js";
import { hashCell, hashKey } from "../tables/buckets.js";
import { Cloud } from "../tables/clouds.js";
import { Square } from "../tables/grid.js";
import type { Writing } from "../tables/index.js";
import { Measurement as M } from "../tables/measurements.js";
import { type Report, rowAt, Slot } from "../tables/rows.js";

const enum Index {
  /** Reports with this many times the mean variance are kept out of it. */
  Wide = 16,
  /** The side of a cell, in the radii of typical gates. */
  Cell = 3,
}

/** No detector is surer than this. */
const enum Doubt {
  Least = 0.001,
}

/** A neighbourhood reaches at least this many steps between looks, and this many errors. */
const enum Reach {
  Least = 10,
}

/** Turns reports into measurements, sets each against the intensity of false and new ones, and indexes them. */
export class Measure {
  /** What the clutter map adds for the report in hand. NaN keeps the field a double in V8. */
  private patch = Number.NaN;
  private readonly cell = new Float64Array(Square.Width);

  constructor(
    private readonly tables: Writing<"measurements">,
    private readonly models: SensorModels,
  ) {}

  convert(): void {
    const { scan, measurements } = this.tables;
    const { geometry, detection } = this.models.current;
    for (let report = 0 as Report; report < scan.count; report++) {
      geometry.convert(
        scan.sensor,
        scan.records,
        scan.at[report],
        measurements.rows,
        report * M.Width,
      );
      if (detection.dependsOnMotion)
        measurements.rows[report * M.Width + M.RestOdds] = Cutoff.Odds ** 2;
    }
  }

  run(): void {
    const { scan, measurements } = this.tables;
    measurements.hasScores = scan.hasConfidences || scan.sensor.hasClouds;
    const { framing } = this.models.current;
    framing?.measure();
    this.divideByIntensity();
    if (measurements.hasScores) this.weighScores();
    this.index();
    if (framing !== undefined) this.silenceRepeats(framing);
    if (scan.hasIdentities) this.indexIdentities();
    if (scan.hasClasses) this.countClasses();
  }

  /** A repeat neither starts a track nor feeds one. */
  private silenceRepeats(framing: Framing): void {
    const { scan } = this.tables;
    const { rows } = this.tables.measurements;
    for (let report = 0 as Report; report < scan.count; report++)
      if (framing.isRepeat(report))
        rows[report * M.Width + M.Peak] = rows[report * M.Width + M.NewShare] = 0;
  }

  /** Sets each report against the Poisson intensity of false and new ones, for each period and unit of the field. */
  private divideByIntensity(): void {
    const { scan, world, parameters, measurements, calibration } = this.tables;
    const { rows } = measurements;
    const { keys, counts, mask } = calibration.targets;
    const { period, pd, clutterPerScan, firstHeard, index } = scan.sensor;
    const { geometry, fixesPlace } = this.models.current;
    const field = geometry.field();
    const looks = Math.max(scan.start - firstHeard, 0) / period;
    // Unseen targets are those there from the start, which each look thins, and births.
    const unseen = (parameters.births + parameters.initialTargets * Math.exp(-pd * looks)) / field;
    const evenClutter = clutterPerScan / field;
    const radius = parameters.gatheringRadius * world.length;
    const gathering = Math.sqrt(period / world.time) / parameters.lifetime;
    const neighbourhood = 4 * radius * radius + (Reach.Least * world.maxSpeed * period) ** 2;
    const hasPatches = scan.end < calibration.clutterUntil[index];
    measurements.evenIntensity = evenClutter + unseen;
    measurements.gatheringIntensity = gathering / neighbourhood;
    let total = 0;
    let minor = Number.POSITIVE_INFINITY;
    for (let report = 0 as Report; report < scan.count; report++) {
      const z = rowAt(report * M.Width);
      const major = rows[z + M.Major];
      const cell = hashCell(
        Math.floor(rows[z + M.IndexX] / radius) | 0,
        Math.floor(rows[z + M.IndexY] / radius) | 0,
      );
      const neighbours = keys[cell & mask] === cell && fixesPlace ? counts[cell & mask] : 0;
      const newcomers =
        unseen + (neighbours * gathering) / (neighbourhood + Reach.Least * Reach.Least * major);
      let clutter = evenClutter * rows[z + M.Crowding] + parameters.strays * newcomers;
      if (hasPatches) {
        this.patch = 0;
        this.readClutterMap(z, ClutterCell.Fine);
        this.readClutterMap(z, ClutterCell.Coarse);
        clutter += this.patch;
      }
      if (scan.hasIdentities && !Number.isNaN(scan.records[scan.at[report] + Field.IdentityKey]))
        clutter *= parameters.falseIdentity;
      rows[z + M.Peak] /= clutter + newcomers;
      rows[z + M.NewShare] = newcomers / (clutter + newcomers);
      total += major;
      if (rows[z + M.Minor] < minor) minor = rows[z + M.Minor];
    }
    measurements.minor = minor;
    measurements.meanVariance = total / Math.max(scan.count, 1);
  }

  /** A detector's score says nothing either way from what is just enough to start a track up to even odds. So does a cloud's count, up to the usual. */
  private weighScores(): void {
    const { scan, measurements, clouds, parameters } = this.tables;
    const { rows } = measurements;
    const { minConfidence, hasClouds, points, minPoints } = scan.sensor;
    const enough = minConfidence > 0 ? minConfidence / (1 - minConfidence + Doubt.Least) : 1;
    for (let report = 0 as Report; report < scan.count; report++) {
      const z = rowAt(report * M.Width);
      const confidence = scan.records[scan.at[report] + Field.Confidence];
      const odds = (confidence + Doubt.Least) / (1 - confidence + Doubt.Least);
      const count = hasClouds ? clouds.rows[report * Cloud.Width + Cloud.Count] : Number.NaN;
      const score =
        (odds / Math.min(Math.max(odds, enough), Math.max(enough, 1)) || 1) *
        (count / Math.min(Math.max(count, minPoints), Math.max(minPoints, points)) || 1);
      const share = rows[z + M.NewShare];
      const truth = score ** parameters.confidencePower;
      const intensity = share + (1 - share) / truth;
      rows[z + M.Excuse] = 1 + parameters.leastScoreOdds / truth;
      rows[z + M.Score] = score;
      rows[z + M.Peak] /= intensity;
      rows[z + M.NewShare] = confidence < minConfidence ? 0 : share / intensity;
    }
  }

  /** Raises the patch's intensity to what a report's cell has significantly more than the even one. */
  private readClutterMap(z: number, side: ClutterCell): void {
    const { scan, parameters, measurements, calibration } = this.tables;
    const { sensor } = scan;
    const entry = calibration.clutter.find(
      clutterCellOf(sensor, side, measurements.rows, z + M.IndexX),
    );
    if (entry === Slot.None) return;
    const age = Math.max(scan.end - calibration.clutterTimes[entry], 0) / sensor.period;
    const count = calibration.clutter.counts[entry] * Math.exp(-age / parameters.clutterMemory);
    const length = side * sensor.grain;
    // A squall's plots have all come since it began. To other sensors, a sudden crowd is likelier to be real.
    const { clutterMemory } = parameters;
    const since = this.models.current.seesWeather
      ? calibration.clutterOnsets[entry]
      : sensor.firstHeard;
    const looks = 1 + Math.max(scan.end - since, 0) / sensor.period;
    const exposure =
      length *
      (this.models.current.fixesPlace ? length : 1) *
      clutterMemory *
      (1 - Math.exp(-looks / clutterMemory));
    const expected = measurements.evenIntensity * exposure;
    const surplus = count - expected - 3 * Math.sqrt(expected) - ClutterCell.LeastCount;
    this.patch = Math.max(this.patch, surplus / exposure);
  }

  private index(): void {
    const { scan, measurements, gates } = this.tables;
    const { rows, index } = measurements;
    const { records, sensor } = scan;
    const mean = measurements.meanVariance;
    const gate = (this.models.current.fixesPlace && gates.typicalSigma) || 0;
    this.cell[Square.HalfSide] = (Index.Cell / 2) * Math.sqrt(Cutoff.Gate * (mean + gate * gate));
    index.clear(scan.count, this.cell);
    let major = 0;
    measurements.wideCount = 0;
    for (let report = 0 as Report; report < scan.count; report++) {
      const z = rowAt(report * M.Width);
      if (rows[z + M.Major] > Index.Wide * mean) {
        measurements.wide[measurements.wideCount++] = report;
        continue;
      }
      if (rows[z + M.Major] > major) major = rows[z + M.Major];
      index.add(report, rows, z + M.IndexX);
    }
    const first = scan.at[0 as Report];
    measurements.major = major;
    measurements.travel =
      Math.abs(records[first + Field.SiteX] - sensor.siteX) +
      Math.abs(records[first + Field.SiteY] - sensor.siteY);
  }

  private indexIdentities(): void {
    const { scan, measurements } = this.tables;
    measurements.byIdentity.clear(scan.count);
    for (let report = 0 as Report; report < scan.count; report++) {
      const key = scan.at[report] + Field.IdentityKey;
      if (!Number.isNaN(scan.records[key]))
        measurements.byIdentity.add(hashKey(scan.records, key), report);
    }
  }

  private countClasses(): void {
    const { scan, measurements } = this.tables;
    for (let report = 0 as Report; report < scan.count; report++) {
      const label = scan.records[rowAt(scan.at[report]) + Field.Class];
      if (label >= measurements.classCount) measurements.classCount = (label | 0) + 1;
    }
  }
}
