import { Slot } from "../../tables/rows.js";
import { type AssociationTables, choose, type Method, takeNearest } from "./nearest.js";

/** Takes the last step of the flow through the N-scan window, or the scan's own best when there is no window. */
export class AlongFlow implements Method {
  constructor(
    private readonly tables: AssociationTables,
    private readonly singleScan: Method,
  ) {}

  assign(): void {
    const { pairs, clusters, hypotheses, assignment } = this.tables;
    if (!hypotheses.hasFlow) {
      this.singleScan.assign();
      return;
    }
    for (let i = clusters.firstContested; i < pairs.gatedCount; i++) {
      const track = clusters.members[i];
      const pair = hypotheses.flowsTo[track];
      if (pair !== Slot.None && assignment.benefit[pair] > 1) choose(this.tables, track, pair);
    }
    takeNearest(this.tables, clusters.members, clusters.firstContested, pairs.gatedCount);
  }
}
