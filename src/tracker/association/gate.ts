import { Gauge, Rung } from "../../model/gauges.js";
import { AFFINITY_ODDS, Affinity, type ContactKind } from "../kinds/kind.js";
import type { Identities } from "../lifecycle/identities.js";
import type { Scene } from "../scene.js";
import { Estimate, Scratch } from "../tables/estimates.js";
import { MAX_PAIRS_PER_TRACK } from "../tables/pairs.js";
import { Measurement as M } from "../tables/scan.js";
import { NONE } from "../tables/slots.js";
import { View } from "../tables/tracks.js";
import type { Branches } from "./branches.js";
import { GATE, type ReportIndex } from "./report-index.js";
import type { Window } from "./window.js";

/** The tracks share this many looks at reports in a scan, but each may have the least. */
const LOOKS_PER_SCAN = 1 << 19;
const MIN_LOOKS = 128;
/** A sensor that has lost sight of a target may find it again. */
export const MIN_VISIBILITY = 0.1;
/** A pair whose odds against a miss are below this is dropped. */
const MIN_ODDS = 0.02;
/** The least ratio of a report that has the track's identity and lies in its gate. */
const SAME_IDENTITY_RATIO = 1e3;

/** Pairs each track with the reports that it may have caused. */
export class Gate {
  /** The nearest reports of the estimate in hand. */
  private readonly nearest = new Int32Array(MAX_PAIRS_PER_TRACK);
  private readonly distances = new Float64Array(MAX_PAIRS_PER_TRACK);
  private readonly identity = new Int32Array(MAX_PAIRS_PER_TRACK);
  /** By report: its pair with the track in hand, if that is at or after the track's first. */
  private readonly pairOf: Int32Array;
  private looks = 0;

  constructor(
    private readonly scene: Scene,
    private readonly index: ReportIndex,
    private readonly identities: Identities,
    private readonly branches: Branches,
    private readonly window: Window,
  ) {
    this.pairOf = new Int32Array(scene.scan.capacity);
  }

  run(kind: ContactKind): void {
    const { scan, tracks, pairs, estimates, rung } = this.scene;
    const share = (LOOKS_PER_SCAN / Math.max(tracks.slots.count, 1)) | 0;
    this.looks = rung === Rung.Shedding ? MIN_LOOKS / 2 : Math.max(MIN_LOOKS, share);
    pairs.clear(scan.count);
    this.pairOf.fill(NONE, 0, scan.count);
    this.index.build();
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      const visibility = tracks.views[tracks.view(track, scan.sensor.index) + View.Visibility];
      pairs.openTrack(track);
      pairs.detection[track] = scan.sensor.pd * Math.max(visibility, MIN_VISIBILITY);
      if (!this.branches.hasRoom && this.window.depth[track] > 0) this.window.decide(track);
      this.branches.open(track);
      if (!kind.sees(track)) {
        pairs.evidence[track] = Number.NaN;
      } else if (scan.count > 0) {
        for (let row = tracks.estimate[track]; row !== NONE; row = estimates.next[row]) {
          this.pairUp(kind, track, row, this.findNearest(track, row));
        }
      }
    }
    this.index.adapt();
  }

  private findNearest(track: number, row: number): number {
    const { index, nearest, distances } = this;
    const { scan, filter, estimates } = this.scene;
    // The envelope is widest at the end of the scan that is farther from the estimate.
    const isLate = 2 * estimates.data[row * Estimate.Width + Estimate.Time] > scan.start + scan.end;
    filter.envelope.time = isLate ? scan.start : scan.end;
    filter.envelope.surround(row);
    const candidates = index.search(this.looks, GATE);
    if (candidates === this.looks) {
      this.scene.gauges[Gauge.CutOffGates]++;
      this.scene.stepDown(Rung.CutOff);
    }
    let count = 0;
    let farthest = 0;
    for (let i = 0; i < candidates; i++) {
      const report = index.found[i];
      index.measure(report);
      if (!(index.distance < GATE)) continue;
      const identity = this.identities.affinity(track, report);
      if (identity === Affinity.Forbidden) {
        if (index.distance < 9 && this.identities.isExpected(track, report))
          this.scene.pairs.fitsAnother[report] = 1;
        continue;
      }
      const distance = identity === Affinity.Same ? 0 : index.distance;
      const isFull = count === MAX_PAIRS_PER_TRACK;
      if (isFull && distance >= distances[farthest]) continue;
      const place = isFull ? farthest : count++;
      nearest[place] = report;
      distances[place] = distance;
      this.identity[place] = identity;
      if (count === MAX_PAIRS_PER_TRACK) farthest = this.farthest();
    }
    return count;
  }

  private farthest(): number {
    const { distances } = this;
    let farthest = 0;
    for (let i = 1; i < MAX_PAIRS_PER_TRACK; i++)
      if (distances[i] > distances[farthest]) farthest = i;
    return farthest;
  }

  private pairUp(kind: ContactKind, track: number, row: number, count: number): void {
    const { scan, pairs, filter, estimates } = this.scene;
    const { predictor } = filter;
    const detection = pairs.detection[track];
    const least = (MIN_ODDS * (1 - detection)) / detection;
    let forecast: number = Scratch.Forecast;
    for (let i = 0; i < count; i++) {
      const report = this.nearest[i];
      const time = scan.measurements[report * M.Width + M.Time];
      if (i === 0 || time !== predictor.time) {
        predictor.time = time;
        forecast = predictor.forecast(row);
      }
      filter.weigh(forecast, report);
      filter.ratio *= AFFINITY_ODDS[kind.affinity(track, report)] * AFFINITY_ODDS[this.identity[i]];
      if (this.identity[i] === Affinity.Same) filter.ratio += SAME_IDENTITY_RATIO;
      if (!(filter.ratio > least)) continue;
      let pair = this.pairOf[report];
      if (pair < pairs.first[track]) {
        if (pairs.end[track] - pairs.first[track] === MAX_PAIRS_PER_TRACK) continue;
        pair = this.pairOf[report] = pairs.add(track, report);
      }
      pairs.ratio[pair] += estimates.probability[row] * filter.ratio;
      this.branches.add(track, row, pair);
    }
  }
}
