import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { AisFeed } from "../ais-feed.js";
import type { CreateDecoder, DecodeOptions, Decoder, Events } from "../decoder.js";
import { SHIP_RADAR } from "../feeds.js";
import { type InputReport, timeOfReceipt } from "../input.js";
import { OwnShip, POSITION_LIFE } from "../own-ship.js";
import { Lines } from "../text/lines.js";
import { AisFragments } from "./ais-fragments.js";
import { decodeAis } from "./ais-messages.js";
import { LogClock } from "./clock.js";
import { FLARM, readTraffic } from "./flarm.js";
import { NAVIGATION_TYPES, readNavigation } from "./navigation.js";
import { isEmptySlot, RadarTargets, timeOfTarget } from "./radar.js";
import { parseSentences, type Sentence } from "./sentence.js";
import { type Entry, StrayStamps } from "./stray-stamps.js";
import { JITTER } from "./talkers.js";

/** A sentence has at most 82 characters, and tag blocks and loggers' stamps add some. */
const MAX_NMEA_LINE_BYTES = 4096;
/** How many sentences at the start of a log are looked through for its date and its best clock. */
const MAX_OPENING = 2000;
const USED_TYPES = new Set([
  "VDM",
  "VDO",
  "TTM",
  "TLL",
  "PFLAA",
  "ZDA",
  "PGHP",
  ...NAVIGATION_TYPES,
]);

export const createDecoder: CreateDecoder = (events, options) => new NmeaDecoder(events, options);

class NmeaDecoder implements Decoder {
  private readonly lines: Lines;
  private clock = new LogClock();
  /** Own ship as this input tells of it, and then as all of the run's inputs do. */
  private readonly ships: OwnShip[];
  private readonly radar: RadarTargets;
  private readonly fragments: AisFragments;
  private readonly ais: AisFeed;
  private readonly described = new Set<string>();
  /** The start of a log, which waits until the clock can be set. */
  private opening: [Entry, line: number, strayStamp?: number][] | undefined;
  private readonly stamps = new StrayStamps((...entry) => this.take(...entry));
  private strays: { count: number; line: number } | undefined;
  private hasChecksums = false;
  private hasPositions = false;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {
    const { ownShip, live } = options;
    this.ships = [new OwnShip(POSITION_LIFE, ownShip), ...(ownShip ? [ownShip] : [])];
    if (live) for (const ship of this.ships) ship.goLive();
    this.ais = new AisFeed(events, options, this.ships[0]);
    this.radar = new RadarTargets(this.ships[0]);
    this.fragments = new AisFragments((line) =>
      events.problem("AIS: the rest of this message never came", "line", line),
    );
    this.opening = options.live ? undefined : [];
    this.lines = new Lines(
      {
        line: (text, line) => this.line(text, line),
        problem: (message, line) => this.add(message, line),
      },
      { encoding: options.encoding, maxLineBytes: MAX_NMEA_LINE_BYTES },
    );
  }

  push(chunk: Buffer): void {
    this.lines.push(chunk);
  }

  end(): void {
    this.lines.end();
    this.stamps.end();
    this.open();
    this.fragments.end();
    if (this.strays === undefined) return;
    const { count, line } = this.strays;
    this.events.note(
      `ignored ${count} timestamp${count === 1 ? "" : "s"} from another clock than the rest of the log keeps, first on line ${line}`,
    );
  }

  private line(text: string, line: number): void {
    const sentences = parseSentences(text);
    if (sentences.length === 0 && !/^[\s\p{Cc}]*(#|$)/u.test(text)) {
      this.add(`expected an NMEA sentence, found ${quote(text)}`, line);
    }
    for (const sentence of sentences) {
      this.events.skip(sentence.type);
      if (!USED_TYPES.has(sentence.type)) continue;
      // Old instruments send no checksums. Among ones that do, a sentence without is cut short.
      const isCut = this.hasChecksums && !sentence.hasChecksum && /VD.|TTM|TLL/.test(sentence.type);
      this.hasChecksums ||= sentence.hasChecksum && /VD.|TTM|TLL/.test(sentence.type);
      if (!sentence.isIntact || isCut) {
        const fault = isCut ? "has no checksum" : "does not match its checksum";
        this.add(`the sentence ${fault}`, line);
      } else this.add(sentence, line);
    }
  }

  private add(entry: Entry, line: number): void {
    if (this.options.live) this.take(entry, line);
    else this.stamps.add(entry, line);
  }

  private take(entry: Entry, line: number, strayStamp?: number): void {
    if (this.opening !== undefined) {
      const isStamped = typeof entry !== "string" && entry.stamp !== undefined;
      if (this.opening.push([entry, line, strayStamp]) >= MAX_OPENING || isStamped) this.open();
    } else if (typeof entry === "string") this.events.problem(entry, "line", line);
    else {
      this.read(entry, line);
      if (strayStamp === undefined || Math.abs(strayStamp - this.now()) <= JITTER) return;
      this.strays ??= { count: 0, line };
      this.strays.count++;
    }
  }

  private open(): void {
    const { opening } = this;
    if (opening === undefined) return;
    this.opening = undefined;
    const entries = opening.map(([entry]) => entry);
    this.clock = LogClock.startingAt(entries.filter((entry) => typeof entry !== "string"));
    for (const each of opening) this.take(...each);
  }

  private readClock(sentence: Sentence): void {
    this.clock.read(sentence);
    if (this.clock.dispute === undefined) return;
    const { followed, overruled } = this.clock.dispute;
    const message = `the clocks of ${followed} and ${overruled} disagree; that of ${followed} is used`;
    this.events.noteOnce("two clocks", message);
  }

  private read(sentence: Sentence, line: number): void {
    if (!this.options.live) this.readClock(sentence);
    try {
      const { type } = sentence;
      if (type === "VDM" || type === "VDO") this.readAis(sentence, line);
      else if (type === "TTM" || type === "TLL") this.readTarget(sentence, line);
      else if (type === "PFLAA") this.readFlarm(sentence, line);
      else for (const ship of this.ships) readNavigation(sentence, this.now(), ship);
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
    const position = this.ais.read(message, sentence.type === "VDO");
    if (position === undefined) return;
    const report = this.ais.report(position, this.now(), () =>
      this.options.live ? this.now() : this.clock.ofPosition(message.second, `${message.mmsi}`),
    );
    this.hasPositions = true;
    this.send(report, line);
  }

  private readFlarm(sentence: Sentence, line: number): void {
    const report = readTraffic(sentence, this.now(), this.ships[0]);
    if (!this.described.has("flarm")) this.events.sensor("flarm", FLARM, "air");
    this.described.add("flarm");
    if (!this.options.live) report.t = this.now();
    this.send(report, line);
  }

  private readTarget(sentence: Sentence, line: number): void {
    if (this.options.live && this.options.ownShip?.echoes.has(sentence.fields)) {
      this.events.noteOnce("echo", "the tracker's own TTM and TLL come back here, and are skipped");
      return;
    }
    if (isEmptySlot(sentence)) {
      this.events.noteOnce(
        "slot",
        "radar targets with no range or position are skipped as empty slots",
      );
      return;
    }
    const t = this.options.live ? this.now() : this.clock.ofTarget(timeOfTarget(sentence));
    if (t === undefined) throw new InputError(`${sentence.type}: nothing in the log gives a time`);
    const report = this.radar.read(sentence, t, this.hasPositions);
    if (report === undefined) return;
    if ((report.lat ?? report.sensorLat) !== undefined) this.hasPositions = true;
    else {
      const message = "with no position of own ship, the radar is taken to stand still at its site";
      this.events.noteOnce("site", message);
    }
    const name = report.sensor ?? "";
    if (!this.described.has(name)) this.events.sensor(name, SHIP_RADAR, "marine");
    this.described.add(name);
    if (!this.options.live) report.t = t;
    this.send(report, line);
  }

  private send(report: InputReport, line: number): void {
    if (this.clock.source === "ais") {
      const message = "the log has no clock, so times are pieced together from AIS's own seconds";
      this.events.noteOnce("clock", message);
    }
    this.events.report(report, "line", line);
  }
}
