// A Signal K server's stream: own ship, AIS targets and a radar's targets.
import { InputError } from "../../model/errors.js";
import { AisFeed } from "../ais-feed.js";
import type { CreateDecoder, DecodeOptions, Decoder, Events } from "../decoder.js";
import { SHIP_RADAR } from "../feeds.js";
import { type InputReport, timeOfReceipt } from "../input.js";
import type { OwnShip } from "../own-ship.js";
import { MAX_IDENTITIES, Recent } from "../recent.js";
import { rejectRow } from "../reports/values.js";
import { Lines } from "../text/lines.js";
import { mmsiIn, SELF } from "./contexts.js";
import { type Facts, factsOf, isOwnOutput, parseMessage, type Update } from "./deltas.js";

/** The NMEA 0183 parser files a shore station, whose MMSI begins with 00, among the aids. */
const TARGET = /^(vessels|aircraft|sar|atons(?!\.urn:mrn:imo:mmsi:00))\./;
/** Seconds before its greeting within which what a server remembers still counts as of now. */
const MAX_CACHED_AGE = 2;
/** Seconds after its greeting within which a server has said all that it remembers. */
const CACHE_SECONDS = 5;

/** What was said of one object at one time. A server sends each value in a delta of its own. */
interface Moment {
  context: string;
  t: number;
  line: number;
  facts: Facts;
}

export const createDecoder: CreateDecoder = (events, options) => new DeltaDecoder(events, options);

class DeltaDecoder implements Decoder {
  private readonly lines: Lines;
  private readonly ais: AisFeed;
  private readonly latest = new Recent<string, { stamp?: number; facts: Facts }>(MAX_IDENTITIES);
  private readonly firstPlacedAt = new Recent<string, number>(MAX_IDENTITIES);
  /** A position whose speed or course may be on the next line. */
  private waiting: Moment | undefined;
  private self = SELF;
  /** By the server's clock, and by ours. */
  private greeted = { stamp: -Infinity, receipt: -Infinity };
  private lastStamp: number | undefined;
  private isRadarDescribed = false;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {
    const { ownShip, live, encoding } = options;
    if (live) ownShip?.goLive();
    this.ais = new AisFeed(events, options);
    const problem = (message: string, line: number): void => events.problem(message, "line", line);
    this.lines = new Lines({ line: (text, line) => this.line(text, line), problem }, { encoding });
  }

  push(chunk: Buffer): void {
    this.lines.push(chunk);
    // A live report is timed by its receipt, so it cannot wait.
    if (this.options.live) this.release();
  }

  end(): void {
    this.lines.end();
    this.release();
  }

  private line(text: string, line: number): void {
    if (text.trim() === "") return;
    try {
      const { self, timestamp, context = SELF, updates = [] } = parseMessage(text);
      if (self !== undefined) this.greet(self, timestamp);
      for (const update of updates) this.read(context === this.self ? SELF : context, update, line);
    } catch (error) {
      rejectRow(this.events, error, line);
    }
  }

  private greet(self: string, timestamp = -Infinity): void {
    this.self = self.startsWith("vessels.") ? self : `vessels.${self}`;
    this.greeted = { stamp: timestamp, receipt: timeOfReceipt(this.events.receivedMs) };
    if (this.options.ownShip) this.options.ownShip.identity = mmsiIn(this.self);
  }

  private read(context: string, update: Update, line: number): void {
    if (isOwnOutput(update)) {
      this.events.noteOnce("own output", "decitrack's own deltas are no reports, and are skipped");
      return;
    }
    const news = TARGET.test(context) ? factsOf(update) : undefined;
    if (news === undefined) return;
    const stamp = update.timestamp ?? undefined;
    this.lastStamp = stamp ?? this.lastStamp;
    const t = this.options.live ? timeOfReceipt(this.events.receivedMs) : this.lastStamp;
    const last = this.latest.get(context);
    const isSameMoment = stamp !== undefined && stamp === last?.stamp;
    const isAwaited = isSameMoment && this.waiting?.context === context && news.lat === undefined;
    if (!isAwaited) this.release();
    const { name, shipType, isVirtual, speed, course } = last?.facts ?? {};
    const facts = { name, shipType, isVirtual, ...(isSameMoment && { speed, course }), ...news };
    this.latest.set(context, { stamp, facts });

    if (news.lat !== undefined && this.isCached(context, stamp)) {
      if (context === SELF) return;
      throw new InputError(
        "Signal K: the server remembers this position from before the connection",
      );
    }
    if (t === undefined) {
      if (news.lat !== undefined) throw new InputError("Signal K: nothing so far gives a time");
    } else if (context === SELF) {
      if (this.options.ownShip) tellOwnShip(this.options.ownShip, t, facts);
    } else if (this.waiting) Object.assign(this.waiting.facts, facts);
    else if (news.lat !== undefined) this.waiting = { context, t, line, facts: { ...facts } };
    if (facts.speed !== undefined && facts.course !== undefined) this.release();
  }

  /** A server begins with each object's last position, however old. Live, it would pass as new. */
  private isCached(context: string, stamp = Infinity): boolean {
    const { greeted, options, events } = this;
    if (!options.live || timeOfReceipt(events.receivedMs) > greeted.receipt + CACHE_SECONDS) {
      return false;
    }
    const first = this.firstPlacedAt.get(context) ?? stamp;
    this.firstPlacedAt.set(context, first);
    // It may come twice. A later one is taken even if it looks old, as a GPS has its own clock.
    return stamp === first && stamp < greeted.stamp - MAX_CACHED_AGE;
  }

  private release(): void {
    const moment = this.waiting;
    this.waiting = undefined;
    if (moment === undefined) return;
    if (moment.facts.isVirtual) {
      this.events.noteOnce("virtual", "virtual aids to navigation are no targets, and are skipped");
      return;
    }
    try {
      const report = this.reportOf(moment);
      if (report) this.events.report(report, "line", moment.line);
    } catch (error) {
      rejectRow(this.events, error, moment.line);
    }
  }

  private reportOf({ context, t, facts }: Moment): InputReport | undefined {
    const { lat, lon, speed, course, name, shipType } = facts;
    const fix = { lat, lon, speed, course };
    const mmsi = Number(mmsiIn(context));
    if (mmsi) {
      const position = this.ais.read({ isPosition: true, mmsi, name, shipType, ...fix });
      return position && this.ais.report(position, t);
    }
    if (!this.isRadarDescribed) this.events.sensor("radar", SHIP_RADAR, "marine");
    this.isRadarDescribed = true;
    return { t: this.options.live ? undefined : t, sensor: "radar", trackId: context, ...fix };
  }
}

function tellOwnShip(ship: OwnShip, t: number, facts: Facts): void {
  const { mmsi, lat, lon, speed, course, heading, magneticHeading, variation } = facts;
  ship.identity = mmsi;
  if (variation !== undefined) ship.setVariation(t, variation);
  if (heading !== undefined) ship.setHeading(t, heading, true);
  if (magneticHeading !== undefined) ship.setMagneticHeading(t, magneticHeading);
  if (speed !== undefined) ship.setVelocity(t, { speed, course });
  if (lat !== undefined && lon !== undefined) ship.setFix(t, { lat, lon });
}
