// The JSON lines of gpsd and of AIS-catcher, which takes its names for AIS's fields from gpsd.

import type { LatLon } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import { AisFeed, type AisPosition } from "../ais-feed.js";
import type { DecodeOptions, Events } from "../decoder.js";
import { timeOfReceipt } from "../input.js";
import type { CheckedRows } from "../reports/checked-rows.js";
import { epochSeconds, Times } from "../reports/times.js";
import { rejectRow } from "../reports/values.js";
import { aisIn, type Json, numberWithin, sentencesIn } from "./ais-objects.js";

const OTHER_CLASSES =
  /^(VERSION|DEVICES?|WATCH|POLL|SKY|GST|IMU|TOFF|PPS|OSC|RAW|RTCM[23]|SUBFRAME|ERROR|error|warning|info)$/;
/** How many positions at the start of a log may wait for the first fix that gives the time. */
const MAX_UNDATED = 2000;

const isAis = (object: Json): boolean =>
  ("scaled" in object && "mmsi" in object) || (object.class === "AIS" && "nmea" in object);

/** Whether an object with the same keys, and other values, could be a receiver's. */
export const mayBeFromReceiver = (object: Json): boolean => !("t" in object) && "class" in object;

/** A report of ours may have any `class` too, but has none of a receiver's keys. */
export function isFromReceiver(object: Json): boolean {
  const kind = object.class;
  if ("t" in object) return false;
  if (isAis(object)) return true;
  if (typeof kind !== "string") return false;
  if (kind === "TPV") return "mode" in object || "lat" in object;
  return (
    (kind === "ATT" && "device" in object) ||
    (OTHER_CLASSES.test(kind) && !("lat" in object || "x" in object))
  );
}

function placeIn(fix: Json): LatLon | undefined {
  const [lat, lon] = [numberWithin(fix.lat, 90), numberWithin(fix.lon, 180)];
  return lat === undefined || lon === undefined ? undefined : { lat, lon };
}

export class ReceiverObjects {
  private readonly ais: AisFeed;
  private readonly times = new Times("dmy");
  private clock: number | undefined;
  private hasFixTimes = false;
  /** Own ship's latest fix, if it had no time. It takes that of the next AIS message. */
  private untimedFix: Json | undefined;
  private undated: [AisPosition, line: number][] = [];

  constructor(
    private readonly events: Events,
    private readonly rows: CheckedRows,
    private readonly options: DecodeOptions,
  ) {
    this.ais = new AisFeed(events, options);
  }

  read(object: Json, line: number): void {
    this.events.skip(String(object.class ?? "AIS"));
    if (isAis(object)) this.readAis(object, line);
    else if (object.class === "TPV") this.readFix(object);
    else if (object.class === "ATT") this.readAttitude(object);
  }

  end(): void {
    for (const [position, line] of this.undated.splice(0)) {
      try {
        this.sendByClock(position, line);
      } catch (error) {
        rejectRow(this.rows, error, line);
      }
    }
  }

  private timeOf(stamp: unknown): number | undefined {
    if (this.options.live) return timeOfReceipt(this.events.receivedMs);
    const written = typeof stamp === "string" || typeof stamp === "number" ? String(stamp) : "";
    const dated = this.times.parse(written);
    const t = Number.isNaN(dated) ? epochSeconds(Number(written)) : dated;
    return t > 0 && Number.isFinite(t) ? t : undefined;
  }

  /** gpsd's modes 2 and 3 have a fix. AIS-catcher passes on only fixes, with no mode and no time. */
  private readFix(fix: Json): void {
    if ("mode" in fix && fix.mode !== 2 && fix.mode !== 3) return;
    const t = this.timeOf(fix.time);
    if (t !== undefined) {
      this.clock = t;
      this.hasFixTimes = true;
      this.end();
    }
    if ("lat" in fix && "lon" in fix && placeIn(fix) === undefined) {
      throw new InputError("TPV: expected degrees as lat and lon");
    }
    this.untimedFix = fix;
    this.timeFix(t);
  }

  private timeFix(t: number | undefined): void {
    if (t === undefined || this.untimedFix === undefined) return;
    this.tellOwnShip(this.untimedFix, t);
    this.untimedFix = undefined;
  }

  /** Its speed is in metres a second. */
  private tellOwnShip(fix: Json, t: number): void {
    const place = placeIn(fix);
    if (place === undefined) return;
    const { ownShip, live } = this.options;
    if (live) ownShip?.goLive();
    ownShip?.setFix(t, {
      ...place,
      speed: numberWithin(fix.speed, 1000),
      course: numberWithin(fix.track, 360),
    });
    const variation = numberWithin(fix.magvar, 180);
    if (variation !== undefined) ownShip?.setVariation(t, variation);
    this.events.noteOnce("TPV", "TPV is read as own ship, and not as a target");
  }

  private readAttitude(attitude: Json): void {
    const { ownShip, live } = this.options;
    const t = this.timeOf(attitude.time) ?? this.clock;
    if (t === undefined || ownShip === undefined) return;
    if (live) ownShip.goLive();
    const heading = numberWithin(attitude.heading, 360);
    const magnetic = numberWithin(attitude.mheading, 360);
    if (heading !== undefined) ownShip.setHeading(t, heading, true);
    else if (magnetic !== undefined) ownShip.setMagneticHeading(t, magnetic);
  }

  private readAis(object: Json, line: number): void {
    const t = this.timeOf(object.rxuxtime ?? object.toa ?? object.rxtime);
    this.timeFix(t);
    const message = aisIn(object);
    const isOwn = /^!..VDO/.test(sentencesIn(object)[0] ?? "");
    const position = message && this.ais.read({ ...message, isOwn });
    if (position === undefined) return;
    if (t !== undefined) this.rows.exact(this.ais.report(position, t), line);
    else if (this.clock !== undefined || this.untimedFix) {
      // A fix with no time shows that no clock is to come.
      this.end();
      this.timeFix(this.sendByClock(position, line));
    } else if (this.undated.push([position, line]) >= MAX_UNDATED) this.end();
  }

  /** Returns the time that the position was given. */
  private sendByClock(position: AisPosition, line: number): number | undefined {
    const { second } = position;
    const clock = this.clock ?? second ?? 0;
    const report = this.ais.report(position, clock, () => this.timeOfSecond(second, clock));
    this.rows.exact(report, line);
    return report.t;
  }

  /** gpsd's AIS has only the second of the minute. */
  private timeOfSecond(second: number | undefined, clock: number): number {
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
    return t;
  }
}
