// BaseStation's comma-separated messages, which dump1090 and its kin serve on port 30003.
import { InputError } from "../../model/errors.js";
import type { LatLon } from "../../model/profile.js";
import { quote } from "../../model/quote.js";
import type { CreateDecoder, DecodeOptions, Events } from "../decoder.js";
import { ADSB } from "../feeds.js";
import { distance } from "../geo.js";
import { type InputReport, timeOfReceipt } from "../input.js";
import { MAX_IDENTITIES, Recent } from "../recent.js";
import { Times } from "../reports/times.js";
import { rejectRow } from "../reports/values.js";
import { type LineHandler, Lines } from "../text/lines.js";
import { FOOT, KNOT } from "../units.js";

/** The date and time are those at which the message was generated, not logged. */
const FIELD = {
  address: 4,
  date: 6,
  time: 7,
  callsign: 10,
  altitude: 11,
  speed: 12,
  course: 13,
  lat: 14,
  lon: 15,
};
/** Seconds for which a velocity waits for a position to go with. */
const VELOCITY_LIFE = 3;
const MAX_SILENCE = 300;

interface Aircraft {
  name?: string;
  velocity?: { speed: number; course: number; t?: number; isUsed: boolean };
  last?: LatLon & { t: number };
}

export const createDecoder: CreateDecoder = (events, options) =>
  new Lines(new Messages(events, options), { encoding: options.encoding, maxLineBytes: 1024 });

class Messages implements LineHandler {
  private readonly aircraft = new Recent<string, Aircraft>(MAX_IDENTITIES);
  private readonly times: Times;
  private isDescribed = false;
  private clock = 0;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {
    this.times = new Times(options.dates);
  }

  line(text: string, line: number): void {
    if (/^\s*((SEL|ID|AIR|STA|CLK),|#|$)/.test(text)) return;
    try {
      const report = this.read(text);
      if (report === undefined) return;
      if (!this.isDescribed) this.events.sensor("adsb", ADSB, "air");
      this.isDescribed = true;
      this.events.report(report, "line", line);
    } catch (error) {
      rejectRow(this.events, error, line);
    }
  }

  problem(message: string, line: number): void {
    this.events.problem(message, "line", line);
  }

  private read(text: string): InputReport | undefined {
    const fields = text.split(",").map((field) => field.replaceAll('"', "").trim());
    const identity = fields[FIELD.address]?.toUpperCase();
    // A field after the longitude shows that the line was not cut off inside it.
    const isWhole = fields.length > FIELD.lon + 1 || fields.length === FIELD.callsign + 1;
    if (!/^(MSG|MLAT)$/.test(fields[0]) || !isWhole || !/^~?[0-9A-F]{1,6}$/.test(identity)) {
      throw new InputError(`expected a BaseStation message, found ${quote(text)}`);
    }
    const [altitude, speed, course, lat, lon] = (
      ["altitude", "speed", "course", "lat", "lon"] as const
    ).map((name) => numberOf(fields[FIELD[name]], name));
    const craft = this.aircraft.get(identity) ?? {};
    this.aircraft.set(identity, craft);
    craft.name = fields[FIELD.callsign].replace(/[@_ ]+$/, "") || craft.name;
    if (speed !== undefined && course !== undefined) {
      craft.velocity = { speed: speed * KNOT, course, t: this.timeOf(fields), isUsed: false };
    }
    // Some decoders write 0, 0 while they have no position.
    if (lat === undefined || lon === undefined || (lat === 0 && lon === 0)) return undefined;

    const t = this.timeOf(fields) ?? this.reckon(craft, { lat, lon });
    this.clock = Math.max(this.clock, t);
    craft.last = { lat, lon, t };
    const report: InputReport = { sensor: "adsb", identity, name: craft.name, lat, lon };
    if (!this.options.live) report.t = t;
    if (altitude !== undefined) report.alt = altitude * FOOT;
    const { velocity } = craft;
    if (velocity?.isUsed === false && Math.abs(t - (velocity.t ?? t)) <= VELOCITY_LIFE) {
      velocity.isUsed = true;
      report.speed = velocity.speed;
      report.course = velocity.course;
    }
    return report;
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
  private reckon({ last, velocity }: Aircraft, position: LatLon): number {
    this.events.noteOnce(
      "clock",
      "messages have no times, so these are reckoned from the distances flown",
    );
    if (last === undefined) return this.clock;
    const elapsed = distance(last, position) / (velocity?.speed ?? 0);
    return elapsed <= MAX_SILENCE ? last.t + elapsed : Math.max(this.clock, last.t + 0.5);
  }
}

function numberOf(text: string | undefined, name: string): number | undefined {
  if (!text) return undefined;
  // dump1090 marks a GNSS height with an H.
  if (/^[+-]?\d{1,9}(\.\d*)?H?$/.test(text)) return Number.parseFloat(text);
  throw new InputError(`${name}: expected a number, found ${quote(text)}`);
}
