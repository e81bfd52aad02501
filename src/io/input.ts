import type { SensorProfile } from "../model/profile.js";
import type { Report } from "../model/report.js";

/** A report whose times are in seconds. A live feed that has no clock of its own leaves `t` out. */
export type InputReport = Omit<Report, "t" | "arrival"> & { t?: number; arrival?: number };

/** Where something stood in its input, for messages: `line 12`, `packet 7`. */
export interface Place {
  source: string;
  unit: "line" | "packet" | "byte";
  index: number;
}

/** What a reader makes of its input. `serial` counts data rows from 1, the bad ones too. */
export type InputEvent =
  | { type: "report"; report: InputReport; serial: number; place: Place }
  /** A row that cannot be used. It counts as read and rejected. */
  | { type: "problem"; message: string; place: Place }
  /** A sensor that the feed describes, sent before its first report and again when it changes. */
  | { type: "sensor"; name: string; sensor: SensorProfile }
  /** For standard error, such as how the columns were read. */
  | { type: "note"; message: string };

/** Events come in batches, since a promise for each would cost more than the tracking does. */
export type Input = AsyncIterable<InputEvent[]>;
