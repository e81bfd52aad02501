// The aircraft.json of readsb and dump1090, and readsb's traces of one aircraft.

import type { SensorProfile } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import { MAX_IDENTITIES, Recent } from "../../util/recent.js";
import type { CreateDecoder, Events } from "../decoder.js";
import { ADSB } from "../feeds.js";
import type { InputReport } from "../input.js";
import { epochSeconds } from "../reports/times.js";
import { rejectRow } from "../reports/values.js";
import { Lines } from "../text/lines.js";
import { craftAt, isObject, type Json, numberIn, reportOf } from "./aircraft.js";
import { Documents, MAX_DOCUMENT_BYTES } from "./documents.js";

/** A trace keeps a point when the flight changes, and only now and then while it is steady. */
const TRACE: SensorProfile = { ...ADSB, period: 15 };
/** Seconds by which two snapshots may differ on the time of one position, as some round it. */
const TIME_ROUNDING = 1;

export const createDecoder: CreateDecoder = (events, { encoding }) => {
  const documents = new Documents(new Receiver(events));
  const lines = new Lines(documents, { encoding, maxLineBytes: MAX_DOCUMENT_BYTES });
  return {
    push: (chunk) => lines.push(chunk),
    end() {
      lines.end();
      documents.end();
    },
  };
};

class Receiver {
  private readonly last = new Recent<unknown, InputReport & { t: number }>(MAX_IDENTITIES);
  private described: SensorProfile | undefined;

  constructor(private readonly events: Events) {}

  document(text: string, line: number): void {
    this.orReject(line, () => {
      const document = parse(text);
      if (Array.isArray(document.trace)) this.readTrace(document, document.trace, line);
      else this.readSnapshot(document, line);
    });
  }

  problem(message: string, line: number): void {
    this.events.problem(message, "line", line);
  }

  private readSnapshot(snapshot: Json, line: number): void {
    const aircraft = "hex" in snapshot ? [snapshot] : (snapshot.aircraft ?? snapshot.ac);
    const now = numberIn(snapshot.now);
    if (!Array.isArray(aircraft) || now === undefined)
      throw new InputError('expected a time in "now" and a list in "aircraft"');
    this.events.skip("a list with no aircraft's position in it");
    for (const craft of aircraft) {
      this.orReject(line, () => {
        if (!isObject(craft)) throw new InputError("expected an object for each aircraft");
        const report = reportOf(craft);
        const t = epochSeconds(now) - (numberIn(craft.seen_pos, craft.seen) ?? 0);
        if (report !== undefined && this.isNew(craft.hex, { ...report, t }))
          this.send({ ...report, t }, ADSB, line);
      });
    }
  }

  /** Each snapshot repeats an aircraft's last position until there is another. */
  private isNew(address: unknown, report: InputReport & { t: number }): boolean {
    const last = this.last.get(address);
    const isSamePlace = last !== undefined && last.lat === report.lat && last.lon === report.lon;
    if (isSamePlace && Math.abs(report.t - last.t) <= TIME_ROUNDING) return false;
    this.last.set(address, report);
    return true;
  }

  private readTrace({ icao, timestamp }: Json, points: unknown[], line: number): void {
    const start = numberIn(timestamp);
    if (start === undefined) throw new InputError('expected a time in "timestamp"');
    let name: string | undefined;
    for (const [index, point] of points.entries()) {
      this.orReject(line, () => {
        const report = Array.isArray(point) && reportOf({ ...craftAt(point), hex: icao });
        if (!report || !Number.isFinite(point[0]))
          throw new InputError(`point ${index + 1} of the trace: expected a time and a position`);
        name = report.name ?? name;
        this.send({ ...report, name, t: epochSeconds(start) + point[0] }, TRACE, line);
      });
    }
  }

  private send(report: InputReport, sensor: SensorProfile, line: number): void {
    if (this.described !== sensor) this.events.sensor("adsb", sensor, "air");
    this.described = sensor;
    this.events.report(report, "line", line);
  }

  private orReject(line: number, read: () => void): void {
    try {
      read();
    } catch (error) {
      rejectRow(this.events, error, line);
    }
  }
}

function parse(text: string): Json {
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = (error as Error).message.replace(/\p{Cc}+/gu, " ");
    throw new InputError(`the document is not JSON: ${reason}`);
  }
}
