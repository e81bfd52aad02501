import { CLUSTER_SIZE_BINS, Gauge } from "../../model/gauges.js";
import type { Scene } from "../scene.js";
import { NONE } from "../tables/slots.js";

const BINS = 32;
const binOf = (size: number): number => 32 - Math.clz32(size - 1);

/** Groups tracks that gate the same reports. Union-find with path halving. */
export class Clusters {
  /** The gated tracks, cluster by cluster, small clusters first: they are solved before time runs out. */
  readonly members: Int32Array;
  readonly start: Int32Array;
  count = 0;
  /** The clusters before this one have a single track. */
  firstContested = 0;
  private readonly parent: Int32Array;
  /** By root: the cluster's size, and then where its next member goes. */
  private readonly cursor: Int32Array;
  private readonly firstTrack: Int32Array;
  private readonly roots: Int32Array;
  private readonly binEnd = new Int32Array(BINS + 1);

  constructor(private readonly scene: Scene) {
    const { capacity } = scene.tracks;
    this.members = new Int32Array(capacity);
    this.start = new Int32Array(capacity + 1);
    this.parent = new Int32Array(capacity);
    this.cursor = new Int32Array(capacity);
    this.roots = new Int32Array(capacity);
    this.firstTrack = new Int32Array(scene.scan.capacity);
  }

  find(): void {
    this.joinRivals();
    this.sortRoots();
    this.listMembers();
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
    const { parent, cursor, firstTrack } = this;
    const { pairs, scan } = this.scene;
    firstTrack.fill(NONE, 0, scan.count);
    for (let i = 0; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      let own = track;
      parent[track] = track;
      cursor[track] = 1;
      for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
        const report = pairs.report[pair];
        if (firstTrack[report] === NONE) firstTrack[report] = track;
        const other = this.root(firstTrack[report]);
        if (other === own) continue;
        const small = cursor[own] <= cursor[other] ? own : other;
        own = own + other - small;
        parent[small] = own;
        cursor[own] += cursor[small];
      }
    }
  }

  private sortRoots(): void {
    const { parent, cursor, binEnd } = this;
    const { pairs, gauges } = this.scene;
    binEnd.fill(0);
    for (let i = 0; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      if (parent[track] === track) binEnd[binOf(cursor[track]) + 1]++;
    }
    for (let bin = 0; bin < BINS; bin++) {
      gauges[Gauge.ClusterSizes + Math.min(bin, CLUSTER_SIZE_BINS - 1)] += binEnd[bin + 1];
      binEnd[bin + 1] += binEnd[bin];
    }
    this.firstContested = binEnd[1];
    this.count = binEnd[BINS];
    for (let i = 0; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      if (parent[track] === track) this.roots[binEnd[binOf(cursor[track])]++] = track;
    }
  }

  private listMembers(): void {
    const { cursor, start } = this;
    const { pairs, gauges } = this.scene;
    let largest = 0;
    for (let cluster = 0; cluster < this.count; cluster++) {
      const root = this.roots[cluster];
      largest = Math.max(largest, cursor[root]);
      start[cluster + 1] = start[cluster] + cursor[root];
      cursor[root] = start[cluster];
    }
    for (let i = 0; i < pairs.gatedCount; i++)
      this.members[cursor[this.root(pairs.gated[i])]++] = pairs.gated[i];
    gauges[Gauge.Clusters] += this.count;
    gauges[Gauge.ClusteredTracks] += pairs.gatedCount;
    gauges[Gauge.LargestCluster] = Math.max(gauges[Gauge.LargestCluster], largest);
  }
}
