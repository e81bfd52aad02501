// The ways in which loggers and gateways write the traffic of an NMEA 2000 bus as lines of text.
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";

/** A CAN frame, or a whole message where the logger has put a fast packet together. */
export interface Frame {
  /** The parameter group number, which says what the data mean. */
  pgn: number;
  /** The sender's address on the bus. */
  source: number;
  data: Buffer;
  /** The logger's time, as it was written. */
  stamp?: string;
}

const LAYOUTS = [
  // canboat: 2024-03-14T10:00:00.000Z,2,129025,3,255,8,00,…
  /^(?<stamp>[\d:.TZ +/-]{0,40}),[0-7],(?<pgn>\d{5,6}),(?<source>\d{1,3}),\d{1,3},(?<length>\d{1,4}),(?<data>[\da-f]{2}(?:,.*)?)$/i,
  // candump -l: (1710410400.000000) can0 09F80103#00…
  /^\((?<stamp>[\d.]+)\)\s+\S+\s+(?<id>[\da-f]{8}|[\da-f]{3})#(?<data>\S*)(?: [RT])?$/i,
  // candump: can0  09F80103   [8]  00 …
  /^(?:\((?<stamp>[\d:. -]+)\)\s+)?\S+\s+(?<id>[\da-f]{8}|[\da-f]{3})\s+\[(?<length>\d)\](?<data>[^']*)(?:'.*')?$/i,
  // Yacht Devices RAW: 10:00:00.000 R 09F80103 00 …
  /^(?<stamp>\d\d:\d\d:\d\d\.\d+)\s+[RT]\s+(?<id>[\da-f]{8})\s(?<data>.*)$/i,
];

function partsOf(text: string): Partial<Record<string, string>> | undefined {
  const line = text.trim().replaceAll('"', "");
  for (const layout of LAYOUTS) {
    const parts = layout.exec(line)?.groups;
    if (parts !== undefined) return parts;
  }
  return undefined;
}

export const holdsFrames = (text: string): boolean =>
  text.split(/[\r\n]+/).some((line) => /^[\s,\da-f]+$/i.test(partsOf(line)?.data ?? ""));

export function parseFrame(text: string): Frame {
  const parts = partsOf(text);
  const digits = parts?.data?.replace(/[\s,]/g, "") ?? "";
  const data = Buffer.from(digits, "hex");
  if (parts === undefined || 2 * data.length !== digits.length) {
    throw new InputError(`expected an NMEA 2000 frame, found ${quote(text)}`);
  }
  const { id, stamp, length = data.length } = parts;
  if (Number(length) !== data.length) {
    throw new InputError(`expected ${length} bytes of data, found ${data.length}`);
  }
  if (id === undefined)
    return { pgn: Number(parts.pgn), source: Number(parts.source), data, stamp };
  // Every group that is read is a broadcast, so its identifier holds no destination to mask off.
  const bits = Number.parseInt(id, 16);
  return { pgn: (bits >>> 8) & 0x3ffff, source: bits & 0xff, data, stamp };
}
