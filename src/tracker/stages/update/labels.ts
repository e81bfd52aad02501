import { ReportField as Field } from "../../../model/records.js";
import { TEXT_WORDS } from "../../../model/text.js";
import { View } from "../../tables/beliefs.js";
import type { Writing } from "../../tables/index.js";
import { copyRow, type Reads, type Report, rowAt, type Track } from "../../tables/rows.js";
import type { Sensor } from "../../tables/sensors.js";
import { Label, Source } from "../../tables/sources.js";

/** Gives a track the source's number, the identity, the name and the size of a report that fed it. */
export function takeLabels(
  { scan, sources, cells, parameters }: Writing<"sources">,
  track: Track,
  report: Report,
): void {
  const { records, sensor } = scan;
  const { labels } = sources;
  const record = rowAt(scan.at[report]);
  const at = rowAt(track * Label.Width);
  if (!Number.isNaN(records[record + Field.Name]))
    copyRow(records, record + Field.Name, labels, at + Label.Name, TEXT_WORDS);
  if (cells.hasGroups) {
    labels[at + Label.Count] = records[record + Field.Count] || 1;
    labels[at + Label.Radius] = records[record + Field.Radius];
  }
  const aspect = records[record + Field.Aspect];
  if (aspect > 0) {
    labels[at + Label.Aspect] =
      aspect + parameters.aspectMemory * (labels[at + Label.Aspect] - aspect || 0);
    labels[at + Label.BoxX] = records[record + Field.X];
    labels[at + Label.BoxY] = records[record + Field.Y];
    labels[at + Label.BoxLevel] = records[record + Field.Altitude];
    labels[at + Label.BoxTime] = records[record + Field.Time];
    labels[at + Label.Confidence] = records[record + Field.Confidence];
  }
  if (!scan.hasLabels) return;
  sources.rows[sources.at(track, sensor.index) + Source.Key] = records[record + Field.SourceKey];
  takeStatedVelocity(records, record, sensor, labels, at);
  const key = records[record + Field.IdentityKey];
  if (Number.isNaN(key) || key === labels[at + Label.IdentityKey]) return;
  labels[at + Label.IdentityKey] = key;
  copyRow(records, record + Field.Identity, labels, at + Label.Identity, TEXT_WORDS);
}

/** A rougher source does not overrule a finer one, while that one's next report may be on its way. */
function takeStatedVelocity(
  records: Float64Array,
  record: number,
  { period, sigmaVelocity }: Reads<Sensor>,
  labels: Float64Array,
  at: number,
): void {
  const time = records[record + Field.Time];
  const isOverruled =
    sigmaVelocity > labels[at + Label.StatedSigma] && time < labels[at + Label.StatedUntil];
  if (Number.isNaN(records[record + Field.Vx]) || isOverruled) return;
  labels[at + Label.StatedVx] = records[record + Field.Vx];
  labels[at + Label.StatedVy] = records[record + Field.Vy];
  labels[at + Label.StatedSigma] = sigmaVelocity;
  labels[at + Label.StatedUntil] = time + 2 * period;
}

/** Gives a track what another had of the sensors that saw that one last, and its labels if it has none. */
export function inheritLabels(
  { sources, sensors, beliefs }: Writing<"sources">,
  heir: Track,
  track: Track,
): void {
  const { labels, rows } = sources;
  if (
    Number.isNaN(labels[heir * Label.Width + Label.IdentityKey]) &&
    !Number.isNaN(labels[track * Label.Width + Label.IdentityKey])
  )
    labels.copyWithin(heir * Label.Width, track * Label.Width, (track + 1) * Label.Width);
  for (let sensor = 0; sensor < sensors.count; sensor++) {
    const isNewer =
      beliefs.views[beliefs.view(track, sensor) + View.LastHit] >
      beliefs.views[beliefs.view(heir, sensor) + View.LastHit];
    if (isNewer)
      rows[sources.at(heir, sensor) + Source.Key] = rows[sources.at(track, sensor) + Source.Key];
  }
}
