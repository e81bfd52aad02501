import {
  type BatchSolver,
  CLUSTER_COUNT,
  COLUMN_COUNT,
  STEP_LIMIT,
  UNLIMITED,
} from "../../assign/batch.js";
import { Gauge, Rung } from "../../model/gauges.js";
import type { Scene } from "../scene.js";
import { Slot } from "../tables/slots.js";
import type { Clusters } from "./clusters.js";
import type { Method } from "./nearest.js";

/** The likeliest assignment of the whole scan: its contested clusters go to the solver in one batch. */
export class Jvc implements Method {
  constructor(
    private readonly scene: Scene,
    private readonly clusters: Clusters,
    private readonly solver: BatchSolver,
  ) {}

  assign(): void {
    const { scene, clusters, solver } = this;
    if (clusters.firstContested === clusters.count) return;
    this.writeBatch();
    const steps = solver.solve();
    if (steps !== UNLIMITED) {
      scene.gauges[steps === 0 ? Gauge.GreedySolves : Gauge.CutOffSolves]++;
      scene.stepDown(steps === 0 ? Rung.Greedy : Rung.CutOff);
    }
    this.readBatch();
  }

  /**
   * A cost is the negative log of a pair's odds against a miss. A track that may not exist can take
   * a report either as its target's or as clutter, so it gets what no surer track wants.
   */
  private writeBatch(): void {
    const { pairs, tracks, scan, rung } = this.scene;
    const { start, members, firstContested, count } = this.clusters;
    const { header, clusterStart, offsets, indices, costs } = this.solver.batch;
    const first = start[firstContested];
    header[CLUSTER_COUNT] = count - firstContested;
    header[COLUMN_COUNT] = scan.count;
    header[STEP_LIMIT] = rung >= Rung.Greedy ? 0 : UNLIMITED;
    for (let cluster = firstContested; cluster <= count; cluster++) {
      clusterStart[cluster - firstContested] = start[cluster] - first;
    }
    let entries = 0;
    for (let member = first; member < pairs.gatedCount; member++) {
      const track = members[member];
      const scale = 1 / pairs.missRatio[track];
      const asClutter = (1 - tracks.existence[track]) * (1 + scale);
      const end = pairs.end[track];
      offsets[member - first] = entries;
      for (let pair = pairs.first[track]; pair < end; pair++) {
        const odds = asClutter + scale * pairs.ratio[pair];
        if (odds <= 1) continue;
        indices[entries] = pairs.report[pair];
        costs[entries++] = -Math.log(odds);
      }
    }
    offsets[pairs.gatedCount - first] = entries;
  }

  private readBatch(): void {
    const { pairs } = this.scene;
    const { start, members, firstContested } = this.clusters;
    const { rowToColumn } = this.solver.batch;
    const first = start[firstContested];
    for (let member = first; member < pairs.gatedCount; member++) {
      const track = members[member];
      const report = rowToColumn[member - first];
      if (report === Slot.None) continue;
      let pair = pairs.first[track];
      while (pairs.report[pair] !== report) pair++;
      pairs.choose(track, pair);
    }
  }
}
