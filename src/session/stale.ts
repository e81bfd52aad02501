import { expanded } from "../formats/event-rows.js";
import { distance } from "../formats/geo.js";
import {
  type BlockEvent,
  type Input,
  type InputEvent,
  type ReportEvent,
  timeOfReceipt,
} from "../formats/input.js";
import { MAX_IDENTITIES, Recent } from "../formats/recent.js";

/** A craft that should have gone this far, in metres, and has not moved at all, was not measured. */
const MIN_TRAVEL = 30;
/** Without a reported speed, only what is too fast to stop dead is judged. Metres a second. */
const MIN_INFERRED_SPEED = 40;
/** Copies of a message that is timed by its receipt are this close. No transponder is as quick. */
const COPY_SECONDS = 0.3;
const MESSAGE = "it repeats a stale position, which is not a new measurement";

interface Fix {
  t: number;
  lat: number;
  lon: number;
  /** From the fix before it. */
  speed: number;
}

/**
 * Turns away the rows in which an export repeats a craft's last known position. A moored vessel
 * that reports the same place again has measured it again, and is let through.
 */
export async function* withoutStale(input: Input): Input {
  const fixes = new Recent<string, Fix>(MAX_IDENTITIES);
  const isStale = ({ report, receivedMs }: ReportEvent): boolean => {
    const { lat, lon, identity } = report;
    if (identity === undefined || lat === undefined || lon === undefined) {
      return false;
    }
    const t = report.t ?? timeOfReceipt(receivedMs);
    const key = `${report.sensor}\n${identity}`;
    const last = fixes.get(key);
    if (last?.lat === lat && last.lon === lon) {
      const inferred = last.speed >= MIN_INFERRED_SPEED ? last.speed : 0;
      const speed =
        report.speed ??
        (report.vx === undefined ? inferred : Math.hypot(report.vx, report.vy ?? 0));
      const isCopy = Math.abs(t - last.t) <= (report.t === undefined ? COPY_SECONDS : 0);
      if (isCopy || (speed > 2 && speed * (t - last.t) > MIN_TRAVEL)) return true;
    }
    const speed = last && t > last.t ? distance(last, { lat, lon }) / (t - last.t) : 0;
    fixes.set(key, { t, lat, lon, speed });
    return false;
  };
  const judge = (event: InputEvent): InputEvent =>
    event.type === "report" && isStale(event)
      ? { type: "problem", message: MESSAGE, place: event.place }
      : event;
  for await (const batch of input) yield expanded(batch, hasNoFixes).map(judge);
}

const hasNoFixes = ({ block }: BlockEvent): boolean => !(block.has("identity") && block.has("lat"));
