import { InputError } from "../../model/errors.js";
import { quote } from "../../model/quote.js";
import type { CreateDecoder, DecodeOptions, Decoder, Events } from "../decoder.js";
import { AIS, SHIP_RADAR } from "../feeds.js";
import { type InputReport, timeOfReceipt } from "../input.js";
import { OwnShip, POSITION_LIFE } from "../own-ship.js";
import { MAX_IDENTITIES, Recent } from "../recent.js";
import { Lines } from "../text/lines.js";
import { nearestDay } from "../units.js";
import { AisFragments } from "./ais-fragments.js";
import { classOfShip, decodeAis } from "./ais-messages.js";
import { LogClock } from "./clock.js";
import { NAVIGATION_TYPES, Navigation } from "./navigation.js";
import { RadarTargets } from "./radar.js";
import { parseSentences, type Sentence, timeOfDayAt } from "./sentence.js";

/** A sentence has at most 82 characters, and tag blocks and loggers' stamps add some. */
const MAX_NMEA_LINE_BYTES = 4096;
/** How many sentences at the start of a log may wait for the first that gives the date. */
const MAX_UNDATED = 2000;
/** A long-range position is rounded to a tenth of a minute. Metres. */
const LONG_RANGE_SIGMA = 100;
const USED_TYPES = new Set(["VDM", "VDO", "TTM", "TLL", "ZDA", "PGHP", ...NAVIGATION_TYPES]);

export const createDecoder: CreateDecoder = (events, options) => new NmeaDecoder(events, options);

class NmeaDecoder implements Decoder {
  private readonly lines: Lines;
  private readonly clock = new LogClock();
  private readonly navigation: Navigation;
  private readonly radar: RadarTargets;
  private readonly fragments: AisFragments;
  private readonly vessels = new Recent<number, { name?: string; class?: string }>(MAX_IDENTITIES);
  private readonly described = new Set<string>();
  /** The start of a log, while a second clock looks ahead through it for the date. */
  private opening: { sentences: [Sentence, number][]; clock: LogClock; first?: number } | undefined;
  private hasChecksums = false;
  private hasPositions = false;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {
    const ships = [new OwnShip(POSITION_LIFE), ...(options.ownShip ? [options.ownShip] : [])];
    if (options.live) for (const ship of ships) ship.goLive();
    this.navigation = new Navigation(ships);
    this.radar = new RadarTargets(this.navigation);
    this.fragments = new AisFragments((line) =>
      events.problem("AIS: the rest of this message never came", "line", line),
    );
    this.opening = options.live ? undefined : { sentences: [], clock: new LogClock() };
    this.lines = new Lines(
      {
        line: (text, line) => this.line(text, line),
        problem: (message, line) => events.problem(message, "line", line),
      },
      { encoding: options.encoding, maxLineBytes: MAX_NMEA_LINE_BYTES },
    );
  }

  push(chunk: Buffer): void {
    this.lines.push(chunk);
  }

  end(): void {
    this.lines.end();
    this.open();
    this.fragments.end();
  }

  private line(text: string, line: number): void {
    const sentences = parseSentences(text);
    if (sentences.length === 0 && !/^[\s\p{Cc}]*(#|$)/u.test(text)) {
      this.events.problem(`expected an NMEA sentence, found ${quote(text)}`, "line", line);
    }
    for (const sentence of sentences) {
      if (!USED_TYPES.has(sentence.type)) continue;
      // Old instruments send no checksums. Among ones that do, a sentence without is cut short.
      const isCut = this.hasChecksums && !sentence.hasChecksum && /VD.|TTM|TLL/.test(sentence.type);
      this.hasChecksums ||= sentence.hasChecksum && /VD.|TTM|TLL/.test(sentence.type);
      if (!sentence.isIntact || isCut) {
        const fault = isCut ? "has no checksum" : "does not match its checksum";
        this.events.problem(`the sentence ${fault}`, "line", line);
      } else if (this.opening === undefined) this.read(sentence, line);
      else this.hold(sentence, line, this.opening);
    }
  }

  private hold(sentence: Sentence, line: number, opening: NonNullable<typeof this.opening>): void {
    opening.sentences.push([sentence, line]);
    opening.clock.read(sentence);
    opening.first ??= opening.clock.now;
    if (opening.clock.isDated || opening.sentences.length >= MAX_UNDATED) this.open();
  }

  private open(): void {
    if (this.opening === undefined) return;
    const { sentences, clock, first } = this.opening;
    this.opening = undefined;
    if (first !== undefined) {
      this.clock.now = nearestDay(first, clock.now ?? first);
      this.clock.source = clock.source;
    }
    for (const [sentence, line] of sentences) this.read(sentence, line);
  }

  private read(sentence: Sentence, line: number): void {
    if (!this.options.live) this.clock.read(sentence);
    try {
      const { type } = sentence;
      if (type === "VDM" || type === "VDO") this.readAis(sentence, line);
      else if (type === "TTM" || type === "TLL") this.readTarget(sentence, line);
      else this.navigation.read(sentence, this.now());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.events.problem(error.message, "line", line);
    }
  }

  private now(): number {
    return this.options.live ? timeOfReceipt(this.events.receivedMs) : (this.clock.now ?? 0);
  }

  private readAis(sentence: Sentence, line: number): void {
    const payload = this.fragments.add(sentence, line);
    const message = payload === undefined ? undefined : decodeAis(payload);
    if (message === undefined) return;
    const { mmsi, lat, lon, speed, course, alt, name, shipType } = message;
    const vessel = this.vessels.get(mmsi) ?? {};
    vessel.name = name ?? vessel.name;
    vessel.class = shipType === undefined ? vessel.class : classOfShip(shipType);
    if (mmsi !== 0) this.vessels.set(mmsi, vessel);
    if (!message.isPosition) return;
    if (lat === undefined || lon === undefined) {
      throw new InputError("AIS: the position is not available");
    }
    const identity = mmsi === 0 ? undefined : String(mmsi);
    const t = this.options.live ? this.now() : this.clock.ofPosition(message.second, `${mmsi}`);
    if (sentence.type === "VDO") {
      this.navigation.setFix(t, { lat, lon }, speed, course);
      if (this.options.ownShip) this.options.ownShip.identity = identity;
    }
    const sigma = message.type === 27 ? LONG_RANGE_SIGMA : undefined;
    this.hasPositions = true;
    this.send({ sensor: "ais", identity, lat, lon, speed, course, alt, sigma, ...vessel }, t, line);
  }

  private readTarget(sentence: Sentence, line: number): void {
    const timeOfDay = timeOfDayAt(sentence, sentence.type === "TLL" ? 7 : 14);
    const t = this.options.live ? this.now() : this.clock.ofTarget(timeOfDay);
    if (t === undefined) throw new InputError(`${sentence.type}: nothing in the log gives a time`);
    const report = this.radar.read(sentence, t, this.hasPositions);
    if (report === undefined) return;
    if ((report.lat ?? report.sensorLat) !== undefined) this.hasPositions = true;
    else {
      const message = "with no position of own ship, the radar is taken to stand still at its site";
      this.events.noteOnce("site", message);
    }
    this.send(report, t, line);
  }

  private send(report: InputReport, t: number, line: number): void {
    const name = report.sensor ?? "";
    if (!this.described.has(name))
      this.events.sensor(name, name === "ais" ? AIS : SHIP_RADAR, "marine");
    this.described.add(name);
    if (!this.options.live) report.t = t;
    if (this.clock.source === "ais") {
      const message = "the log has no clock, so times are pieced together from AIS's own seconds";
      this.events.noteOnce("clock", message);
    }
    this.events.report(report, "line", line);
  }
}
