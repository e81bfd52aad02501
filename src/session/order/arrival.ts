import { arrivalOf } from "../../formats/event-rows.js";
import type { InputEvent, ReportEvent } from "../../formats/input.js";

/** Seconds by which a time must stand out from its neighbours before it is doubted. */
export const JUMP = 60;

export const byArrival = (a: ReportEvent, b: ReportEvent): number => arrivalOf(a) - arrivalOf(b);

export const wildTime = (event: ReportEvent): InputEvent => ({
  type: "problem",
  message: `the time ${arrivalOf(event)} is far from those of the reports around it`,
  place: event.place,
});
