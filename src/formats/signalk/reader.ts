// A Signal K server's stream: own ship, AIS targets and a radar's targets.
import { InputError } from "../../util/errors.js";
import { MAX_IDENTITIES, Recent } from "../../util/recent.js";
import { AisFeed } from "../ais-feed.js";
import type { Hull } from "../ais-hull.js";
import type { CreateDecoder, DecodeOptions, Decoder, Events } from "../decoder.js";
import { SHIP_RADAR } from "../feeds.js";
import { type InputReport, timeOfReceipt } from "../input.js";
import { rejectRow } from "../reports/values.js";
import { Lines } from "../text/lines.js";
import { mmsiIn, SELF } from "./contexts.js";
import { type Facts, factsOf, isOwnOutput, parseMessage, type Update } from "./deltas.js";
import { Joiner, type Moment } from "./joiner.js";
import { Motion, tellsMotion } from "./motion.js";
import { type RadarTarget, radarTargetsIn, sightingOf } from "./radar-targets.js";

/** The NMEA 0183 parser files a shore station, whose MMSI begins with 00, among the aids. */
const TARGET = /^(vessels|aircraft|sar|targets|atons(?!\.urn:mrn:imo:mmsi:00))\./;
/** Seconds before its greeting within which what a server remembers still counts as of now. */
const MAX_CACHED_AGE = 2;
/** Seconds after its greeting within which a server has said all that it remembers. */
const CACHE_SECONDS = 5;
/** Seconds for which own speed waits for a course, or own course for a speed. */
const OWN_MOTION_LIFE = 5;
/** Seconds. A heading may follow its position, and so serves until a vessel at rest reports again. */
const HEADING_LIFE = 200;

/** What holds for a target until it is said again. */
const PARTICULARS = [
  ...(["name", "callSign", "destination", "shipType", "type", "status", "isVirtual"] as const),
  ...(["length", "breadth", "fromBow", "fromCentre"] as const),
];

export const createDecoder: CreateDecoder = (events, options) => new DeltaDecoder(events, options);

class DeltaDecoder implements Decoder {
  private readonly lines: Lines;
  private readonly ais: AisFeed;
  private readonly joiner = new Joiner();
  private readonly ownMotion = new Motion(OWN_MOTION_LIFE);
  private readonly particulars = new Recent<string, Facts>(MAX_IDENTITIES);
  private readonly headings = new Recent<string, { heading: number; t: number }>(MAX_IDENTITIES);
  /** How often each radar target's number has been given up. */
  private readonly deletions = new Recent<string, number>(MAX_IDENTITIES);
  private readonly described = new Recent<string, true>(MAX_IDENTITIES);
  private readonly firstPlacedAt = new Recent<string, number>(MAX_IDENTITIES);
  private self = SELF;
  /** By the server's clock, and by ours. */
  private greeted = { stamp: -Infinity, receipt: -Infinity };
  private lastStamp: number | undefined;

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
    if (this.options.live) this.joiner.hurry(timeOfReceipt(this.events.receivedMs));
  }

  end(): void {
    this.lines.end();
    this.joiner.releaseUntil(Infinity);
  }

  private line(text: string, line: number): void {
    if (text.trim() === "") return;
    this.orReject(line, () => {
      const { self, timestamp, context = SELF, updates = [] } = parseMessage(text);
      if (self !== undefined) this.greet(self, timestamp);
      for (const update of updates) this.read(context === this.self ? SELF : context, update, line);
    });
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
    for (const { path } of update.values ?? []) this.events.skip(path || "name");
    if (!TARGET.test(context)) return;
    const [news, radarTargets] = [factsOf(update), radarTargetsIn(update)];
    if (news === undefined && radarTargets.length === 0) return;
    const stamp = update.timestamp ?? undefined;
    this.lastStamp = stamp ?? this.lastStamp;
    const t = this.options.live ? timeOfReceipt(this.events.receivedMs) : this.lastStamp;
    if (news && context !== SELF) this.remember(context, news);
    if (t === undefined) {
      if (news?.lat === undefined && radarTargets.length === 0) return;
      throw new InputError("Signal K: nothing so far gives a time");
    }
    const moment = { t, stamp: stamp ?? t };
    if (news && (news.lat === undefined || !this.isCached(context, stamp))) {
      if (context === SELF) this.tellOwnShip(t, news);
      else this.readTarget(context, moment, news, line);
    } else if (news && context !== SELF) throw remembered();
    for (const target of radarTargets) {
      this.orReject(line, () => this.readRadarTarget(target, t, stamp, line));
    }
  }

  private remember(context: string, news: Facts): void {
    const told = PARTICULARS.filter((key) => key in news).map((key) => [key, news[key]]);
    this.particulars.set(context, {
      ...this.particulars.get(context),
      ...Object.fromEntries(told),
    });
  }

  private tellOwnShip(t: number, news: Facts): void {
    const ship = this.options.ownShip;
    if (ship === undefined) return;
    const { mmsi, lat, lon, heading, magneticHeading, variation } = news;
    ship.identity = mmsi;
    if (lat !== undefined && lon !== undefined) ship.setFix(t, { lat, lon });
    if (variation !== undefined) ship.setVariation(t, variation);
    if (heading !== undefined) ship.setHeading(t, heading, true);
    if (magneticHeading !== undefined) ship.setMagneticHeading(t, magneticHeading);
    if (!tellsMotion(news)) return;
    this.ownMotion.add(t, news);
    const { speed, course } = this.ownMotion.at(t, ship.variation(t));
    if (speed !== undefined) ship.setVelocity(t, { speed, course });
  }

  private readTarget(context: string, moment: Moment, news: Facts, line: number): void {
    const { events } = this;
    const { receivedMs } = events;
    const { lat, lon, heading } = news;
    if (heading !== undefined) this.headings.set(context, { heading, t: moment.t });
    const release = (motion: Motion): void => {
      const velocity = motion.at(moment.stamp, this.options.ownShip?.variation(moment.t));
      // A live report is timed by the receipt of its position, however long that has waited.
      const latestMs = events.receivedMs;
      events.receivedMs = receivedMs;
      this.orReject(line, () => this.sendFix(context, moment.t, { lat, lon, ...velocity }, line));
      events.receivedMs = latestMs;
    };
    this.joiner.add(context, moment, news, lat === undefined ? undefined : release);
  }

  private sendFix(context: string, t: number, fix: Facts, line: number): void {
    const { isVirtual, ...particulars } = this.particulars.get(context) ?? {};
    const mmsi = Number(mmsiIn(context));
    if (isVirtual) {
      this.events.noteOnce("virtual", "virtual aids to navigation are no targets, and are skipped");
    } else if (mmsi) {
      const told = this.headings.get(context);
      const heading = told && t - told.t <= HEADING_LIFE ? told.heading : undefined;
      const message = { ...particulars, ...fix, heading, hull: hullOf(particulars) };
      const position = this.ais.read({ ...message, isPosition: true, mmsi });
      if (position) this.events.report(this.ais.report(position, t), "line", line);
    } else {
      const sensor = /^targets\.([^:]+):/.exec(context)?.[1] ?? "radar";
      this.sendTracked(sensor, t, { trackId: context, ...fix }, line);
    }
  }

  private readRadarTarget(
    target: RadarTarget,
    t: number,
    stamp: number | undefined,
    line: number,
  ): void {
    const { path, radar, number, value } = target;
    const deletions = this.deletions.get(path) ?? 0;
    if (value === null) {
      this.deletions.set(path, deletions + 1);
      return;
    }
    if (this.isCached(path, stamp)) throw remembered();
    const sighting = sightingOf(target, this.options.ownShip?.fix(t));
    if (sighting === undefined) {
      throw new InputError("the radar has lost the target, so this is not a measurement");
    }
    this.joiner.releaseUntil(t);
    // A number that is used again is another object's.
    const trackId = deletions === 0 ? number : `${number}/${deletions}`;
    this.sendTracked(`radar-${radar}`, t, { trackId, ...sighting }, line);
  }

  private sendTracked(sensor: string, t: number, report: InputReport, line: number): void {
    if (!this.described.get(sensor)) this.events.sensor(sensor, SHIP_RADAR, "marine");
    this.described.set(sensor, true);
    this.events.report({ t: this.options.live ? undefined : t, sensor, ...report }, "line", line);
  }

  private orReject(line: number, read: () => void): void {
    try {
      read();
    } catch (error) {
      rejectRow(this.events, error, line);
    }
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
}

/** The server's parsers count `fromCenter` to starboard, although the specification says to port. */
function hullOf({ length, breadth = 0, fromBow, fromCentre }: Facts): Hull {
  const fromStarboard = fromBow === undefined ? undefined : breadth / 2 - (fromCentre ?? 0);
  return { length, breadth, fromBow, fromStarboard };
}

const remembered = (): InputError =>
  new InputError("Signal K: the server remembers this position from before the connection");
