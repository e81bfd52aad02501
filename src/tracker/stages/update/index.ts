import { ReportField } from "../../../model/records.js";
import { Cutoff, Limit } from "../../limits.js";
import { Classes } from "../../models/classes.js";
import { beginCompression, compress, expand, Share } from "../../models/compression.js";
import { Spread } from "../../models/errors.js";
import { EvidenceMaker } from "../../models/evidence.js";
import { Evidence, Filter, takeAtItsWord } from "../../models/filter.js";
import { Frames } from "../../models/frames.js";
import { addVelocityCost, blurPosition, blurVelocity } from "../../models/kinematics.js";
import { Noise } from "../../models/noise.js";
import { fillsOutline } from "../../models/outline.js";
import { findUnseenOffset } from "../../models/unseen-offset.js";
import type { SensorModels } from "../../sensors/index.js";
import { Reshaping } from "../../sensors/model.js";
import { Compressed, Estimate } from "../../tables/estimates.js";
import type { Writing } from "../../tables/index.js";
import { Measurement as M } from "../../tables/measurements.js";
import { Fit } from "../../tables/pairs.js";
import { copyRow, type Pair, type Report, rowAt, Slot, type Track } from "../../tables/rows.js";
import { Seed } from "../../tables/tracks.js";
import { inheritLabels, takeLabels } from "./labels.js";
import { RoutineUpdate } from "./routine.js";

/** Filters each track's hypotheses with their reports. It is the only writer of estimates. */
export class Update {
  private readonly filter: Filter;
  private readonly classes: Classes;
  private readonly maker: EvidenceMaker;
  private readonly noise: Noise;
  private readonly frames: Frames;
  private readonly routine: RoutineUpdate;
  /** Of the chosen report, and of any other. */
  private readonly chosen = new Float64Array(Evidence.Width);
  private readonly other = new Float64Array(Evidence.Width);
  private readonly children = new Int32Array(Limit.HypothesesPerTrack);
  private readonly shares = new Float64Array(Share.Width);
  private readonly blur = new Float64Array(Reshaping.Width);
  private readonly misfit = new Float64Array(1);

  constructor(
    private readonly tables: Writing<"estimates" | "sources">,
    private readonly models: SensorModels,
  ) {
    this.filter = new Filter(tables);
    this.classes = new Classes(tables);
    this.maker = new EvidenceMaker(tables, models);
    this.noise = new Noise(tables, models);
    this.frames = new Frames(tables);
    this.routine = new RoutineUpdate(tables);
  }

  run(): void {
    const { routine } = this;
    const { pairs } = this.tables;
    const left = pairs.routineCount > 0 ? routine.run() : 0;
    for (let i = 0; i < left; i++) this.update(routine.left[i], true);
    for (let i = pairs.routineCount; i < pairs.gatedCount; i++) this.update(pairs.gated[i], false);
    if (!this.models.current.detection.dependsOnMotion) return;
    for (let i = 0; i < pairs.generalCount; i++) this.miss(pairs.general[i]);
  }

  /** Frees the estimates of the tracks just closed, and starts those of the tracks just opened. */
  follow(): void {
    const { tables, other } = this;
    const { tracks, estimates, sources, sensors } = tables;
    for (let i = 0; i < tracks.closedCount; i++) {
      const heir = tracks.heir[i];
      if (heir !== Slot.None) inheritLabels(tables, heir, tracks.closed[i]);
      estimates.trim(tracks.closed[i], 0);
    }
    for (let i = 0; i < tracks.openedCount; i++) {
      const track = tracks.opened[i];
      estimates.open(track);
      sources.open(track, sensors.count);
      const at = estimates.at(track, 0);
      copyRow(tracks.seeds, i * Seed.Width, other, 0, M.LocalWidth);
      takeAtItsWord(other);
      this.frames.begin(track, other, M.Position);
      this.filter.start(estimates.rows, at, other);
      this.updateClasses(at, tracks.openedBy[i]);
      takeLabels(tables, track, tracks.openedBy[i]);
    }
  }

  /** Gives the tracks that there are a blank row for a new sensor. */
  clearSensor(sensor: number): void {
    const { tracks, sources } = this.tables;
    sources.jitter[sensor] = Number.NaN;
    for (let i = 0; i < tracks.slots.count; i++) sources.clear(tracks.slots.list[i], sensor);
  }

  private update(track: Track, isRoutine: boolean): void {
    const { assignment, hypotheses, estimates } = this.tables;
    const pair = assignment.chosen[track];
    const isBranching =
      hypotheses.hasBranched[track] === 1 &&
      (hypotheses.count[track] > 1 || hypotheses.parent[hypotheses.of(track)] > 0);
    if (pair !== Slot.None) this.prepare(track, pair, isRoutine);
    if (isBranching) {
      this.branch(track);
    } else {
      if (estimates.held[track] > 1) estimates.trim(track, 1);
      if (pair !== Slot.None) this.updateAlone(track, pair);
    }
  }

  /** Makes the evidence of the chosen report, and learns from it what its source is like. */
  private prepare(track: Track, pair: Pair, isRoutine: boolean): void {
    const { maker, chosen, blur, tables } = this;
    const { pairs, assignment, hypotheses } = tables;
    maker.take(track, pair, chosen);
    if (!isRoutine && this.models.current.fixesPlace && findUnseenOffset(tables, track, blur))
      blurPosition(tables, track, blur);
    const { framing } = this.models.current;
    if (framing !== undefined) {
      framing.begin(track);
      framing.reshape(pairs.report[pair], blur);
      blurPosition(tables, track, blur);
    }
    // The first outline moves a ship's place from its antenna to its centre.
    const length = tables.scan.records[tables.scan.at[pairs.report[pair]] + ReportField.Length];
    if (length > 0 && !tables.outlines.isStated(track)) {
      blur[Spread.XX] = blur[Spread.YY] = (length / 2) ** 2;
      blur[Spread.XY] = 0;
      blurPosition(tables, track, blur);
    }
    if (fillsOutline(tables, track, pairs.report[pair])) this.allowForTurn(track, pair);
    if (assignment.isShared[track]) {
      maker.share(track, chosen);
      return;
    }
    if (!isRoutine) this.noise.discount(track, chosen);
    maker.doubt(track, chosen);
    if (pairs.end[track] - pairs.first[track] > 1) maker.blend(track, chosen);
    if (!isRoutine) this.noise.learnScale(track, pair, chosen);
    takeLabels(tables, track, pairs.report[pair]);
    // A miss that is likely enough has a hypothesis of its own, and an identity is taken for good.
    if (hypotheses.count[track] > 1 || tables.scan.hasIdentities) chosen[Evidence.Trust] = 1;
  }

  /** The mean of many points is never wild, so if it misfits badly, its target has turned. */
  private allowForTurn(track: Track, pair: Pair): void {
    const { tables, misfit } = this;
    misfit[0] = tables.pairs.fits[pair * Fit.Width + Fit.Nis];
    addVelocityCost(tables, track, tables.pairs.report[pair], misfit);
    if (2 * misfit[0] > Cutoff.Gate) blurVelocity(tables, track);
  }

  /** A look that finds nothing is either bad luck, or a sign of motion that the sensor cannot see. */
  private miss(track: Track): void {
    const { other } = this;
    const { estimates, assignment, gates, scan } = this.tables;
    if (assignment.chosen[track] !== Slot.None) return;
    const since = scan.end - estimates.rows[estimates.at(track, 0) + Estimate.Time];
    if (since < (scan.isWhole ? Cutoff.ScanSpan : 2 - Cutoff.ScanSpan) * scan.sensor.period) return;
    this.decompress(track);
    const discernible = gates.discernible[track];
    this.models.current.detection.measureBlindness(track, other);
    takeAtItsWord(other);
    other[Evidence.Trust] = (1 - discernible) / (1 - scan.sensor.pd * discernible);
    for (let each = 0; each < estimates.held[track]; each++)
      this.filter.update(estimates.rows, estimates.at(track, each), other);
    estimates.touch(track);
  }

  private updateAlone(track: Track, pair: Pair): void {
    const { chosen, shares } = this;
    const { estimates, gates, pairs, assignment, world, parameters } = this.tables;
    const { compressed } = estimates;
    const row = rowAt(track * Compressed.Width);
    const at = estimates.at(track, 0);
    const time = chosen[M.Time];
    const isOpen = compressed[row + Compressed.Count] > 0;
    const since = isOpen ? compressed[row + Compressed.Time] : estimates.rows[at + Estimate.Time];
    if (gates.isSharp[track] && time > since - world.compressionSpan / 2) {
      if (time >= compressed[row + Compressed.Due]) this.decompress(track);
      if (compressed[row + Compressed.Count] === 0)
        beginCompression(this.tables, track, compressed);
      shares[Share.Trust] =
        chosen[Evidence.Trust] * pairs.fits[rowAt(pair * Fit.Width) + Fit.Weight];
      shares[Share.Position] = 1 / chosen[Evidence.PositionScale];
      shares[Share.Velocity] = 1 / chosen[Evidence.VelocityScale];
      compress(compressed, row, chosen, 0, shares, parameters);
    } else {
      if (time >= since) this.decompress(track);
      this.filter.update(estimates.rows, at, chosen);
      estimates.touch(track);
    }
    if (!assignment.isShared[track]) this.updateClasses(at, pairs.report[pair]);
  }

  /** Replaces a track's estimates with those of its new hypotheses. */
  private branch(track: Track): void {
    const { children, chosen, other } = this;
    const { estimates, hypotheses, assignment, pairs } = this.tables;
    const { rows, slots } = estimates;
    const first = hypotheses.of(track);
    const count = hypotheses.count[track];
    this.decompress(track);
    for (let each = 0; each < count; each++) {
      const parent = estimates.at(track, hypotheses.parent[first + each]);
      const pair = hypotheses.pair[first + each];
      const at = slots.next * Estimate.Width;
      children[each] = slots.next;
      slots.take();
      rows.copyWithin(at, parent, parent + Estimate.Width);
      if (pair === Slot.None) continue;
      if (pair !== assignment.chosen[track]) this.maker.take(track, pair, other);
      this.filter.update(rows, at, pair === assignment.chosen[track] ? chosen : other);
      this.updateClasses(at, pairs.report[pair]);
    }
    estimates.trim(track, 0);
    for (let each = 0; each < count; each++) estimates.slot[first + each] = children[each];
    estimates.held[track] = count;
    estimates.touch(track);
  }

  /** Comes once no stage needs the scan's gates, which are in the tracks' old frames. */
  recentre(): void {
    const { pairs, world } = this.tables;
    if (world.curvature === 0) return;
    for (let i = 0; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      if (!this.frames.isFar(track)) continue;
      this.decompress(track);
      this.frames.recentre(track);
    }
  }

  private updateClasses(at: number, report: Report): void {
    const { scan, estimates } = this.tables;
    if (scan.hasClasses) this.classes.update(estimates.rows, at, report);
  }

  private decompress(track: Track): void {
    const { estimates } = this.tables;
    const row = track * Compressed.Width;
    if (estimates.compressed[row + Compressed.Count] === 0) return;
    expand(estimates.compressed, row, this.other);
    estimates.compressed[row + Compressed.Count] = 0;
    this.filter.update(estimates.rows, estimates.at(track, 0), this.other);
    estimates.touch(track);
  }
}
