import { CLUSTER_SIZE_BINS, Gauge } from "../../model/gauges.js";
import type { Writing } from "../tables/index.js";
import {
  type Column,
  integers,
  type Optional,
  type Report,
  Slot,
  type Track,
} from "../tables/rows.js";

const enum Bin {
  Count = 32,
}

const binOf = (size: number): number => 32 - Math.clz32(size - 1);

/** Groups tracks that gate the same reports. Union-find with path halving. */
export class Cluster {
  /** The tracks that share a report with another. */
  private readonly contested: Column<number, Track>;
  private contestedCount = 0;
  private readonly parent: Column<Track, Track>;
  /** By root: the cluster's size, and then where its next member goes. */
  private readonly cursor: Column<Track>;
  private readonly lastRival: Column<Report, Optional<Track>>;
  private readonly roots: Column<number, Track>;
  private readonly binEnd = new Int32Array(Bin.Count + 1);

  constructor(private readonly tables: Writing<"clusters">) {
    const { capacity } = tables.tracks;
    this.contested = integers(capacity);
    this.parent = integers(capacity);
    this.cursor = integers(capacity);
    this.roots = integers(capacity);
    this.lastRival = integers(tables.scan.capacity);
  }

  run(): void {
    this.listLoners();
    this.joinRivals();
    this.sortRoots();
    this.listMembers();
  }

  private listLoners(): void {
    const { pairs, clusters } = this.tables;
    const { members, start } = clusters;
    let singles = 0;
    let others = 0;
    for (let i = 0; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      const pair = pairs.first[track];
      if (pairs.end[track] === pair + 1 && pairs.suitors[pairs.report[pair]] === 1) {
        members[singles++] = track;
        start[singles] = singles;
      } else {
        this.contested[others++] = track;
      }
    }
    let loners = singles;
    this.contestedCount = 0;
    for (let i = 0; i < others; i++) {
      const track = this.contested[i];
      const end = pairs.end[track];
      let pair = pairs.first[track];
      while (pair < end && pairs.suitors[pairs.report[pair]] === 1) pair++;
      if (pair < end) {
        this.contested[this.contestedCount++] = track;
      } else {
        members[loners++] = track;
        start[loners] = loners;
      }
    }
    clusters.firstChoice = singles;
    clusters.firstContested = loners;
  }

  private root(track: Track): Track {
    const { parent } = this;
    let node = track;
    while (parent[node] !== node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }

  private joinRivals(): void {
    const { parent, cursor, lastRival } = this;
    const { pairs, scan } = this.tables;
    lastRival.fill(Slot.None, 0, scan.count);
    for (let i = 0; i < this.contestedCount; i++) {
      const track = this.contested[i];
      const end = pairs.end[track];
      let own = track;
      parent[track] = track;
      cursor[track] = 1;
      for (let pair = pairs.first[track]; pair < end; pair++) {
        const report = pairs.report[pair];
        const rival = lastRival[report];
        if (rival !== Slot.None && rival !== own) own = this.join(own, this.root(rival));
        lastRival[report] = own;
      }
    }
  }

  /** Joins two roots, and returns the one that is left. */
  private join(own: Track, other: Track): Track {
    if (own === other) return own;
    const { cursor } = this;
    const large = cursor[own] > cursor[other] ? own : other;
    const small = large === own ? other : own;
    this.parent[small] = large;
    cursor[large] += cursor[small];
    return large;
  }

  private sortRoots(): void {
    const { parent, cursor, binEnd } = this;
    const { clusters } = this.tables;
    const { gauges } = this.tables.counters;
    binEnd.fill(0);
    binEnd[1] = clusters.firstContested;
    for (let i = 0; i < this.contestedCount; i++) {
      const track = this.contested[i];
      if (parent[track] === track) binEnd[binOf(cursor[track]) + 1]++;
    }
    for (let bin = 0; bin < Bin.Count; bin++) {
      gauges[Gauge.ClusterSizes + Math.min(bin, CLUSTER_SIZE_BINS - 1)] += binEnd[bin + 1];
      binEnd[bin + 1] += binEnd[bin];
    }
    clusters.count = binEnd[Bin.Count];
    for (let i = 0; i < this.contestedCount; i++) {
      const track = this.contested[i];
      if (parent[track] === track) this.roots[binEnd[binOf(cursor[track])]++] = track;
    }
  }

  private listMembers(): void {
    const { cursor, contested } = this;
    const { pairs, clusters } = this.tables;
    const { gauges } = this.tables.counters;
    const { start, members } = clusters;
    let largest = Math.min(clusters.count, 1);
    for (let cluster = clusters.firstContested; cluster < clusters.count; cluster++) {
      const root = this.roots[cluster];
      largest = Math.max(largest, cursor[root]);
      start[cluster + 1] = start[cluster] + cursor[root];
      cursor[root] = start[cluster];
    }
    for (let i = 0; i < this.contestedCount; i++)
      members[cursor[this.root(contested[i])]++] = contested[i];
    gauges[Gauge.Clusters] += clusters.count;
    gauges[Gauge.ClusteredTracks] += pairs.gatedCount;
    gauges[Gauge.LargestCluster] = Math.max(gauges[Gauge.LargestCluster], largest);
  }
}
