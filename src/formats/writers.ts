import { InputError } from "../util/errors.js";
import type { CreateWriter } from "./writer.js";

interface OutputFormat {
  extensions: string[];
  /** What the query of a sink may hold for it. */
  parameters?: string[];
  load(): Promise<{ createWriter: CreateWriter }>;
}

const FORMATS: Record<string, OutputFormat> = {
  csv: { extensions: [".csv"], load: () => import("./csv/writer.js") },
  ndjson: { extensions: [".ndjson", ".jsonl"], load: () => import("./ndjson/writer.js") },
  json: { extensions: [".json"], load: () => import("./json/writer.js") },
  geojson: { extensions: [".geojson"], load: () => import("./geojson/writer.js") },
  nmea: {
    extensions: [".nmea"],
    parameters: ["sentences", "targets", "site", "has-ais"],
    load: () => import("./nmea/writer.js"),
  },
  signalk: {
    extensions: [],
    parameters: ["has-ais", "alarms"],
    load: () => import("./signalk/writer.js"),
  },
  mcap: { extensions: [".mcap"], load: () => import("./mcap/writer.js") },
  mot: { extensions: [], load: () => import("./mot/writer.js") },
  asterix: {
    extensions: [".ast", ".asterix"],
    parameters: ["sac", "sic"],
    load: () => import("./asterix/writer.js"),
  },
};

export const OUTPUT_FORMATS = Object.keys(FORMATS);

export const formatOfExtension = (extension: string): string | undefined =>
  OUTPUT_FORMATS.find((name) => FORMATS[name].extensions.includes(extension.toLowerCase()));

export function outputFormat(name: string): OutputFormat {
  if (OUTPUT_FORMATS.includes(name)) return FORMATS[name];
  throw new InputError(`output format: expected ${OUTPUT_FORMATS.join(", ")}, found "${name}"`);
}
