import type { Encoder } from "../intake/encoder.js";
import { type Scan, ScanBuffer } from "../intake/scan.js";
import { STALE } from "../intake/stale.js";
import type { ReportBlock } from "../model/report-block.js";
import { InputError } from "../util/errors.js";
import type { Learner } from "./learner.js";

/** The edge of a tracker that a program pushes scans into. */
export interface ScanEdge {
  encoder: Encoder;
  learner: Learner;
  nextSerial(): number;
  /** Counts a report that cannot be used. */
  reject(reason: string): void;
}

/** Gives the reports of a scan to an encoder and a learner, with no object for each. */
export class ScanPusher {
  private readonly scans = new ScanBuffer();

  constructor(private readonly edge: ScanEdge) {}

  /** Bad reports are rejected and the rest are sent, and then an InputError names the first. */
  push(scan: Scan, isTimedByReceipt = false): void {
    const { edge } = this;
    const { encoder, learner } = edge;
    const block = this.blockOf(scan);
    let bad = 0;
    let first = "";
    for (let row = 0; row < block.length; row++) {
      try {
        if (!encoder.encodeRow(block, row, edge.nextSerial(), isTimedByReceipt)) edge.reject(STALE);
        else if (learner.wants(block.sensor(row))) learner.observe(block.report(row));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        edge.reject(error.message);
        if (bad++ === 0) first = `index ${row}: ${error.message}`;
      }
    }
    if (bad > 0)
      throw new InputError(`${bad} of ${block.length} reports rejected, the first at ${first}`);
  }

  private blockOf(scan: Scan): ReportBlock {
    try {
      return this.scans.fill(scan);
    } catch (error) {
      this.edge.reject((error as Error).message);
      throw error;
    }
  }
}
