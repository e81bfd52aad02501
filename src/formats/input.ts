import type { Particulars } from "../model/particulars.js";
import type { ClosestApproach, SensorProfile } from "../model/profile.js";
import type { Report } from "../model/report.js";
import type { ReportBlock } from "../model/report-block.js";
import type { Camera } from "./mot/camera.js";
import type { OwnShip } from "./own-ship.js";
import type { Sites } from "./sites.js";

/** A report whose times are in seconds. A live feed that has no clock of its own leaves `t` out. */
export type InputReport = Omit<Report, "t" | "arrival"> & {
  t?: number;
  arrival?: number;
  particulars?: Particulars;
};

/** Where something stood in its input, for messages: `line 12`, `packet 7`. */
export interface Place {
  source: string;
  unit: "line" | "packet" | "byte" | "message" | "frame";
  index: number;
}

/** What moves where a sensor looks, which decides the motion limits and capacity that suit it. */
export type Domain = "marine" | "air";

interface Numbered {
  /** Counts data rows from 1, the bad ones too. */
  serial: number;
  place: Place;
  /** When its bytes came off a connection, by performance.now(). They may have waited since. */
  receivedMs?: number;
}

/** What a reader makes of its input. */
export type InputEvent =
  | ({ type: "report"; report: InputReport } & Numbered)
  /** The reports of consecutive lines, or of one message. The serial number and the place are those of the first. */
  | ({ type: "block"; block: ReportBlock } & Numbered)
  /** A row that cannot be used. It counts as read and rejected. */
  | { type: "problem"; message: string; place: Place }
  /** A sound row that says it stands for no craft, such as a test target. It counts as used. */
  | { type: "no-target" }
  /** A sensor that the feed describes, sent before its first report and again when it changes. */
  | {
      type: "sensor";
      name: string;
      sensor: SensorProfile;
      domain?: Domain;
      fps?: number;
      /** The limits for warnings that suit the craft whose pose this sensor gives. */
      limits?: Partial<ClosestApproach>;
    }
  /** For standard error, such as how the columns were read. */
  | { type: "note"; message: string };

/** Events come in batches, since a promise for each would cost more than the tracking does. */
export type Input = AsyncIterable<InputEvent[]>;

export type ReportEvent = Extract<InputEvent, { type: "report" }>;
export type BlockEvent = Extract<InputEvent, { type: "block" }>;
export type SensorEvent = Extract<InputEvent, { type: "sensor" }>;

export type DateOrder = "dmy" | "mdy";

export interface ReadOptions {
  /** The name of a format, in place of recognising it by content. */
  format?: string;
  /** For a field of a report, the column that holds it, with a unit if wanted: `Height (ft)`. */
  columns?: Record<string, string>;
  /** The code page of text that is not Unicode. */
  encoding?: string;
  /** How to read a date such as 01/02/2024. */
  dates?: DateOrder;
  /** Where marine sources leave own ship's position, for one another and for the sinks. */
  ownShip?: OwnShip;
  /** For radars whose feeds do not say where they stand. */
  sites?: Sites;
  /** For detections that are numbered by frame. */
  camera?: Camera;
  /** The ROS topics to use as sensors, where not all. */
  topics?: string[];
  /** The ROS frame in which tracks are wanted. */
  frame?: string;
  /** Takes news of connections at once, where events would wait for the first report. */
  onConnectionNote?(message: string): void;
  onProgress?(bytesRead: number, bytesInAll: number): void;
}

/** Seconds for which something has waited since it was received. */
export const secondsSince = (receivedMs: number | undefined): number =>
  receivedMs === undefined ? 0 : (performance.now() - receivedMs) / 1000;

/** The system clock's time when something was received, in epoch seconds. */
export const timeOfReceipt = (receivedMs: number | undefined): number =>
  Date.now() / 1000 - secondsSince(receivedMs);

export const describePlace = ({ source, unit, index }: Place): string =>
  `${source}, ${unit} ${index}`;
