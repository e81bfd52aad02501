// What the sentences that are written share.
import { DAY, timeOfDay } from "../units.js";
import { checksum } from "./sentence.js";

/** Of a sentence's 82 characters, what is left beside `$`, the checksum and the line end. */
const MAX_BODY_LENGTH = 76;

export const sentence = (body: string): string => `$${body}*${checksum(body)}\r\n`;

/** Text is cut to fit, and loses whatever could end a field or begin a sentence. */
export function withText(start: string, text: string, end = "", most = MAX_BODY_LENGTH): string {
  const room = Math.min(most, MAX_BODY_LENGTH - start.length - end.length);
  const plain = text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/(?:[^!-}]|[$!*,\\^])+/gu, " ");
  return sentence(start + plain.trim().slice(0, Math.max(room, 0)).trim() + end);
}

export const padded = (value: number, width: number, decimals = 0): string =>
  value.toFixed(decimals).padStart(width, "0");

export function clock(t: number): string {
  const hundredths = Math.round(100 * timeOfDay(t)) % (100 * DAY);
  const minute = Math.floor(hundredths / 6000);
  const seconds = padded((hundredths % 6000) / 100, 5, 2);
  return padded(Math.floor(minute / 60), 2) + padded(minute % 60, 2) + seconds;
}
