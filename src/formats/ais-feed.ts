import type { LatLon } from "../model/profile.js";
import { InputError } from "../util/errors.js";
import { MAX_IDENTITIES, Recent } from "../util/recent.js";
import { type Outline, outlineOf } from "./ais-hull.js";
import { MESSAGE_TYPE, reportingInterval } from "./ais-interval.js";
import type { DecodeOptions, Events } from "./decoder.js";
import { AIS } from "./feeds.js";
import type { InputReport } from "./input.js";
import { type AisMessage, classOfShip } from "./nmea/ais-messages.js";
import { LATE_COPY, LateFixes } from "./nmea/late-fixes.js";
import type { Fix, OwnShip } from "./own-ship.js";

/** A long-range position is rounded to a tenth of a minute. Metres. */
const LONG_RANGE_SIGMA = 100;

/** An AIS message in whichever format it came. */
export interface HeardMessage extends Partial<AisMessage> {
  isPosition: boolean;
  /** From own ship's transponder, about itself. */
  isOwn?: boolean;
  /** For a station that has no type of ship. */
  class?: string;
}

export interface AisPosition {
  report: InputReport & LatLon & { identity?: string };
  second: number | undefined;
  isOwn: boolean;
}

interface Vessel {
  name?: string;
  class?: string;
  outline?: Outline;
  callSign?: string;
  destination?: string;
}

/** What every source of AIS needs: vessels' particulars, late messages, and own ship among the rest. */
export class AisFeed {
  private readonly vessels = new Recent<number, Vessel>(MAX_IDENTITIES);
  private readonly lateFixes: LateFixes;
  private isDescribed = false;

  /** @param view Own ship as this input alone tells of it, for a reader that keeps one. */
  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
    private readonly view?: OwnShip,
  ) {
    const { live, ownShip } = options;
    // Files are not read in step, so copies from one to another are found once they are merged.
    this.lateFixes = live && ownShip ? ownShip.lateFixes : new LateFixes();
  }

  /** Remembers what a message says of its vessel, and gives its position if it is of that kind. */
  read(message: HeardMessage, isOwn = message.isOwn ?? false): AisPosition | undefined {
    const { mmsi, lat, lon, speed, course, alt, shipType, second, hull } = message;
    const vessel = (mmsi && this.vessels.get(mmsi)) || {};
    vessel.name = message.name ?? vessel.name;
    vessel.callSign = message.callSign ?? vessel.callSign;
    // An empty one withdraws the last.
    vessel.destination = (message.destination ?? vessel.destination) || undefined;
    vessel.class = shipType === undefined ? (message.class ?? vessel.class) : classOfShip(shipType);
    if (hull && mmsi) vessel.outline = outlineOf(hull, mmsi);
    if (mmsi) this.vessels.set(mmsi, vessel);
    if (!message.isPosition) return undefined;
    if (lat === undefined || lon === undefined) {
      throw new InputError("AIS: the position is not available");
    }
    const identity = mmsi ? String(mmsi) : undefined;
    const sigma = message.type === MESSAGE_TYPE.longRange ? LONG_RANGE_SIGMA : undefined;
    const { name, class: label, callSign, destination } = vessel;
    const report = {
      sensor: "ais",
      identity,
      interval: identity === undefined ? undefined : reportingInterval(message),
      lat,
      lon,
      speed,
      course,
      alt,
      sigma,
      name,
      class: label,
      particulars: { callSign, destination, status: message.status },
    };
    if (vessel.outline) Object.assign(report, vessel.outline, { yaw: message.heading });
    return { report, second, isOwn };
  }

  /**
   * The report of a position that was received at `now`, with its time unless the input is live.
   * @param timeOfFix Is not asked of a late copy, whose second would mislead a log's clock.
   */
  report(position: AisPosition, now: number, timeOfFix = () => now): InputReport {
    const { report, second, isOwn } = position;
    const { identity, lat, lon, speed, course } = report;
    const fix = { lat, lon, speed, course, second };
    // Another vessel's message may have come by a slower way, and more than once.
    const isRelayed = !isOwn && identity !== undefined;
    if (isRelayed && this.lateFixes.isCopy(identity, fix, now)) throw new InputError(LATE_COPY);
    const apparent = timeOfFix();
    const delay = isRelayed ? this.lateFixes.delay(identity, fix, apparent) : 0;
    if (delay > 0 && this.options.live) {
      throw new InputError("AIS: the position came too late to be timed by its receipt");
    }
    const t = apparent - delay;
    this.tellOwnShip(t, identity, fix, isOwn);
    if (!this.isDescribed) this.events.sensor("ais", AIS, "marine");
    this.isDescribed = true;
    if (!this.options.live) report.t = t;
    return report;
  }

  private tellOwnShip(t: number, identity: string | undefined, fix: Fix, isOwn: boolean): void {
    const { ownShip, live } = this.options;
    if (isOwn && ownShip) ownShip.identity = identity;
    if (isOwn || (identity !== undefined && identity === ownShip?.statedIdentity)) {
      if (live) ownShip?.goLive();
      for (const ship of [this.view, ownShip]) ship?.setFix(t, fix);
    } else if (identity !== undefined && ownShip) {
      ownShip.hear(t, identity, fix);
      if (identity !== ownShip.recognisedIdentity) return;
      const message = `MMSI ${identity} keeps to own ship's position, and is taken to be own ship; --own-mmsi names another`;
      this.events.noteOnce("own ship", message);
    }
  }
}
