// Reports come one to an event, or many to a block. These let a stage treat both alike, row by row.
import type { BlockEvent, InputEvent, InputReport, Place, ReportEvent } from "./input.js";

export type Reports = ReportEvent | BlockEvent;
export type SingleEvent = Exclude<InputEvent, BlockEvent>;

export const hasReports = (event: InputEvent): event is Reports =>
  event.type === "report" || event.type === "block";

/** The data rows that an event stands for. Each takes a serial number. */
export function rowsIn(event: InputEvent): number {
  if (event.type === "block") return event.block.length;
  return event.type === "sensor" || event.type === "note" ? 0 : 1;
}

export function arrivalOf(event: Reports, row = 0): number {
  if (event.type === "block") return event.block.arrival(row) || 0;
  return event.report.arrival ?? event.report.t ?? 0;
}

export const sensorOf = (event: Reports, row: number): string | undefined =>
  event.type === "block" ? event.block.sensor(row) : event.report.sensor;

export const reportOf = (event: Reports, row: number): InputReport =>
  event.type === "block" ? event.block.report(row) : event.report;

export type Times = Pick<InputReport, "t" | "arrival">;

/** A change to them holds once they are given to `setTimes`. */
export const timesOf = (event: Reports, row: number): Times =>
  event.type === "block" ? event.block.times(row) : event.report;

export function setTimes(event: Reports, row: number, times: Times): void {
  if (event.type === "block") event.block.setTimes(row, times);
}

export const placeOf = ({ place }: Reports, row: number): Place =>
  row === 0 || place.unit !== "line" ? place : { ...place, index: place.index + row };

/** An event for each of a block's rows. */
export function singly(event: BlockEvent): ReportEvent[] {
  const { block, serial, receivedMs } = event;
  const events: ReportEvent[] = [];
  for (let row = 0; row < block.length; row++) {
    const report = block.report(row);
    const place = placeOf(event, row);
    events.push({ type: "report", report, serial: serial + row, place, receivedMs });
  }
  return events;
}

/** A batch with no blocks in it, or with only those that `mayStay`. */
export function expanded(batch: InputEvent[]): SingleEvent[];
export function expanded(
  batch: InputEvent[],
  mayStay: (event: BlockEvent) => boolean,
): InputEvent[];
export function expanded(
  batch: InputEvent[],
  mayStay?: (event: BlockEvent) => boolean,
): InputEvent[] {
  const events: InputEvent[] = [];
  for (const event of batch) {
    if (event.type !== "block" || mayStay?.(event)) events.push(event);
    else for (const single of singly(event)) events.push(single);
  }
  return events;
}
