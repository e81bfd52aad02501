import { InputError } from "../util/errors.js";
import { holdsBlocks } from "./asterix/blocks.js";
import { createDecoder, hasHeader } from "./csv/reader.js";
import type { CreateDecoder, DecodeOptions } from "./decoder.js";
import { holdsMavlink } from "./mavlink/frames.js";
import { holdsDetections, MOT_HEADER } from "./mot/detections.js";
import { SENTENCE_START } from "./nmea/sentence.js";
import { holdsFrames } from "./nmea2000/frames.js";
import { holdsAircraft } from "./readsb/recognise.js";
import { sampleText } from "./text/encoding.js";

/** The start of a stream, which on a live one may be in the middle of a line or a block. */
export interface Sample {
  bytes: Buffer;
  /** Its whole lines. */
  text: string;
  options: DecodeOptions;
}

interface Format {
  recognise(sample: Sample): boolean;
  load(): Promise<{ createDecoder: CreateDecoder }>;
}

// The length of a block of ordinary size starts with a byte that text does not have.
const isAsterix = ({ bytes }: Sample): boolean =>
  bytes.some((byte) => byte < 9) && holdsBlocks(bytes);

/** Tried in this order. */
export const FORMATS: Record<string, Format> = {
  pcap: {
    recognise: ({ bytes }) =>
      /^(a1b2c3d4|d4c3b2a1|a1b23c4d|4d3cb2a1|0a0d0d0a.{8}(1a2b|4d3c))/.test(
        bytes.toString("hex", 0, 10),
      ),
    load: () => import("./pcap/reader.js"),
  },
  mcap: {
    recognise: ({ bytes }) => bytes.toString("latin1", 0, 5) === "\x89MCAP",
    load: () => import("./mcap/reader.js"),
  },
  mavlink: {
    recognise: ({ bytes }) => holdsMavlink(bytes),
    load: () => import("./mavlink/reader.js"),
  },
  yolo: {
    recognise: ({ text }) => /^[^\n:]*\d\.txt:/.test(text),
    load: () => import("./yolo/reader.js"),
  },
  // These two may be one long line, so they are known before it ends.
  gpx: {
    recognise: ({ bytes }) => /^\s*(?=<).*?<([\w.-]+:)?gpx[\s>]/s.test(sampleText(bytes)),
    load: () => import("./gpx/reader.js"),
  },
  readsb: {
    recognise: ({ bytes }) => holdsAircraft(sampleText(bytes)),
    load: () => import("./readsb/reader.js"),
  },
  nmea2000: {
    recognise: ({ text }) => holdsFrames(text),
    load: () => import("./nmea2000/reader.js"),
  },
  signalk: {
    // A delta, or a server's greeting.
    recognise: ({ text }) =>
      /^\{(.*"updates"\s*:\s*\[|(?=.*"version"\s*:).*"roles"\s*:\s*\[)/m.test(text),
    load: () => import("./signalk/reader.js"),
  },
  ndjson: {
    recognise: ({ bytes, text }) =>
      // An array may be one line that is longer than the sample.
      /^\s*\[\s*\{\s*"/.test(sampleText(bytes)) ||
      /^\s*\{\s*"/.test(text) ||
      /^\{".*\}\s*$/m.test(text),
    load: () => import("./ndjson/reader.js"),
  },
  mot: {
    recognise: ({ text, options }) =>
      holdsDetections(text) && (MOT_HEADER.test(text) || !hasHeader(text, options)),
    load: () => import("./mot/reader.js"),
  },
  csv: {
    // Among thousands of binary records, some bytes will spell a heading such as "az".
    recognise: (sample) =>
      hasHeader(sample.text, sample.options) && !(sample.text.includes("\0") && isAsterix(sample)),
    load: async () => ({ createDecoder }),
  },
  nmea: {
    recognise: ({ text }) => text.search(SENTENCE_START) >= 0,
    load: () => import("./nmea/reader.js"),
  },
  sbs: {
    recognise: ({ text }) => /^"?(MSG|MLAT)"?,"?\d"?,/m.test(text),
    load: () => import("./sbs/reader.js"),
  },
  asterix: {
    recognise: isAsterix,
    load: () => import("./asterix/reader.js"),
  },
};

export const INPUT_FORMATS = Object.keys(FORMATS);

export function checkFormat(name: string): string {
  if (INPUT_FORMATS.includes(name)) return name;
  throw new InputError(`format: expected ${INPUT_FORMATS.join(", ")}, found "${name}"`);
}
