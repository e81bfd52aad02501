// The JSON lines of gpsd and of AIS-catcher, which takes its names for AIS's fields from gpsd.
import { InputError } from "../../model/errors.js";
import type { DecodeOptions, Events } from "../decoder.js";
import { AIS } from "../feeds.js";
import { type InputReport, timeOfReceipt } from "../input.js";
import { classOfShip } from "../nmea/ais-messages.js";
import { MAX_IDENTITIES, Recent } from "../recent.js";
import type { CheckedRows } from "../reports/checked-rows.js";
import { epochSeconds, Times } from "../reports/times.js";
import { aisIn, type Json, numberWithin, sentencesIn } from "./ais-objects.js";

const OTHER_CLASSES =
  /^(VERSION|DEVICES?|WATCH|POLL|SKY|GST|IMU|TOFF|PPS|OSC|RAW|RTCM[23]|SUBFRAME|ERROR|error|warning|info)$/;
/** How many positions at the start of a log may wait for the first fix that gives the time. */
const MAX_UNDATED = 2000;
/** A long-range position is rounded to a tenth of a minute. Metres. */
const LONG_RANGE_SIGMA = 100;

interface Position {
  report: InputReport;
  second: number | undefined;
  line: number;
}

const isAis = (object: Json): boolean =>
  ("scaled" in object && "mmsi" in object) || (object.class === "AIS" && "nmea" in object);

/** A report of ours may have any `class` too, but has none of a receiver's keys. */
export function isFromReceiver(object: Json): boolean {
  const kind = object.class;
  if ("t" in object) return false;
  if (isAis(object)) return true;
  if (typeof kind !== "string") return false;
  if (kind === "TPV") return "mode" in object;
  return (
    (kind === "ATT" && "device" in object) ||
    (OTHER_CLASSES.test(kind) && !("lat" in object || "x" in object))
  );
}

export class ReceiverObjects {
  private readonly vessels = new Recent<number, { name?: string; class?: string }>(MAX_IDENTITIES);
  private readonly times = new Times("dmy");
  private clock: number | undefined;
  private hasFixTimes = false;
  private undated: Position[] = [];
  private isDescribed = false;

  constructor(
    private readonly events: Events,
    private readonly rows: CheckedRows,
    private readonly options: DecodeOptions,
  ) {}

  read(object: Json, line: number): void {
    if (isAis(object)) this.readAis(object, line);
    else if (object.class === "TPV") this.readFix(object);
    else if (object.class === "ATT") {
      const [t, heading] = [
        this.timeOf(object.time) ?? this.clock,
        numberWithin(object.heading, 360),
      ];
      if (t !== undefined && heading !== undefined)
        this.options.ownShip?.setHeading(t, heading, true);
    }
  }

  end(): void {
    for (const position of this.undated.splice(0)) this.sendByClock(position);
  }

  private timeOf(stamp: unknown): number | undefined {
    if (this.options.live) return timeOfReceipt(this.events.receivedMs);
    const written = typeof stamp === "string" || typeof stamp === "number" ? String(stamp) : "";
    const dated = this.times.parse(written);
    const t = Number.isNaN(dated) ? epochSeconds(Number(written)) : dated;
    return t > 0 && Number.isFinite(t) ? t : undefined;
  }

  /** gpsd gives own ship's speed in metres a second. Modes 2 and 3 have a fix. */
  private readFix(fix: Json): void {
    const t = this.timeOf(fix.time);
    if (t === undefined || (fix.mode !== 2 && fix.mode !== 3)) return;
    this.clock = t;
    this.hasFixTimes = true;
    this.end();
    const [lat, lon] = [numberWithin(fix.lat, 90), numberWithin(fix.lon, 180)];
    if (lat === undefined || lon === undefined) return;
    const { ownShip, live } = this.options;
    if (live) ownShip?.goLive();
    ownShip?.setFix(t, {
      lat,
      lon,
      speed: numberWithin(fix.speed, 1000),
      course: numberWithin(fix.track, 360),
    });
    this.events.noteOnce("own ship", "gpsd's TPV is read as own ship, and not as a target");
  }

  private readAis(object: Json, line: number): void {
    const message = aisIn(object);
    if (message === undefined) return;
    const { mmsi, lat, lon, speed, course, alt, name, shipType, second } = message;
    const vessel = this.vessels.get(mmsi) ?? {};
    vessel.name = name ?? vessel.name;
    vessel.class = shipType === undefined ? vessel.class : classOfShip(shipType);
    if (mmsi !== 0) this.vessels.set(mmsi, vessel);
    if (!message.isPosition) return;
    if (lat === undefined || lon === undefined)
      throw new InputError("AIS: the position is not available");
    if (!this.isDescribed) this.events.sensor("ais", AIS, "marine");
    this.isDescribed = true;
    const identity = mmsi === 0 ? undefined : String(mmsi);
    const sigma = message.type === 27 ? LONG_RANGE_SIGMA : undefined;
    const report: InputReport = {
      sensor: "ais",
      identity,
      lat,
      lon,
      speed,
      course,
      alt,
      sigma,
      ...vessel,
    };
    const t = this.timeOf(object.rxuxtime ?? object.toa ?? object.rxtime);
    const { ownShip, live } = this.options;
    if (ownShip && /^!..VDO/.test(sentencesIn(object)[0] ?? "")) {
      ownShip.identity = identity;
      if (live) ownShip.goLive();
      if (t !== undefined) ownShip.setFix(t, { lat, lon, speed, course });
    }
    if (t !== undefined) this.rows.exact(live ? report : { ...report, t }, line);
    else if (this.clock !== undefined) this.sendByClock({ report, second, line });
    else if (this.undated.push({ report, second, line }) >= MAX_UNDATED) this.end();
  }

  /** gpsd's AIS has only the second of the minute. */
  private sendByClock({ report, second, line }: Position): void {
    const clock = this.clock ?? second ?? 0;
    // With no other clock, time mostly goes forward from one message to the next.
    const near = this.hasFixTimes ? clock : clock + 20;
    const t = second === undefined ? clock : second + 60 * Math.round((near - second) / 60);
    if (!this.hasFixTimes) {
      this.clock = Math.max(clock, t);
      this.events.noteOnce(
        "clock",
        "the log has no clock, so times are pieced together from AIS's own seconds",
      );
    }
    this.rows.exact({ ...report, t }, line);
  }
}
