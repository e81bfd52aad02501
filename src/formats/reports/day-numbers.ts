// A spreadsheet keeps a time as days from 30 December 1899, and saves it so if the cell has no format.

import { printable } from "../../util/quote.js";
import type { Events } from "../decoder.js";
import type { Column } from "./columns.js";
import { SPREADSHEET_DAYS } from "./fields.js";
import { median } from "./legs.js";

/** From 1982 to 2064. */
export const isDayNumber = (value: number): boolean => value > 30000 && value < 60000;

/** As seconds, steps below this would be over 200 scans a second; as days they are 7 minutes. */
const LEAST_STEP = 0.005;

/** Seconds of the day have the same size, so the heading or the fractions must tell. */
function areDayNumbers({ heading, unit }: Column, sample: number[]): boolean {
  if (unit !== undefined || sample.length === 0 || !sample.every(isDayNumber)) return false;
  if (/date|datum/i.test(heading)) return true;
  if (sample.every((value) => value === Number(value.toFixed(3)))) return false;
  const times = [...new Set(sample)].sort((a, b) => a - b);
  const steps = times.slice(1).map((time, index) => time - times[index]);
  return steps.length > 0 && median(steps) < LEAST_STEP;
}

/** Gives a column of times the unit of days, with a note, if its first numbers call for that. */
export function settleDayNumbers(column: Column, sample: number[], events: Events): void {
  if (!areDayNumbers(column, sample.filter(Number.isFinite))) return;
  column.unit = SPREADSHEET_DAYS;
  const { field, heading } = column;
  const message = `${heading} is read as a spreadsheet's day numbers; --column "${field}=${heading} (s)" reads seconds`;
  events.noteOnce("day numbers", printable(message));
}
