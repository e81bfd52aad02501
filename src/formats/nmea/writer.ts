// Tracks as a radar's targets, in NMEA 0183's TTM and TLL, for a chart plotter.

import { InputError } from "../../model/errors.js";
import { quote } from "../../model/quote.js";
import type { Track } from "../../model/track.js";
import { wholeParameter } from "../../transports/endpoint.js";
import { type Approach, approachOf, encounterOf, motionOf } from "../../watch/encounter.js";
import { forPlotter } from "../by-ais.js";
import type { Fix } from "../own-ship.js";
import { parseSite } from "../sites.js";
import { type Target, TargetNumbers } from "../target-numbers.js";
import { DAY, KNOT, NAUTICAL_MILE, timeOfDay } from "../units.js";
import type { CreateWriter, Writer, WriterOptions } from "../writer.js";
import { checksum } from "./sentence.js";

const SENTENCES = ["TTM", "TLL"];
/** Of a sentence's 82 characters, what is left beside `$`, the checksum and the line end. */
const MAX_BODY_LENGTH = 76;
const MAX_NAME_LENGTH = 20;
/** A target that is shown keeps its place until another is this much nearer. */
const KEEP_FACTOR = 0.8;

export const createWriter: CreateWriter = (options) => forPlotter(new NmeaWriter(options), options);

class NmeaWriter implements Writer {
  readonly followsTracks = true;
  private readonly numbers: TargetNumbers;
  private readonly sentences: string[];
  private readonly site: Fix | undefined;
  private readonly noted = new Set<string>();

  constructor(private readonly options: WriterOptions) {
    const { parameters } = options;
    // Older plotters take two digits.
    this.numbers = new TargetNumbers(wholeParameter(parameters, "targets", [1, 999]) ?? 99);
    this.sentences = parseSentences(parameters.get("sentences"));
    const site = parameters.get("site");
    this.site = site === null ? undefined : { ...parseSite("site", site), speed: 0 };
  }

  encode(t: number, tracks: Track[]): string[] {
    const { ownShip } = this.options;
    const own = this.site ?? ownShip?.fixForOutput(t);
    const others = ownShip?.others(tracks) ?? tracks;
    const { ended, current } = this.numbers.update(this.nearest(others, own));
    const lines = [
      ...ended.flatMap((target) => this.describe(target, "L", t, own)),
      ...current.flatMap((target) => this.describe(target, "T", t, own)),
    ];
    for (const line of lines) ownShip?.echoes.expect(line);
    return lines;
  }

  private nearest(tracks: Track[], own: Fix | undefined): Track[] {
    const { numbers } = this;
    if (tracks.length <= numbers.count) return tracks;
    this.noteOnce(`only the nearest ${numbers.count} tracks are sent; ?targets= allows up to 999`);
    const rank = (track: Track): number =>
      (this.approach(track, own).range ?? Math.hypot(track.x, track.y)) *
      (numbers.has(track) ? KEEP_FACTOR : 1);
    return tracks
      .map((track) => ({ track, rank: rank(track) }))
      .sort((a, b) => a.rank - b.rank)
      .slice(0, numbers.count)
      .map(({ track }) => track);
  }

  private describe(target: Target, status: string, t: number, own: Fix | undefined): string[] {
    const { track } = target;
    const { lat, lon } = track;
    const number = String(target.number).padStart(2, "0");
    const name = track.name ?? track.identity ?? "";
    const time = clock(t);
    const approach = this.approach(track, own);
    const { range, bearing = 0 } = approach;
    const lines: string[] = [];
    if (this.sentences.includes("TTM") && range === undefined) {
      this.noteOnce(
        "TTM is left out while own ship's position is not known; --site or ?site= gives one",
      );
    } else if (this.sentences.includes("TTM") && range !== undefined) {
      const where = `${miles(range)},${degrees(bearing)},T`;
      const motion = `${(track.speed / KNOT).toFixed(1)},${degrees(track.course)},T`;
      const start = `RATTM,${number},${where},${motion},${closestApproach(approach)},N`;
      lines.push(sentence(start, name, `${status},,${time},A`));
    }
    if (this.sentences.includes("TLL") && lat !== undefined && lon !== undefined) {
      const start = `RATLL,${number},${minutes(lat, 2, "NS")},${minutes(lon, 3, "EW")}`;
      lines.push(sentence(start, name, `${time},${status},`));
    } else if (this.sentences.includes("TLL")) {
      this.noteOnce('TLL is left out, and TTM is from x = y = 0: the profile has no "origin"');
    }
    return lines;
  }

  /** The track's own figures, unless this sink has a site of its own or the track has none. */
  private approach(track: Track, fix: Fix | undefined): Approach {
    if (this.site === undefined && track.range !== undefined) return track;
    const own = fix && motionOf(fix);
    const from: typeof own =
      track.lat === undefined ? { velocity: [0, 0], ...own, place: [0, 0] } : own;
    const encounter = from && encounterOf(track, from);
    return encounter ? approachOf(encounter) : {};
  }

  private noteOnce(message: string): void {
    if (!this.noted.has(message)) this.options.note(message);
    this.noted.add(message);
  }
}

/** Miles at the closest point and minutes to it, which are negative once it has passed. */
function closestApproach({ cpa, tcpa = Infinity }: Approach): string {
  if (cpa === undefined) return ",";
  const time = Math.abs(tcpa) < 60_000 ? (tcpa / 60).toFixed(1) : "";
  return `${(cpa / NAUTICAL_MILE).toFixed(2)},${time}`;
}

/** A name is cut to fit, and loses whatever could end a field or begin a sentence. */
function sentence(start: string, name: string, end: string): string {
  const room = Math.min(MAX_NAME_LENGTH, MAX_BODY_LENGTH - start.length - end.length - 2);
  const plain = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^ -}]|[$!*,\\^]/gu, " ");
  const body = `${start},${plain.trim().slice(0, Math.max(room, 0)).trim()},${end}`;
  return `$${body}*${checksum(body)}\r\n`;
}

const miles = (metres: number): string => (metres / NAUTICAL_MILE).toFixed(3);
const degrees = (angle: number): string => ((Math.round(10 * angle) % 3600) / 10).toFixed(1);
const padded = (value: number, width: number, decimals = 0): string =>
  value.toFixed(decimals).padStart(width, "0");

/** Rounded as a whole, so that 59.99999 minutes carry into the degrees. */
function minutes(angle: number, digits: number, [positive, negative]: string): string {
  const counts = Math.round(Math.abs(angle) * 600_000);
  const whole = padded(Math.floor(counts / 600_000), digits);
  return `${whole}${padded((counts % 600_000) / 10_000, 7, 4)},${angle < 0 ? negative : positive}`;
}

function clock(t: number): string {
  const hundredths = Math.round(100 * timeOfDay(t)) % (100 * DAY);
  const minute = Math.floor(hundredths / 6000);
  const seconds = padded((hundredths % 6000) / 100, 5, 2);
  return padded(Math.floor(minute / 60), 2) + padded(minute % 60, 2) + seconds;
}

function parseSentences(text: string | null): string[] {
  const names = text?.toUpperCase().split(",") ?? SENTENCES;
  if (names.every((name) => SENTENCES.includes(name))) return names;
  throw new InputError(`sentences: expected TTM, TLL or TTM,TLL, found ${quote(text ?? "")}`);
}
