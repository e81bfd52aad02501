import { Gauge, Rung } from "../../model/gauges.js";
import { Affinity, type ContactKind } from "../kinds/kind.js";
import type { Identities } from "../lifecycle/identities.js";
import type { Scene } from "../scene.js";
import { Estimate } from "../tables/estimates.js";
import { Gating } from "../tables/pairs.js";
import { Slot } from "../tables/slots.js";
import { View } from "../tables/tracks.js";
import type { Branches } from "./branches.js";
import type { ReportIndex } from "./report-index.js";
import { SharpGate } from "./sharp-gate.js";
import type { Window } from "./window.js";

/** The tracks share this many looks at reports in a scan, but each may have the least. */
const LOOKS_PER_SCAN = 1 << 19;
const MIN_LOOKS = 128;
/** In a crowd, what lies at the edge of a gate is another target's. */
const CROWDED_RADIUS = 16;
/** A track that is tentative or lost has a wide gate, and only its nearest reports matter. */
const MAX_UNPUBLISHED_PAIRS = 4;
/** A sensor that has lost sight of a target may find it again. */
export const MIN_VISIBILITY = 0.1;
/** A pair whose odds against a miss are below this is dropped. */
const MIN_ODDS = 0.02;

/** Pairs each track with the reports that it may have caused. */
export class Gate {
  private readonly distances = new Float64Array(Gating.MaxPairs);
  /** By report: its pair with the track in hand, if that is at or after the track's first. */
  private readonly pairOf: Int32Array;
  private readonly sharpGate: SharpGate;
  private looks = 0;
  private radius: number = Gating.Radius;

  constructor(
    private readonly scene: Scene,
    private readonly index: ReportIndex,
    private readonly identities: Identities,
    private readonly branches: Branches,
    private readonly window: Window,
  ) {
    this.pairOf = new Int32Array(scene.scan.capacity);
    this.sharpGate = new SharpGate(scene, index.found, identities);
  }

  run(kind: ContactKind): void {
    const { branches, window } = this;
    const { scan, tracks, pairs, pool, rung } = this.scene;
    const { seesGroups } = kind;
    const share = (LOOKS_PER_SCAN / Math.max(tracks.slots.count, 1)) | 0;
    this.looks = rung === Rung.Shedding ? MIN_LOOKS / 2 : Math.max(MIN_LOOKS, share);
    this.radius = scan.sensor.isCrowded ? CROWDED_RADIUS : Gating.Radius;
    pairs.clear(scan.count);
    this.pairOf.fill(Slot.None, 0, scan.count);
    this.index.build();
    this.scene.filter.classes.prepare();
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      const visibility = tracks.views[tracks.view(track, scan.sensor.index) + View.Visibility];
      pairs.openTrack(track);
      const detection = scan.sensor.pd * Math.max(visibility, MIN_VISIBILITY);
      pairs.detection[track] = detection;
      pairs.leastRatio = MIN_ODDS / detection - MIN_ODDS;
      pairs.missRatio[track] = 1 / (tracks.existence[track] * detection) - 1;
      const isSeen = Number.isNaN(tracks.count[track]) !== seesGroups;
      if (!isSeen) pairs.evidence[track] = Number.NaN;
      const mayPair = isSeen && scan.count > 0;
      const isPooled = mayPair && (pool.holds(track) || pool.open(track));
      if (window.depth[track] > 0 && (isPooled || !branches.hasRoom)) window.decide(track);
      if (isPooled) this.sharpGate.pair(track, this.findCandidates(track));
      else this.pairPaths(track, mayPair);
    }
    this.index.adapt();
  }

  private pairPaths(track: number, mayPair: boolean): void {
    const { tracks, estimates } = this.scene;
    this.branches.open(track);
    if (!mayPair) return;
    for (let row = tracks.estimate[track]; row !== Slot.None; row = estimates.next[row]) {
      this.pairEstimate(track, row);
    }
  }

  private pairEstimate(track: number, row: number): void {
    const { scan, pairs, filter, estimates } = this.scene;
    const { envelope } = filter;
    // The envelope is widest at the end of the scan that is farther from the estimate.
    const isLate = 2 * estimates.data[row * Estimate.Width + Estimate.Time] > scan.start + scan.end;
    envelope.time = isLate ? scan.start : scan.end;
    envelope.surround(row);
    filter.forgetForecast();
    const count = this.findCandidates(track);
    for (let i = 0; i < count; i++) {
      const report = this.index.found[i];
      envelope.measure(report);
      if (!(envelope.distance < this.radius)) continue;
      filter.weigh(row, report);
      if (scan.hasLabels) this.identities.weigh(track, report);
      if (!(filter.ratio > pairs.leastRatio)) continue;
      let pair = this.pairOf[report];
      if (pair < pairs.first[track]) {
        if (pairs.end[track] - pairs.first[track] === Gating.MaxPairs) continue;
        pair = this.pairOf[report] = pairs.add(track, report);
        pairs.ratio[pair] = 0;
      }
      pairs.ratio[pair] += estimates.probability[row] * filter.ratio;
      this.branches.add(track, row, pair);
    }
  }

  /** Lists in the index's `found` no more reports than a track may pair with. Returns how many. */
  private findCandidates(track: number): number {
    const count = this.index.search(this.looks, this.radius);
    const most = this.scene.tracks.published[track] ? Gating.MaxPairs : MAX_UNPUBLISHED_PAIRS;
    return count <= most ? count : this.keepNearest(track, count, most);
  }

  private keepNearest(track: number, candidates: number, most: number): number {
    const { distances } = this;
    const { found } = this.index;
    const { envelope } = this.scene.filter;
    if (candidates === this.looks) {
      this.scene.gauges[Gauge.CutOffGates]++;
      this.scene.stepDown(Rung.CutOff);
    }
    let count = 0;
    let farthest = 0;
    for (let i = 0; i < candidates; i++) {
      const report = found[i];
      envelope.measure(report);
      if (!(envelope.distance < this.radius)) continue;
      const isOwn = this.identities.affinity(track, report) === Affinity.Same;
      const distance = isOwn ? 0 : envelope.distance;
      const isFull = count === most;
      if (isFull && distance >= distances[farthest]) continue;
      const place = isFull ? farthest : count++;
      found[place] = report;
      distances[place] = distance;
      if (count < most) continue;
      for (let kept = 0; kept < count; kept++) {
        if (distances[kept] > distances[farthest]) farthest = kept;
      }
    }
    return count;
  }
}
