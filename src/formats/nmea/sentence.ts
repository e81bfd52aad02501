// The framing of NMEA 0183, and the kinds of field that its sentences share.

import type { LatLon } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { epochSeconds, midnight, Times } from "../reports/times.js";
import { NAUTICAL_MILE, STATUTE_MILE } from "../units.js";

export const SENTENCE_START = /[$!](?:P[A-Z0-9]{2,8}|(?:[A-Z][A-Z0-9]|--)[A-Z]{3}),/g;
const TAG_BLOCK = /\\([^\\*]*)(?:\*([0-9a-f]{2}))?\\/gi;
const EPOCH = /(?:^|[,;\s[])(1\d{9}(?:\d{3})?(?:\.\d+)?)(?=$|[,;\s\]])/;
const DATE_AND_TIME = /\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d)?/;
const LENGTHS = new Map([
  ["K", 1000],
  ["S", STATUTE_MILE],
]);

export interface Sentence {
  /** Without the talker: `RMC`. A proprietary one is whole: `PGHP`. */
  type: string;
  /** Numbered as the standard does, so that 0 is the address. */
  fields: string[];
  /** False if its checksum is wrong. */
  isIntact: boolean;
  hasChecksum: boolean;
  /** Epoch seconds from a tag block, from a logger's stamp before or after it, or in a `$PGHP`. */
  stamp?: number;
  /** The time in its own fields is from another clock than the rest of the log keeps. */
  isTimeStray?: boolean;
  /** The station that received it, from a tag block's group. */
  group?: string;
}

const HEX = Array.from({ length: 256 }, (_, byte) =>
  byte.toString(16).toUpperCase().padStart(2, "0"),
);

export function checksum(body: string): string {
  let sum = 0;
  for (let at = 0; at < body.length; at++) sum ^= body.charCodeAt(at);
  return HEX[sum & 0xff];
}

/** As `matchAll`, which copies its pattern for each text, and so costs several times as much. */
function matchesOf(pattern: RegExp, text: string): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  for (let match = pattern.exec(text); match !== null; match = pattern.exec(text))
    matches.push(match);
  return matches;
}

/** The sentences on a line: more than one where a line end was lost. */
export function parseSentences(line: string): Sentence[] {
  const starts = matchesOf(SENTENCE_START, line).map(({ index }) => index);
  return starts.map((start, i) =>
    parseSentence(i === 0 ? line.slice(0, start) : "", line.slice(start + 1, starts[i + 1])),
  );
}

function parseSentence(before: string, text: string): Sentence {
  const star = text.indexOf("*");
  const body = star < 0 ? text.trimEnd() : text.slice(0, star);
  const fields = body.split(",");
  const tagAt = before.indexOf("\\");
  const sentence: Sentence = {
    type: body.startsWith("P") ? fields[0] : fields[0].slice(2),
    fields,
    isIntact: star < 0 || text.slice(star + 1, star + 3).toUpperCase() === checksum(body),
    hasChecksum: star >= 0,
    stamp:
      loggersStamp(tagAt < 0 ? before : before.slice(0, tagAt)) ??
      loggersStamp(star < 0 ? "" : text.slice(star + 3)) ??
      networkStamp(fields),
    group: undefined,
  };
  for (const [, tags, sum] of matchesOf(TAG_BLOCK, before)) {
    if (sum !== undefined && sum.toUpperCase() !== checksum(tags)) sentence.isIntact = false;
    const time = /(?:^|,)c:(\d{1,19}(?:\.\d+)?)/.exec(tags);
    if (time !== null) sentence.stamp = epochSeconds(Number(time[1]));
    sentence.group ??= /(?:^|,)g:\d+-\d+-(\d{1,12})/.exec(tags)?.[1];
  }
  return sentence;
}

function loggersStamp(text: string): number | undefined {
  if (text.length < 10) return undefined;
  const written = DATE_AND_TIME.exec(text)?.[0];
  const seconds = written
    ? new Times().parse(written)
    : epochSeconds(Number(EPOCH.exec(text)?.[1]));
  return Number.isNaN(seconds) ? undefined : seconds;
}

/** The time of the message that follows, as a shore network's `$PGHP` gives it. */
function networkStamp(fields: string[]): number | undefined {
  if (fields[0] !== "PGHP" || fields[1] !== "1") return undefined;
  const [hour, minute, second, ms] = fields.slice(5, 9).map(Number);
  const time = dateOf(...fields.slice(2, 5)) + hour * 3600 + minute * 60 + second + ms / 1000;
  return Number.isFinite(time) ? time : undefined;
}

/** The start of a day in epoch seconds, from its year, month and day, or NaN. */
export function dateOf(...parts: (string | undefined)[]): number {
  const [year, month, day] = parts.map((part) =>
    /^\d+$/.test(part ?? "") ? Number(part) : Number.NaN,
  );
  return midnight(year, month, day);
}

/** Undefined for an empty field. */
export function numberAt({ type, fields }: Sentence, index: number): number | undefined {
  const text = fields[index]?.trim() ?? "";
  if (text === "") return undefined;
  if (/^[+-]?(\d{1,12}(\.\d*)?|\.\d+)$/.test(text)) return Number(text);
  throw new InputError(`${type}: field ${index}: expected a number, found ${quote(text)}`);
}

/** A number whose sign is the letter after it. */
export function signedAt(sentence: Sentence, index: number): number | undefined {
  const size = numberAt(sentence, index);
  return size !== undefined && /^[SW]$/.test(sentence.fields[index + 1]) ? -size : size;
}

/** Metres in the unit that a letter names. */
export const lengthAt = ({ fields }: Sentence, index: number): number =>
  LENGTHS.get(fields[index]) ?? NAUTICAL_MILE;

/** Four fields: ddmm.mm, N or S, dddmm.mm, E or W. */
export function positionAt(sentence: Sentence, index: number): LatLon | undefined {
  const [north, east] = [signedAt(sentence, index), signedAt(sentence, index + 2)];
  if (north === undefined || east === undefined) return undefined;
  const [lat, lon] = [north, east].map((value) =>
    Math.abs(value % 100) <= 60 ? Math.trunc(value / 100) + (value % 100) / 60 : Number.NaN,
  );
  const parts = sentence.fields.slice(index, index + 4);
  const hasSides = /^[NS][EW]$/.test(parts[1] + parts[3]);
  if (hasSides && Math.abs(lat) <= 90 && Math.abs(lon) <= 180) return { lat, lon };
  throw new InputError(`${sentence.type}: expected a position, found ${quote(parts.join())}`);
}

/** Seconds from midnight, from hhmmss.ss. */
export function timeOfDayAt({ fields }: Sentence, index: number): number | undefined {
  const parts = /^([01]\d|2[0-3])([0-5]\d)([0-6]\d(?:\.\d*)?)$/.exec(fields[index] ?? "");
  return parts ? Number(parts[1]) * 3600 + Number(parts[2]) * 60 + Number(parts[3]) : undefined;
}
