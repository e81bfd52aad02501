// Tracks as a radar's targets, in NMEA 0183's TTM and TLL, and the alarms, for a chart plotter.

import type { Track } from "../../model/track.js";
import { wholeParameter } from "../../transports/endpoint.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import type { Alarm } from "../../watch/alarms.js";
import { type Approach, approachOf, encounterOf, motionOf } from "../../watch/encounter.js";
import { forPlotter } from "../by-ais.js";
import type { Fix } from "../own-ship.js";
import { parseSite } from "../sites.js";
import { type Target, TargetNumbers } from "../target-numbers.js";
import { KNOT, NAUTICAL_MILE } from "../units.js";
import type { CreateWriter, Writer, WriterOptions } from "../writer.js";
import { Alerts } from "./alerts.js";
import { clock, padded, withText } from "./fields.js";

const SENTENCES = ["TTM", "TLL", "ALF", "ALC", "ALR"];
const MAX_NAME_LENGTH = 20;
/** A target that is shown keeps its place until another is this much nearer. */
const KEEP_FACTOR = 0.8;

export const createWriter: CreateWriter = (options) => forPlotter(new NmeaWriter(options), options);

class NmeaWriter implements Writer {
  readonly followsTracks = true;
  private readonly numbers: TargetNumbers;
  private readonly sentences: string[];
  private readonly site: Fix | undefined;
  private readonly alerts: Alerts;
  private readonly noted = new Set<string>();
  private isOwnShipUnknown = false;

  constructor(private readonly options: WriterOptions) {
    const { parameters } = options;
    // Older plotters take two digits.
    this.numbers = new TargetNumbers(wholeParameter(parameters, "targets", [1, 999]) ?? 99);
    this.sentences = parseSentences(parameters.get("sentences"));
    this.alerts = new Alerts(this.sentences);
    const site = parameters.get("site");
    this.site = site === null ? undefined : { ...parseSite("site", site), speed: 0 };
  }

  encode(t: number, tracks: Track[], alarms?: Alarm[]): string[] {
    const { ownShip } = this.options;
    const own = this.site ?? ownShip?.fixForOutput(t);
    const others = ownShip?.others(tracks) ?? tracks;
    this.isOwnShipUnknown =
      alarms?.some(({ kind, priority }) => kind === "no-position" && priority !== "caution") ??
      false;
    const { ended, current } = this.numbers.update(this.chosen(others, own, alarms));
    const lines = [
      ...ended.flatMap((target) => this.describe(target, "L", t, own)),
      ...current.flatMap((target) => this.describe(target, target.track.lost ? "L" : "T", t, own)),
    ];
    for (const line of lines) ownShip?.echoes.expect(line);
    return alarms ? [...this.alerts.encode(t, alarms), ...lines] : lines;
  }

  /** The tracks of the alarms come first, in their order, so that they have first call on a number. */
  private chosen(tracks: Track[], own: Fix | undefined, alarms: Alarm[] = []): Track[] {
    const { numbers } = this;
    const urgent = alarms.flatMap(
      (alarm) => tracks.find(({ track }) => track === alarm.track) ?? [],
    );
    let ranked = tracks;
    if (tracks.length > numbers.count) {
      this.noteOnce(
        `only the nearest ${numbers.count} tracks are sent, and dangers before all; ?targets= allows up to 999`,
      );
      const rank = (track: Track): number =>
        (this.approach(track, own).range ?? Math.hypot(track.x, track.y)) *
        (numbers.has(track) ? KEEP_FACTOR : 1);
      ranked = tracks
        .map((track) => ({ track, rank: rank(track) }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ track }) => track);
    }
    return [...new Set([...urgent, ...ranked])].slice(0, numbers.count);
  }

  private describe(target: Target, status: string, t: number, own: Fix | undefined): string[] {
    const { track } = target;
    const { lat, lon } = track;
    const number = String(target.number).padStart(2, "0");
    const name = track.name ?? track.identity ?? "";
    const time = clock(t);
    const approach = this.approach(track, own);
    const { range, bearing } = approach;
    const isPlaced = range !== undefined && bearing !== undefined;
    const lines: string[] = [];
    if (this.sentences.includes("TTM") && !isPlaced) {
      this.noteOnce(
        "TTM is left out while own ship's position is not known; --site or ?site= gives one",
      );
    } else if (this.sentences.includes("TTM") && isPlaced) {
      const where = `${miles(range)},${degrees(bearing)},T`;
      const motion = `${(track.speed / KNOT).toFixed(1)},${degrees(track.course)},T`;
      const start = `RATTM,${number},${where},${motion},${closestApproach(approach)},N`;
      lines.push(withText(`${start},`, name, `,${status},,${time},A`, MAX_NAME_LENGTH));
    }
    if (this.sentences.includes("TLL") && lat !== undefined && lon !== undefined) {
      const start = `RATLL,${number},${minutes(lat, 2, "NS")},${minutes(lon, 3, "EW")}`;
      lines.push(withText(`${start},`, name, `,${time},${status},`, MAX_NAME_LENGTH));
    } else if (this.sentences.includes("TLL")) {
      this.noteOnce('TLL is left out, and TTM is from x = y = 0: the profile has no "origin"');
    }
    return lines;
  }

  /** The track's own figures, unless this sink has a site of its own or the track has none. */
  private approach(track: Track, fix: Fix | undefined): Approach {
    // Neither a stale fix nor the plane's origin may stand in for a ship that is under way.
    if (this.site === undefined && (track.range !== undefined || this.isOwnShipUnknown))
      return track;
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

const miles = (metres: number): string => (metres / NAUTICAL_MILE).toFixed(3);
const degrees = (angle: number): string => ((Math.round(10 * angle) % 3600) / 10).toFixed(1);

/** Rounded as a whole, so that 59.99999 minutes carry into the degrees. */
function minutes(angle: number, digits: number, [positive, negative]: string): string {
  const counts = Math.round(Math.abs(angle) * 600_000);
  const whole = padded(Math.floor(counts / 600_000), digits);
  return `${whole}${padded((counts % 600_000) / 10_000, 7, 4)},${angle < 0 ? negative : positive}`;
}

function parseSentences(text: string | null): string[] {
  const names = text?.toUpperCase().split(",") ?? SENTENCES;
  if (names.every((name) => SENTENCES.includes(name))) return names;
  throw new InputError(
    `sentences: expected some of ${SENTENCES.join()}, found ${quote(text ?? "")}`,
  );
}
