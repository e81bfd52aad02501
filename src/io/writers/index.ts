import { InputError } from "../../model/errors.js";
import type { CreateWriter, Writer, WriterOptions } from "./writer.js";

interface OutputFormat {
  extensions: string[];
  load(): Promise<{ createWriter: CreateWriter }>;
}

const FORMATS: Record<string, OutputFormat> = {
  csv: { extensions: [".csv"], load: () => import("./csv.js") },
  ndjson: { extensions: [".ndjson", ".jsonl"], load: () => import("./ndjson.js") },
};

export const OUTPUT_FORMATS = Object.keys(FORMATS);

export const formatOfExtension = (extension: string): string | undefined =>
  OUTPUT_FORMATS.find((name) => FORMATS[name].extensions.includes(extension.toLowerCase()));

export async function loadWriter(format: string, options: WriterOptions): Promise<Writer> {
  if (!OUTPUT_FORMATS.includes(format)) {
    throw new InputError(`output format: expected ${OUTPUT_FORMATS.join(", ")}, found "${format}"`);
  }
  return (await FORMATS[format].load()).createWriter(options);
}
