import { CLUSTER_SIZE_BINS, Gauge } from "../../model/gauges.js";
import type { Scene } from "../scene.js";
import { Slot } from "../tables/slots.js";

const BINS = 32;
/** A report this much likelier from the track than from elsewhere beats any miss. */
const CLEAR_RATIO = 1e3;
const binOf = (size: number): number => 32 - Math.clz32(size - 1);

/** Groups tracks that gate the same reports. Union-find with path halving. */
export class Clusters {
  /** The gated tracks, cluster by cluster, small clusters first: they are solved before time runs out. */
  readonly members: Int32Array;
  readonly start: Int32Array;
  /** By cluster, but for the plain ones: how many reports it has. */
  readonly reportCount: Int32Array;
  count = 0; /** The first so many clusters are settled as they are found. */
  plainCount = 0;
  /** The clusters before this one have a single track. */
  firstContested = 0;
  /** The tracks of the other clusters. */
  private readonly others: Int32Array;
  private otherCount = 0;
  private readonly parent: Int32Array;
  /** By root: the cluster's size, and then where its next member goes. */
  private readonly cursor: Int32Array;
  /** By root: how many reports it has. */
  private readonly reports: Int32Array;
  private readonly lastRival: Int32Array;
  private readonly roots: Int32Array;
  private readonly binEnd = new Int32Array(BINS + 1);

  constructor(private readonly scene: Scene) {
    const { capacity } = scene.tracks;
    this.members = new Int32Array(capacity);
    this.start = new Int32Array(capacity + 1);
    this.others = new Int32Array(capacity);
    this.parent = new Int32Array(capacity);
    this.cursor = new Int32Array(capacity);
    this.reportCount = new Int32Array(capacity);
    this.reports = new Int32Array(capacity);
    this.roots = new Int32Array(capacity);
    this.lastRival = new Int32Array(scene.scan.capacity);
  }

  find(): void {
    this.settlePlain();
    this.joinRivals();
    this.sortRoots();
    this.listMembers();
  }

  /** At full load, most clusters are one sharp track and one report that is clearly its own. */
  private settlePlain(): void {
    const { pairs, tracks } = this.scene;
    let plain = 0;
    let others = 0;
    for (let i = 0; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      const pair = pairs.first[track];
      const ratio = pairs.ratio[pair];
      const isAlone = pairs.end[track] === pair + 1 && pairs.suitors[pairs.report[pair]] === 1;
      if (isAlone && ratio > CLEAR_RATIO && tracks.confirmed[track] && tracks.pooled[track]) {
        pairs.choose(track, pair);
        pairs.evidence[track] = ratio;
        tracks.difficulty[track] = 1;
        this.members[plain++] = track;
        this.start[plain] = plain;
      } else {
        this.others[others++] = track;
      }
    }
    this.plainCount = plain;
    this.otherCount = others;
  }

  private root(track: number): number {
    const { parent } = this;
    let node = track;
    while (parent[node] !== node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }

  private joinRivals(): void {
    const { parent, cursor, reports, lastRival } = this;
    const { pairs, scan } = this.scene;
    lastRival.fill(Slot.None, 0, scan.count);
    for (let i = 0; i < this.otherCount; i++) {
      const track = this.others[i];
      const end = pairs.end[track];
      let own = track;
      let newReports = 0;
      parent[track] = track;
      cursor[track] = 1;
      reports[track] = 0;
      for (let pair = pairs.first[track]; pair < end; pair++) {
        const report = pairs.report[pair];
        const rival = lastRival[report];
        if (rival === Slot.None) newReports++;
        else if (rival !== own) own = this.join(own, this.root(rival));
        lastRival[report] = own;
      }
      reports[own] += newReports;
    }
  }

  /** Joins two roots, and returns the one that is left. */
  private join(own: number, other: number): number {
    if (own === other) return own;
    const { cursor, reports } = this;
    const small = cursor[own] <= cursor[other] ? own : other;
    const large = own + other - small;
    this.parent[small] = large;
    cursor[large] += cursor[small];
    reports[large] += reports[small];
    return large;
  }

  private sortRoots(): void {
    const { parent, cursor, binEnd } = this;
    const { gauges } = this.scene;
    binEnd.fill(0);
    binEnd[1] = this.plainCount;
    for (let i = 0; i < this.otherCount; i++) {
      const track = this.others[i];
      if (parent[track] === track) binEnd[binOf(cursor[track]) + 1]++;
    }
    for (let bin = 0; bin < BINS; bin++) {
      gauges[Gauge.ClusterSizes + Math.min(bin, CLUSTER_SIZE_BINS - 1)] += binEnd[bin + 1];
      binEnd[bin + 1] += binEnd[bin];
    }
    binEnd[0] = this.plainCount;
    this.firstContested = binEnd[1];
    this.count = binEnd[BINS];
    for (let i = 0; i < this.otherCount; i++) {
      const track = this.others[i];
      if (parent[track] === track) this.roots[binEnd[binOf(cursor[track])]++] = track;
    }
  }

  private listMembers(): void {
    const { cursor, start } = this;
    const { pairs, gauges } = this.scene;
    let largest = Math.min(this.count, 1);
    for (let cluster = this.plainCount; cluster < this.count; cluster++) {
      const root = this.roots[cluster];
      largest = Math.max(largest, cursor[root]);
      start[cluster + 1] = start[cluster] + cursor[root];
      cursor[root] = start[cluster];
      this.reportCount[cluster] = this.reports[root];
    }
    for (let i = 0; i < this.otherCount; i++)
      this.members[cursor[this.root(this.others[i])]++] = this.others[i];
    gauges[Gauge.Clusters] += this.count;
    gauges[Gauge.ClusteredTracks] += pairs.gatedCount;
    gauges[Gauge.LargestCluster] = Math.max(gauges[Gauge.LargestCluster], largest);
  }
}
