import { InputError } from "../../model/errors.js";
import { quote } from "../../model/quote.js";
import type { CreateDecoder, DecodeOptions, Decoder, Events } from "../decoder.js";
import { AIS, SHIP_RADAR } from "../feeds.js";
import { type InputReport, timeOfReceipt } from "../input.js";
import { type Fix, OwnShip, POSITION_LIFE } from "../own-ship.js";
import { MAX_IDENTITIES, Recent } from "../recent.js";
import { Lines } from "../text/lines.js";
import { AisFragments } from "./ais-fragments.js";
import { classOfShip, decodeAis } from "./ais-messages.js";
import { LogClock } from "./clock.js";
import { LATE_COPY, LateFixes } from "./late-fixes.js";
import { NAVIGATION_TYPES, readNavigation } from "./navigation.js";
import { isEmptySlot, RadarTargets } from "./radar.js";
import { parseSentences, type Sentence, timeOfDayAt } from "./sentence.js";

/** A sentence has at most 82 characters, and tag blocks and loggers' stamps add some. */
const MAX_NMEA_LINE_BYTES = 4096;
/** How many sentences at the start of a log are looked through for its date and its best clock. */
const MAX_OPENING = 2000;
/** A long-range position is rounded to a tenth of a minute. Metres. */
const LONG_RANGE_SIGMA = 100;
const USED_TYPES = new Set(["VDM", "VDO", "TTM", "TLL", "ZDA", "PGHP", ...NAVIGATION_TYPES]);

/** A sound sentence, or what is wrong with a line. */
type Entry = Sentence | string;

export const createDecoder: CreateDecoder = (events, options) => new NmeaDecoder(events, options);

class NmeaDecoder implements Decoder {
  private readonly lines: Lines;
  private clock = new LogClock();
  /** Own ship as this input tells of it, and then as all of the run's inputs do. */
  private readonly ships: OwnShip[];
  private readonly lateFixes: LateFixes;
  private readonly radar: RadarTargets;
  private readonly fragments: AisFragments;
  private readonly vessels = new Recent<number, { name?: string; class?: string }>(MAX_IDENTITIES);
  private readonly described = new Set<string>();
  /** The start of a log, which waits until the clock can be set. */
  private opening: [Entry, line: number][] | undefined;
  private hasChecksums = false;
  private hasPositions = false;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {
    const { ownShip, live } = options;
    this.ships = [new OwnShip(POSITION_LIFE, ownShip), ...(ownShip ? [ownShip] : [])];
    if (live) for (const ship of this.ships) ship.goLive();
    // Files are not read in step, so copies from one to another are found once they are merged.
    this.lateFixes = live && ownShip ? ownShip.lateFixes : new LateFixes();
    this.radar = new RadarTargets(this.ships[0]);
    this.fragments = new AisFragments((line) =>
      events.problem("AIS: the rest of this message never came", "line", line),
    );
    this.opening = options.live ? undefined : [];
    this.lines = new Lines(
      {
        line: (text, line) => this.line(text, line),
        problem: (message, line) => this.take(message, line),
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
      this.take(`expected an NMEA sentence, found ${quote(text)}`, line);
    }
    for (const sentence of sentences) {
      if (!USED_TYPES.has(sentence.type)) continue;
      // Old instruments send no checksums. Among ones that do, a sentence without is cut short.
      const isCut = this.hasChecksums && !sentence.hasChecksum && /VD.|TTM|TLL/.test(sentence.type);
      this.hasChecksums ||= sentence.hasChecksum && /VD.|TTM|TLL/.test(sentence.type);
      if (!sentence.isIntact || isCut) {
        const fault = isCut ? "has no checksum" : "does not match its checksum";
        this.take(`the sentence ${fault}`, line);
      } else this.take(sentence, line);
    }
  }

  private take(entry: Entry, line: number): void {
    if (this.opening !== undefined) {
      const isStamped = typeof entry !== "string" && entry.stamp !== undefined;
      if (this.opening.push([entry, line]) >= MAX_OPENING || isStamped) this.open();
    } else if (typeof entry === "string") this.events.problem(entry, "line", line);
    else this.read(entry, line);
  }

  private open(): void {
    const { opening } = this;
    if (opening === undefined) return;
    this.opening = undefined;
    const entries = opening.map(([entry]) => entry);
    this.clock = LogClock.startingAt(entries.filter((entry) => typeof entry !== "string"));
    for (const [entry, line] of opening) this.take(entry, line);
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
    const fix = { lat, lon, speed, course, second: message.second };
    const isOwn = sentence.type === "VDO";
    const t =
      isOwn || identity === undefined ? this.timeOf(mmsi, fix) : this.timeOfHeard(mmsi, fix);
    this.readOwnShip(t, identity, fix, isOwn);
    const sigma = message.type === 27 ? LONG_RANGE_SIGMA : undefined;
    this.hasPositions = true;
    this.send({ sensor: "ais", identity, lat, lon, speed, course, alt, sigma, ...vessel }, t, line);
  }

  private timeOf(mmsi: number, { second }: { second?: number }): number {
    return this.options.live ? this.now() : this.clock.ofPosition(second, `${mmsi}`);
  }

  /** Another vessel's message may have come by a slower way, and more than once. */
  private timeOfHeard(mmsi: number, fix: Fix & { second?: number }): number {
    if (this.lateFixes.isCopy(`${mmsi}`, fix, this.now())) throw new InputError(LATE_COPY);
    const t = this.timeOf(mmsi, fix);
    const delay = this.lateFixes.delay(`${mmsi}`, fix, t);
    if (delay > 0 && this.options.live) {
      throw new InputError("AIS: the position came too late to be timed by its receipt");
    }
    return t - delay;
  }

  private readOwnShip(t: number, identity: string | undefined, fix: Fix, isVdo: boolean): void {
    const { ownShip } = this.options;
    if (isVdo && ownShip) ownShip.identity = identity;
    if (isVdo || (identity !== undefined && identity === ownShip?.statedIdentity)) {
      for (const ship of this.ships) ship.setFix(t, fix);
    } else if (identity !== undefined && ownShip) {
      ownShip.hear(t, identity, fix);
      if (identity !== ownShip.recognisedIdentity) return;
      const message = `MMSI ${identity} keeps to own ship's position, and is taken to be own ship; --own-mmsi names another`;
      this.events.noteOnce("own ship", message);
    }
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
