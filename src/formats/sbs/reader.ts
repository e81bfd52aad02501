// BaseStation's comma-separated messages, which dump1090 and its kin serve on port 30003.

import { distance } from "../../model/geodesy.js";
import type { LatLon } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { MAX_IDENTITIES, Recent } from "../../util/recent.js";
import type { CreateDecoder, DecodeOptions, Events } from "../decoder.js";
import { ADSB, REBROADCAST_TRACKS, VOLUNTEER_MULTILATERATION } from "../feeds.js";
import { type InputReport, timeOfReceipt } from "../input.js";
import { Times } from "../reports/times.js";
import { rejectRow } from "../reports/values.js";
import { Squitters } from "../squitters.js";
import { type LineHandler, Lines } from "../text/lines.js";
import { FOOT, KNOT } from "../units.js";

/** The date and time are those at which the message was generated, not logged. */
const FIELD = {
  type: 1,
  address: 4,
  date: 6,
  time: 7,
  callsign: 10,
  altitude: 11,
  speed: 12,
  course: 13,
  lat: 14,
  lon: 15,
  climb: 16,
  ground: 21,
};
const SURFACE_POSITION = "2";
const SENSORS = { adsb: ADSB, mlat: VOLUNTEER_MULTILATERATION, tisb: REBROADCAST_TRACKS };
const MAX_SILENCE = 300;
const COMMA_OUTSIDE_QUOTES = /,(?=(?:[^"]*"[^"]*")*[^"]*$)/;

type Report = InputReport & { sensor: keyof typeof SENSORS };

interface Aircraft {
  speed?: number;
  last?: LatLon & { t: number };
}

export const createDecoder: CreateDecoder = (events, options) =>
  new Lines(new Messages(events, options), { encoding: options.encoding, maxLineBytes: 1024 });

class Messages implements LineHandler {
  private readonly aircraft = new Recent<string, Aircraft>(MAX_IDENTITIES);
  private readonly times: Times;
  private readonly squitters = new Squitters();
  private readonly described = new Set<string>();
  private clock = 0;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {
    this.times = new Times(options.dates);
  }

  line(text: string, line: number): void {
    if (!this.events.hasReports) this.events.skip(/^\w*(,\d)?/.exec(text)?.[0] || "other lines");
    if (/^\s*((SEL|ID|AIR|STA|CLK),|#|$)/.test(text)) return;
    try {
      const report = this.read(text, line);
      if (report === undefined) return;
      const { sensor } = report;
      if (!this.described.has(sensor)) this.events.sensor(sensor, SENSORS[sensor], "air");
      this.described.add(sensor);
      this.events.report(report, "line", line);
    } catch (error) {
      rejectRow(this.events, error, line);
    }
  }

  problem(message: string, line: number): void {
    this.events.problem(message, "line", line);
  }

  private read(text: string, line: number): Report | undefined {
    const fields = fieldsOf(text);
    const address = fields[FIELD.address]?.toUpperCase();
    // A field after the longitude shows that the line was not cut off inside it.
    const isWhole = fields.length > FIELD.lon + 1 || fields.length === FIELD.callsign + 1;
    if (!/^(MSG|MLAT)$/.test(fields[0]) || !isWhole || !/^~?[0-9A-F]{1,6}$/.test(address)) {
      throw new InputError(`expected a BaseStation message, found ${quote(text)}`);
    }
    const [lat, lon] = (["lat", "lon"] as const).map((name) => numberOf(fields[FIELD[name]], name));
    if ((lat === undefined) !== (lon === undefined)) {
      throw new InputError("expected both lat and lon, found only one");
    }
    const details = this.detailsOf(fields, line);
    const craft = this.aircraft.get(address) ?? {};
    this.aircraft.set(address, craft);
    craft.speed = details.speed ?? craft.speed;
    const { speed, alt, climb } = details;
    const isMeasured = (speed ?? alt ?? climb) !== undefined;
    this.squitters.hear(address, details, isMeasured ? this.timeOf(fields) : undefined);
    // Some decoders write 0, 0 while they have no position.
    if (lat === undefined || lon === undefined || (lat === 0 && lon === 0)) return undefined;

    const t = this.timeOf(fields) ?? this.reckon(craft, { lat, lon });
    this.clock = Math.max(this.clock, t);
    craft.last = { lat, lon, t };
    // After a ~ comes a ground station's number for its track, and no aircraft's address.
    const isRelayed = address.startsWith("~");
    return {
      ...this.squitters.take(address, t),
      sensor: fields[0] === "MLAT" ? "mlat" : isRelayed ? "tisb" : "adsb",
      ...(isRelayed ? { trackId: address } : { identity: address }),
      ...(!this.options.live && { t }),
      lat,
      lon,
      ...(alt !== undefined && { alt }),
    };
  }

  /** What a report can do without. One that is no number is left out, and the rest is kept. */
  private detailsOf(fields: string[], line: number): InputReport {
    const optional = (name: keyof typeof FIELD, unit: number): number | undefined => {
      try {
        const value = numberOf(fields[FIELD[name]], name);
        return value === undefined ? undefined : value * unit;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.events.noteOnce(name, `line ${line}: ${error.message}; such fields are left out`);
        return undefined;
      }
    };
    const isOnGround =
      fields[FIELD.type] === SURFACE_POSITION || /^-?1$/.test(fields[FIELD.ground] ?? "");
    return {
      name: fields[FIELD.callsign].replace(/[@_ ]+$/, "") || undefined,
      alt: optional("altitude", FOOT),
      speed: optional("speed", KNOT),
      course: optional("course", 1),
      climb: isOnGround ? 0 : optional("climb", FOOT / 60),
    };
  }

  /** Live, the fields are passed over: they are in the receiver's time zone, which is not given. */
  private timeOf(fields: string[]): number | undefined {
    if (this.options.live) return timeOfReceipt(this.events.receivedMs);
    const text = `${fields[FIELD.date]} ${fields[FIELD.time]}`.trim();
    if (text === "") return undefined;
    const t = this.times.parse(text);
    if (!Number.isNaN(t)) return t;
    throw new InputError(`expected a date and a time, found ${quote(text)}`);
  }

  /** In a log with no times, each aircraft is a clock: its distance flown over its speed. */
  private reckon({ last, speed }: Aircraft, position: LatLon): number {
    this.events.noteOnce(
      "clock",
      "messages have no times, so these are reckoned from the distances flown",
    );
    if (last === undefined) return this.clock;
    const elapsed = distance(last, position) / (speed ?? 0);
    return elapsed <= MAX_SILENCE ? last.t + elapsed : Math.max(this.clock, last.t + 0.5);
  }
}

/** A spreadsheet quotes a number that has a comma in it, and some loggers quote the whole line. */
function fieldsOf(text: string): string[] {
  const line = text.trim().replace(/^"([^"]*)"$/, "$1");
  const fields = line.includes('"') ? line.split(COMMA_OUTSIDE_QUOTES) : line.split(",");
  return fields.map((field) => field.replaceAll('"', "").trim());
}

function numberOf(text: string | undefined, name: string): number | undefined {
  if (!text) return undefined;
  // dump1090 marks a GNSS height with an H.
  if (/^[+-]?\d{1,9}(\.\d*)?H?$/.test(text)) return Number.parseFloat(text);
  throw new InputError(`${name}: expected a number, found ${quote(text)}`);
}
