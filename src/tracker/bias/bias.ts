import { gaugesLength, SensorGauge } from "../../model/gauges.js";
import type { ReportIndex } from "../association/report-index.js";
import type { Scene } from "../scene.js";
import { powerOfTwoAtLeast } from "../tables/buckets.js";
import { Estimate, Gaussian } from "../tables/estimates.js";
import { Measurement as M, Scalar } from "../tables/scan.js";
import { Slot } from "../tables/slots.js";
import { Offsets } from "./offsets.js";

/** The last position that a sampled track was given: a measurement's head, and where it came from. */
const enum Anchor {
  /** The head runs to the last of the offsets. */
  Sensor = 10,
  Number,
  /** The offsets that had been taken off it. */
  FirstOffset,
  SecondOffset,
  /** A fading count of the equations that the track has given. */
  Equations,
  Width,
}

/** At most this many tracks are sampled, and this many times a second for each sensor. */
const SAMPLED_TRACKS = 128;
const SAMPLES_PER_SECOND = 20;
/** An offset can put a target's report far outside its gate, so the search is this wide, squared. */
const WIDE_GATE = 64;
const CLEAR_LEAD = 20;
/**
 * Two sensors see different parts of one hull, and no number of reports averages that away. So a
 * track gives only so many equations in the time that it takes to turn or move on.
 */
const EQUATIONS_PER_TRACK = 20;
const ASPECT_SECONDS = 120;
/** Where only some tracks are sampled, others take their place this often. */
const TURN_SECONDS = 2;
const MAX_CANDIDATES = 64;

/**
 * Learns sensors' constant offsets from two sensors' raw reports of one target. It does not use the
 * tracks' positions, which the offsets pull along, nor need association to succeed.
 */
export class Bias {
  private readonly offsets: Offsets;
  private readonly anchors: Float64Array;
  /** By sensor: the time from which it may be sampled again. */
  private readonly readyAt: Float64Array;
  private readonly isWanted: boolean;

  constructor(
    private readonly scene: Scene,
    private readonly index: ReportIndex,
  ) {
    this.isWanted = scene.profile.estimateBias;
    this.offsets = new Offsets(scene.sensors);
    this.anchors = new Float64Array(scene.tracks.capacity * Anchor.Width);
    this.readyAt = new Float64Array(scene.sensors.list.length).fill(Number.NEGATIVE_INFINITY);
  }

  /** Samples a scan of contacts, once it is associated. */
  sampleContacts(): void {
    const { scan, tracks, pairs } = this.scene;
    if (!this.isPossible()) return;
    // With strides that are powers of two, a slow sensor's tracks include a fast one's.
    const wanted = Math.min(4 * SAMPLES_PER_SECOND * scan.sensor.period, SAMPLED_TRACKS);
    const stride = powerOfTwoAtLeast(1 + ((tracks.slots.count / (wanted + 1)) | 0));
    const isReady = scan.end >= this.readyAt[scan.sensor.index];
    const first = Math.floor(scan.end / TURN_SECONDS) & (stride - 1);
    for (let i = first; i < tracks.slots.count; i += stride) {
      const track = tracks.slots.list[i];
      if (!tracks.published[track]) continue;
      if (isReady && this.aim(track)) this.compareNearest(track);
      if (pairs.chosen[track] !== Slot.None) this.anchor(track, pairs.report[pairs.chosen[track]]);
    }
  }

  /** Samples a bearing that is clearly one track's, and has been linearised about it. */
  sampleBearing(track: number, report: number): void {
    const { scan } = this.scene;
    if (!this.isPossible() || scan.end < this.readyAt[scan.sensor.index] || !this.aim(track))
      return;
    this.compare(track, report, 0);
  }

  /** Moves each sensor's offsets toward the estimate, slowly enough for its own tracks to follow. */
  apply(): void {
    const { sensors, gauges } = this.scene;
    this.offsets.solve();
    for (let index = 0; index < sensors.count; index++) {
      const sensor = sensors.list[index];
      const { bias, measuresFromSite } = sensor;
      const at =
        gaugesLength(index) + (measuresFromSite ? SensorGauge.BiasRange : SensorGauge.BiasX);
      for (let which = 0; which < 2; which++) {
        const fromSite = which === 0 ? sensor.sigmaRange : sensor.sigmaAzimuth;
        const most =
          (measuresFromSite ? fromSite : sensor.sigmaPosition) / Math.max(sensor.period, 1);
        const gap = this.offsets.estimate[2 * index + which] - bias[which];
        bias[which] += Math.max(-most, Math.min(gap, most)) || 0;
        gauges[at + which] = bias[which];
      }
    }
  }

  private isPossible(): boolean {
    return this.isWanted && this.scene.sensors.count > 1;
  }

  private anchor(track: number, report: number): void {
    const { anchors } = this;
    const { scan, tracks } = this.scene;
    const at = track * Anchor.Width;
    const elapsed = scan.measurements[report * M.Width + M.Time] - anchors[at + M.Time];
    anchors[at + Anchor.Equations] /= 1 + Math.abs(elapsed) / ASPECT_SECONDS;
    for (let field = 0; field < Anchor.Sensor; field++)
      anchors[at + field] = scan.measurements[report * M.Width + field];
    anchors[at + Anchor.Sensor] = scan.sensor.index;
    if (anchors[at + Anchor.Number] !== tracks.number[track]) anchors[at + Anchor.Equations] = 0;
    anchors[at + Anchor.Number] = tracks.number[track];
    anchors[at + Anchor.FirstOffset] = scan.sensor.bias[0];
    anchors[at + Anchor.SecondOffset] = scan.sensor.bias[1];
  }

  /** Puts the envelope where another sensor's last report says that the target is now, if it can. */
  private aim(track: number): boolean {
    const { anchors } = this;
    const { scan, tracks, filter, estimates } = this.scene;
    const { envelope } = filter;
    const at = track * Anchor.Width;
    if (
      anchors[at + Anchor.Number] !== tracks.number[track] ||
      anchors[at + Anchor.Sensor] === scan.sensor.index ||
      anchors[at + Anchor.Equations] > EQUATIONS_PER_TRACK
    )
      return false;
    const turn = tracks.estimate[track] * Estimate.Width + Estimate.Turn;
    const dt = scan.end - anchors[at + M.Time];
    const velocityVariance =
      (estimates.data[turn + Gaussian.UU] + estimates.data[turn + Gaussian.VV]) / 2;
    const motion = dt * dt * (velocityVariance + (filter.model.manoeuvreNoise * Math.abs(dt)) / 3);
    envelope.time = scan.end;
    this.scene.pool.surround(track);
    envelope.x = anchors[at + M.X] + dt * envelope.u;
    envelope.y = anchors[at + M.Y] + dt * envelope.v;
    envelope.xx = anchors[at + M.XX] + motion;
    envelope.xy = anchors[at + M.XY];
    envelope.yy = anchors[at + M.YY] + motion;
    return motion < 4 * (anchors[at + M.XX] + anchors[at + M.YY]);
  }

  private compareNearest(track: number): void {
    const { index } = this;
    const { pairs } = this.scene;
    const { envelope } = this.scene.filter;
    let nearest: number = Slot.None;
    let least = WIDE_GATE;
    let second = Number.POSITIVE_INFINITY;
    for (let i = index.search(MAX_CANDIDATES, WIDE_GATE) - 1; i >= 0; i--) {
      envelope.measure(index.found[i]);
      if (envelope.distance >= WIDE_GATE) continue;
      if (nearest !== Slot.None) second = Math.min(second, Math.max(least, envelope.distance));
      if (envelope.distance >= least) continue;
      nearest = index.found[i];
      least = envelope.distance;
    }
    if (nearest === Slot.None) return;
    if (second < (pairs.owner[nearest] === track ? least + CLEAR_LEAD : WIDE_GATE)) return;
    this.scene.scan.describe(nearest);
    this.compare(track, nearest, 0);
    this.compare(track, nearest, 1);
  }

  /** Adds the equation of one scalar of a report against the envelope that `aim` has set. */
  private compare(track: number, report: number, scalar: number): void {
    const { anchors, offsets } = this;
    const { envelope } = this.scene.filter;
    const { coefficients, estimate } = offsets;
    const { measurements, sensor, end } = this.scene.scan;
    const z = report * M.Width;
    const at = track * Anchor.Width;
    const other = anchors[at + Anchor.Sensor] | 0;
    const row = z + M.Scalars + scalar * Scalar.Width;
    const east = measurements[row + Scalar.East];
    const north = measurements[row + Scalar.North];
    const dt = measurements[z + M.Time] - envelope.time;
    const spread =
      east * east * envelope.xx + 2 * east * north * envelope.xy + north * north * envelope.yy;
    let value =
      measurements[row + Scalar.Value] -
      east * (envelope.x + dt * envelope.u) -
      north * (envelope.y + dt * envelope.v);
    let expected = 0;
    for (let which = 0; which < 2; which++) {
      const field = M.FirstOffsetX + 2 * which;
      const own = east * measurements[z + field] + north * measurements[z + field + 1];
      const others = -(east * anchors[at + field] + north * anchors[at + field + 1]);
      coefficients[which] = own;
      coefficients[2 + which] = others;
      value += own * sensor.bias[which] + others * anchors[at + Anchor.FirstOffset + which];
      expected += own * estimate[2 * sensor.index + which] + others * estimate[2 * other + which];
    }
    offsets.value = value;
    // Student's weights: two reports of different targets count for little.
    offsets.weight =
      1 / (measurements[row + Scalar.Variance] + spread + (value - expected) ** 2 / 8);
    anchors[at + Anchor.Equations]++;
    offsets.add(sensor.index, other);
    this.readyAt[sensor.index] =
      Math.max(this.readyAt[sensor.index], end - 1) + 0.5 / SAMPLES_PER_SECOND;
  }
}
