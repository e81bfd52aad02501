import { ReportField as Field } from "../../model/records.js";
import type { Contacts } from "../contacts.js";
import type { Scene } from "../scene.js";
import { Stage } from "../stages.js";
import { Grid } from "../tables/grid.js";
import { Gating } from "../tables/pairs.js";
import { rowAt } from "../tables/rows.js";
import { Measurement as M, Scalar } from "../tables/scan.js";
import { Slot } from "../tables/slots.js";
import { View } from "../tables/tracks.js";
import { Crossings } from "./crossings.js";
import type { ReportKind } from "./kind.js";

const TWO_PI = 2 * Math.PI;
const GATE_SIGMAS = 3.5;
const MAX_CANDIDATES = 64;
/** A bearing updates a track only if they are at least this likely to belong together. */
const MIN_SHARE = 0.6;
/** The rank of a track that is known to be no ghost. */
const TOP_RANK = 64;
/** A track with less than this share of a bearing's variance has nothing to learn from it. */
const NEGLIGIBLE = 0.01;
const EXPLAINED_ODDS = 1e3;

/**
 * A line of bearing. One line passes near many tracks, and matching them one to one would sort the
 * noise onto them and drag them apart. So a bearing is used only where it is clearly one track's.
 *
 * A track that only bearings have fed may be a ghost, where two other targets' lines cross. Its rank
 * is the number of sensors that see it. It cannot use a bearing that a higher rank explains, and is
 * confirmed once two sensors have bearings that nothing of its own rank explains either.
 */
export class BearingKind implements ReportKind {
  private readonly grid: Grid;
  private readonly crossings: Crossings;
  /** By track: its rank, and a bit for each sensor whose last bearing was its alone. */
  private readonly rank: Int32Array;
  private readonly clearSensors: Int32Array;
  /** By report: the highest rank that gates it, and how many tracks of that rank do. */
  private readonly topRank: Int32Array;
  private readonly topCount: Int32Array;
  /** The widest variance in the scan, and how far its site moved. */
  private widest = Number.NaN;
  private travel = Number.NaN;
  /** For the track in hand: the variance of its azimuth, and half the width of its gate. */
  private trackVariance = Number.NaN;
  private halfGate = Number.NaN;

  constructor(
    private readonly scene: Scene,
    private readonly contacts: Contacts,
  ) {
    this.grid = new Grid(scene.scan.capacity);
    this.crossings = new Crossings(scene, contacts.births);
    this.rank = new Int32Array(scene.tracks.capacity);
    this.clearSensors = new Int32Array(scene.tracks.capacity);
    this.topRank = new Int32Array(scene.scan.capacity);
    this.topCount = new Int32Array(scene.scan.capacity);
  }

  fuse(): void {
    const { scene } = this;
    const { tracks, pairs, scan } = scene;
    scene.enter(Stage.Gate);
    this.index();
    for (let i = 0; i < tracks.slots.count; i++) this.gate(tracks.slots.list[i]);
    scene.enter(Stage.Update);
    for (let i = 0; i < pairs.gatedCount; i++) this.weigh(pairs.gated[i]);
    scene.enter(Stage.Lifecycle);
    this.contacts.look();
    for (let report = 0; report < scan.count; report++) {
      if (this.topCount[report] === 0) this.crossings.cross(report);
    }
  }

  /** Keeps each bearing in its measurement's X, from −π to π, and its variance in XX. */
  private index(): void {
    const { grid } = this;
    const { scan, pairs } = this.scene;
    const { records, measurements, sensor } = scan;
    sensor.measuresFromSite = true;
    pairs.clear(scan.count);
    grid.clear(scan.count);
    grid.cellSize = 2 * GATE_SIGMAS * sensor.sigmaAzimuth;
    grid.y = grid.halfHeight = this.widest = this.travel = 0;
    for (let report = 0; report < scan.count; report++) {
      const at = rowAt(scan.at[report]);
      const z = rowAt(report * M.Width);
      const azimuth = records[at + Field.Azimuth] - sensor.bias[1];
      const variance =
        records[at + Field.CovXX] > 0 ? records[at + Field.CovXX] : sensor.sigmaAzimuth ** 2;
      const moved =
        Math.abs(records[at + Field.SiteX] - sensor.siteX) +
        Math.abs(records[at + Field.SiteY] - sensor.siteY);
      measurements[z + M.Time] = records[at + Field.Time];
      measurements[z + M.X] = grid.x = azimuth - TWO_PI * Math.floor(azimuth / TWO_PI + 0.5);
      measurements[z + M.XX] = variance;
      this.widest = Math.max(this.widest, variance);
      this.travel = Math.max(this.travel, moved);
      this.topRank[report] = this.topCount[report] = 0;
      grid.add(report);
    }
  }

  private gate(track: number): void {
    const { grid } = this;
    const { scan, tracks, pairs, filter, pool } = this.scene;
    const { envelope } = filter;
    pairs.openTrack(track);
    if (!tracks.confirmed[track] && !tracks.bearingsOnly[track]) {
      pairs.evidence[track] = Number.NaN;
      return;
    }
    this.rank[track] = tracks.confirmed[track] ? TOP_RANK : this.countSensors(track);
    envelope.time = scan.end;

    pool.surround(track);
    const east = envelope.x - scan.sensor.siteX;
    const north = envelope.y - scan.sensor.siteY;
    const rangeSquared = east * east + north * north + 1e-9;
    const drift = this.travel + filter.model.maxSpeed * (scan.end - scan.start);
    const across =
      north * north * envelope.xx - 2 * east * north * envelope.xy + east * east * envelope.yy;
    this.trackVariance = across / (rangeSquared * rangeSquared);
    const sigma = Math.sqrt(this.widest + this.trackVariance);
    grid.x = Math.atan2(east, north);
    grid.halfWidth = this.halfGate = GATE_SIGMAS * sigma + drift / Math.sqrt(rangeSquared);
    // A gate across south, where the angles wrap, is searched as the whole circle.
    if (Math.abs(grid.x) + grid.halfWidth > Math.PI) grid.halfWidth = TWO_PI;
    const candidates = grid.search(grid.halfWidth > Math.PI ? 16 * MAX_CANDIDATES : MAX_CANDIDATES);
    const isSharp = tracks.pooled[track] && this.trackVariance < NEGLIGIBLE * this.widest;
    if (isSharp && tracks.confirmed[track]) this.explain(track, candidates);
    else this.pair(track, candidates);
  }

  /** A track that the bearings could not sharpen only keeps those in its gate from other tracks. */
  private explain(track: number, candidates: number): void {
    const { grid, topRank, topCount } = this;
    const { measurements } = this.scene.scan;
    const { pairs } = this.scene;
    pairs.evidence[track] = Number.NaN;
    for (let i = 0; i < candidates; i++) {
      const report = grid.found[i];
      if (topRank[report] === TOP_RANK) continue;
      const turn = Math.abs(measurements[report * M.Width + M.X] - grid.x);
      if (turn > this.halfGate && TWO_PI - turn > this.halfGate) continue;
      topRank[report] = TOP_RANK;
      topCount[report] = 1;
      pairs.pressure[report] += EXPLAINED_ODDS;
    }
  }

  private countSensors(track: number): number {
    const { scan, tracks, sensors } = this.scene;
    let count = 0;
    for (let sensor = 0; sensor < sensors.count; sensor++) {
      const lastHit = tracks.views[tracks.view(track, sensor) + View.LastHit];
      if (scan.end - lastHit < 3.5 * sensors.list[sensor].period) count++;
    }
    return count;
  }

  private pair(track: number, candidates: number): void {
    const { grid, topRank, topCount } = this;
    const { scan, tracks, pairs } = this.scene;
    const { measurements, sensor } = scan;
    const rank = this.rank[track];
    const claim = tracks.confirmed[track] ? sensor.pd : 0;
    const density = (sensor.clutterPerScan + 0.1) / TWO_PI;
    const isOneLook = scan.start === scan.end && this.travel === 0;
    const last = pairs.count + Gating.MaxPairs;
    for (let i = 0; i < candidates && pairs.count < last; i++) {
      const report = grid.found[i];
      if (!isOneLook) this.sight(report);
      const turn = measurements[report * M.Width + M.X] - grid.x;
      const residual = turn - TWO_PI * Math.floor(turn / TWO_PI + 0.5);
      const s = measurements[report * M.Width + M.XX] + this.trackVariance;
      if (residual * residual > GATE_SIGMAS * GATE_SIGMAS * s) continue;
      const ratio = Math.exp(-(residual * residual) / (2 * s)) / (Math.sqrt(TWO_PI * s) * density);
      pairs.ratio[pairs.add(track, report)] = ratio;
      pairs.pressure[report] += claim * ratio;
      const top = topRank[report];
      if (rank < top) continue;
      topRank[report] = rank;
      topCount[report] = rank === top ? topCount[report] + 1 : 1;
    }
  }

  /** Sets the grid's `x` to the envelope's azimuth at a report's own time, from its own site. */
  private sight(report: number): void {
    const { scan, filter } = this.scene;
    const { envelope } = filter;
    const dt = scan.measurements[report * M.Width + M.Time] - envelope.time;
    const east = envelope.x + dt * envelope.u - scan.records[scan.at[report] + Field.SiteX];
    const north = envelope.y + dt * envelope.v - scan.records[scan.at[report] + Field.SiteY];
    this.grid.x = Math.atan2(east, north);
  }

  private weigh(track: number): void {
    const { scan, tracks, pairs, filter } = this.scene;
    const { pd } = scan.sensor;
    let best: number = Slot.None;
    let bestRatio = 0;
    let sum = 0;
    const rank = this.rank[track];
    const claim = tracks.confirmed[track] ? pd : 0;
    const end = pairs.end[track];
    for (let pair = pairs.first[track]; pair < end; pair++) {
      const report = pairs.report[pair];
      if (rank < this.topRank[report]) continue;
      const own = pairs.ratio[pair];
      const ratio = own / Math.max(pairs.pressure[report] - claim * own, 1);
      sum += ratio;
      if (ratio > bestRatio) {
        best = pair;
        bestRatio = ratio;
      }
    }
    if (best === Slot.None) return;
    const report = pairs.report[best];
    const ownsIt = tracks.confirmed[track] ? (pd * pairs.ratio[best]) / pairs.pressure[report] : 1;
    const share = (ownsIt * pd * bestRatio) / (1 - pd + pd * sum);
    pairs.evidence[track] = share < MIN_SHARE ? Number.NaN : sum;
    if (share < MIN_SHARE) return;
    pairs.choose(track, best);
    if (tracks.pooled[track]) this.scene.pool.close(track);
    this.linearise(track, report);
    this.contacts.bias.sampleBearing(track, report);
    filter.corrector.inflation = 1 / share;
    this.contacts.takeBearing(track, report);
    if (!tracks.confirmed[track]) this.clearGhost(track, report);
  }

  /** Near the track, a bearing measures the distance across the line of sight. */
  private linearise(track: number, report: number): void {
    const { scan, pool, filter } = this.scene;
    const { envelope } = filter;
    const { measurements, records } = scan;
    const z = rowAt(report * M.Width);
    const scalar = z + M.Scalars;
    envelope.time = measurements[z + M.Time];
    pool.surround(track);
    const east = envelope.x - records[scan.at[report] + Field.SiteX];
    const north = envelope.y - records[scan.at[report] + Field.SiteY];
    const range = Math.sqrt(east * east + north * north) + 1e-9;
    const turn = measurements[z + M.X] - Math.atan2(east, north);
    const residual = turn - TWO_PI * Math.floor(turn / TWO_PI + 0.5);
    measurements[scalar + Scalar.East] = north / range;
    measurements[scalar + Scalar.North] = -east / range;
    measurements[scalar + Scalar.Value] =
      (north * envelope.x - east * envelope.y) / range + range * residual;
    measurements[scalar + Scalar.Variance] =
      (range * range + envelope.xx + envelope.yy) * measurements[z + M.XX];
    measurements[z + M.ScalarCount] = 1;
    measurements[z + M.FirstOffsetX] = measurements[z + M.FirstOffsetY] = 0;
    measurements[z + M.SecondOffsetX] = north;
    measurements[z + M.SecondOffsetY] = -east;
  }

  private clearGhost(track: number, report: number): void {
    const { scan, tracks } = this.scene;
    const bit = 1 << (scan.sensor.index % 30);
    const before = tracks.hits[track] <= 3 ? 0 : this.clearSensors[track];
    const clear = this.topCount[report] === 1 ? before | bit : before & ~bit;
    this.clearSensors[track] = clear;
    tracks.doubted[track] = (clear & (clear - 1)) === 0 ? 1 : 0;
  }
}
