import { ReportField as Field } from "../../../model/records.js";
import { View } from "../../tables/beliefs.js";
import type { Writing } from "../../tables/index.js";
import { type Report, rowAt, type Track } from "../../tables/rows.js";
import { Label, Source } from "../../tables/sources.js";

/** The likelihood of a report's identity, and of its source's number. */
export class Labels {
  constructor(private readonly tables: Writing<"pairs">) {}

  /**
   * Multiplies so many ratios from `ratios[at]` on. A number says less the longer it has been out of
   * use. A report of another identity is no track's to take, but may be its target's, garbled.
   */
  weigh(track: Track, report: Report, ratios: Float64Array, at: number, count: number): void {
    const { scan, sources, beliefs, gates, pairs, parameters } = this.tables;
    const record = rowAt(scan.at[report]);
    const { index } = scan.sensor;
    const view = beliefs.view(track, index);
    const number =
      scan.records[record + Field.SourceKey] - sources.rows[sources.at(track, index) + Source.Key];
    const identity =
      scan.records[record + Field.IdentityKey] -
      sources.labels[rowAt(track * Label.Width) + Label.IdentityKey];
    const silence =
      (scan.end - beliefs.views[view + View.LastHit]) /
      (parameters.numberMemory * beliefs.views[view + View.Wait]);
    const kept = 1 / (1 + silence * silence * silence * silence);
    let odds = 1;
    if (number === 0) odds += kept * (parameters.numberOdds - 1);
    else if (!Number.isNaN(number)) odds += kept * (1 / Math.sqrt(parameters.numberOdds) - 1);
    if (identity === 0) odds = parameters.identityOdds;
    else if (!Number.isNaN(identity)) {
      pairs.explained[report] +=
        parameters.garbledIdentity * gates.existence[track] * gates.detection[track] * ratios[at];
      odds = 0;
    }
    for (let each = 0; each < count; each++) ratios[at + each] *= odds;
  }
}
