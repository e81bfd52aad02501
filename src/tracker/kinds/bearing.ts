import { ReportField as Field } from "../../model/records.js";
import type { Contacts } from "../contacts.js";
import type { Scene } from "../scene.js";
import { Stage } from "../stages.js";
import { Grid } from "../tables/grid.js";
import { MAX_PAIRS_PER_TRACK } from "../tables/pairs.js";
import { Measurement as M, Scalar } from "../tables/scan.js";
import { NONE } from "../tables/slots.js";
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
      const at = scan.at[report];
      const z = report * M.Width;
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
    const { scan, tracks, pairs, filter } = this.scene;
    const { envelope } = filter;
    pairs.openTrack(track);
    if (!tracks.confirmed[track] && !tracks.bearingsOnly[track]) {
      pairs.evidence[track] = Number.NaN;
      return;
    }
    this.rank[track] = tracks.confirmed[track] ? TOP_RANK : this.countSensors(track);
    envelope.time = scan.end;
    envelope.surround(tracks.estimate[track]);
    const east = envelope.x - scan.sensor.siteX;
    const north = envelope.y - scan.sensor.siteY;
    const rangeSquared = east * east + north * north + 1e-9;
    const drift = this.travel + filter.model.maxSpeed * (scan.end - scan.start);
    const sigma = Math.sqrt(this.widest + (envelope.xx + envelope.yy) / rangeSquared);
    grid.x = Math.atan2(east, north);
    grid.halfWidth = GATE_SIGMAS * sigma + drift / Math.sqrt(rangeSquared);
    // A gate across south, where the angles wrap, is searched as the whole circle.
    if (Math.abs(grid.x) + grid.halfWidth > Math.PI) grid.halfWidth = TWO_PI;
    const candidates = grid.search(grid.halfWidth > Math.PI ? 16 * MAX_CANDIDATES : MAX_CANDIDATES);
    for (
      let i = 0;
      i < candidates && pairs.end[track] - pairs.first[track] < MAX_PAIRS_PER_TRACK;
      i++
    ) {
      this.pair(track, grid.found[i]);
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

  private pair(track: number, report: number): void {
    const { scan, tracks, pairs, filter } = this.scene;
    const { envelope } = filter;
    const { measurements, records, sensor } = scan;
    const z = report * M.Width;
    const dt = measurements[z + M.Time] - envelope.time;
    const east = envelope.x + dt * envelope.u - records[scan.at[report] + Field.SiteX];
    const north = envelope.y + dt * envelope.v - records[scan.at[report] + Field.SiteY];
    const turn =
      measurements[z + M.X] -
      (dt === 0 && this.travel === 0 ? this.grid.x : Math.atan2(east, north));
    const residual = turn - TWO_PI * Math.floor(turn / TWO_PI + 0.5);
    const across =
      north * north * envelope.xx - 2 * east * north * envelope.xy + east * east * envelope.yy;
    const s = measurements[z + M.XX] + across / (east * east + north * north + 1e-9) ** 2;
    if (residual * residual > GATE_SIGMAS ** 2 * s) return;
    const density = (sensor.clutterPerScan + 0.1) / TWO_PI;
    const ratio = Math.exp(-(residual * residual) / (2 * s)) / (Math.sqrt(TWO_PI * s) * density);
    pairs.ratio[pairs.add(track, report)] = ratio;
    const rank = this.rank[track];
    if (tracks.confirmed[track]) pairs.pressure[report] += sensor.pd * ratio;
    if (rank > this.topRank[report]) this.topCount[report] = 0;
    if (rank >= this.topRank[report]) {
      this.topRank[report] = rank;
      this.topCount[report]++;
    }
  }

  private weigh(track: number): void {
    const { scan, tracks, pairs, filter } = this.scene;
    const { pd } = scan.sensor;
    let best = NONE;
    let bestRatio = 0;
    let sum = 0;
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
      const report = pairs.report[pair];
      if (this.rank[track] < this.topRank[report]) continue;
      const rivals =
        pairs.pressure[report] - (tracks.confirmed[track] ? pd * pairs.ratio[pair] : 0);
      const ratio = pairs.ratio[pair] / Math.max(rivals, 1);
      sum += ratio;
      if (ratio > bestRatio) {
        best = pair;
        bestRatio = ratio;
      }
    }
    if (best === NONE) return;
    const report = pairs.report[best];
    const ownsIt = tracks.confirmed[track] ? (pd * pairs.ratio[best]) / pairs.pressure[report] : 1;
    const share = (ownsIt * pd * bestRatio) / (1 - pd + pd * sum);
    pairs.evidence[track] = share < MIN_SHARE ? Number.NaN : sum;
    if (share < MIN_SHARE) return;
    pairs.choose(track, best);
    this.linearise(track, report);
    filter.corrector.inflation = 1 / share;
    this.contacts.takeBearing(track, report);
    if (!tracks.confirmed[track]) this.clearGhost(track, report);
  }

  /** Near the track, a bearing measures the distance across the line of sight. */
  private linearise(track: number, report: number): void {
    const { scan, tracks, filter } = this.scene;
    const { envelope } = filter;
    const { measurements, records } = scan;
    const z = report * M.Width;
    const scalar = z + M.Scalars;
    envelope.time = measurements[z + M.Time];
    envelope.surround(tracks.estimate[track]);
    const east = envelope.x - records[scan.at[report] + Field.SiteX];
    const north = envelope.y - records[scan.at[report] + Field.SiteY];
    const range = Math.sqrt(east * east + north * north) + 1e-9;
    const turn = measurements[z + M.X] - Math.atan2(east, north);
    const residual = turn - TWO_PI * Math.floor(turn / TWO_PI + 0.5);
    measurements[scalar + Scalar.Hx] = north / range;
    measurements[scalar + Scalar.Hy] = -east / range;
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
