import {
  type BatchSolver,
  CLUSTER_COUNT,
  COLUMN_COUNT,
  STEP_LIMIT,
  UNLIMITED,
} from "../../../assign/batch.js";
import { Gauge, Rung } from "../../../model/gauges.js";
import { Slot } from "../../tables/rows.js";
import { type AssociationTables, choose, type Method } from "./nearest.js";

/** The likeliest assignment of the whole scan: its contested clusters go to the solver in one batch. */
export class Jvc implements Method {
  constructor(
    private readonly tables: AssociationTables,
    private readonly solver: BatchSolver,
  ) {}

  assign(): void {
    const { clusters, counters } = this.tables;
    if (clusters.firstContested === clusters.count) return;
    this.writeBatch();
    const steps = this.solver.solve();
    if (steps !== UNLIMITED) {
      counters.gauges[steps === 0 ? Gauge.GreedySolves : Gauge.CutOffSolves]++;
      counters.stepDown(steps === 0 ? Rung.Greedy : Rung.CutOff);
    }
    this.readBatch();
  }

  private writeBatch(): void {
    const { pairs, scan, assignment } = this.tables;
    const { start, members, firstContested, count } = this.tables.clusters;
    const { header, clusterStart, offsets, indices, costs } = this.solver.batch;
    const first = start[firstContested];
    header[CLUSTER_COUNT] = count - firstContested;
    header[COLUMN_COUNT] = scan.count;
    header[STEP_LIMIT] = scan.rung >= Rung.Greedy ? 0 : UNLIMITED;
    for (let cluster = firstContested; cluster <= count; cluster++)
      clusterStart[cluster - firstContested] = start[cluster] - first;
    let entries = 0;
    for (let member = first; member < pairs.gatedCount; member++) {
      const track = members[member];
      const end = pairs.end[track];
      offsets[member - first] = entries;
      for (let pair = pairs.first[track]; pair < end; pair++) {
        if (assignment.benefit[pair] <= 1) continue;
        indices[entries] = pairs.report[pair];
        costs[entries++] = -Math.log(assignment.benefit[pair]);
      }
    }
    offsets[pairs.gatedCount - first] = entries;
  }

  private readBatch(): void {
    const { pairs } = this.tables;
    const { start, members, firstContested } = this.tables.clusters;
    const { rowToColumn } = this.solver.batch;
    const first = start[firstContested];
    for (let member = first; member < pairs.gatedCount; member++) {
      const track = members[member];
      const report = rowToColumn[member - first];
      if (report === Slot.None) continue;
      let pair = pairs.first[track];
      while (pairs.report[pair] !== report) pair++;
      choose(this.tables, track, pair);
    }
  }
}
