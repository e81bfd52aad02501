import { MAX_SENSORS } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import { Recent } from "../../util/recent.js";
import type { DecodeOptions, Events } from "../decoder.js";
import type { InputReport, Place } from "../input.js";
import { siteOf } from "../sites.js";
import { Squitters } from "../squitters.js";
import { DAY, nearestDay } from "../units.js";
import { Blocks } from "./blocks.js";
import { failedCheck, falseTarget } from "./false-targets.js";
import type { Items } from "./records.js";
import { Station } from "./station.js";
import { TARGET_CATEGORIES } from "./targets.js";
import { noPosition } from "./values.js";

const OLD_PLOTS = 1;
/** For each category of service messages, that of its radar's plots. */
const PLOTS_OF_SERVICE: Record<number, number | undefined> = { 2: OLD_PLOTS, 34: 48 };
/** Seconds after which the two bytes of time in category 001 start again. */
const SHORT_CLOCK = 512;
/** How many records back a copy is still known for one. */
const REMEMBERED_RECORDS = 10000;

type Locate = (offset: number) => [unit: Place["unit"], index: number];

/** Turns the ASTERIX records of one source into reports and sensors. */
export class AsterixFeed {
  /** What was learnt of the radars outlasts a lost connection. */
  private static readonly ofSource = new WeakMap<Events, AsterixFeed>();

  /** Epoch seconds that are near the records' times, which have no date: a packet's, say. */
  near: number | undefined;
  private lastTime: number | undefined;
  private readonly stations = new Map<string, Station>();
  private readonly firstPlots = new Map<Station, number>();
  private readonly squitters = new Squitters();
  private readonly seen = new Recent<string, true>(REMEMBERED_RECORDS);

  private constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {}

  static of(events: Events, options: DecodeOptions): AsterixFeed {
    const feed = AsterixFeed.ofSource.get(events) ?? new AsterixFeed(events, options);
    AsterixFeed.ofSource.set(events, feed);
    return feed;
  }

  /** A finder of blocks that sends its records here. */
  blocks(locate: Locate): Blocks {
    const { events } = this;
    return new Blocks({
      block: (category, records, offset) => {
        for (const items of records) this.record(category, items, ...locate(offset));
      },
      skipped: (category) =>
        events.noteOnce(`category ${category}`, `skipping ASTERIX category ${pad(category)}`),
      damage: (offset) =>
        events.problem("a block is damaged, or of an edition that is not read", ...locate(offset)),
      trailer: (bytes) =>
        events.noteOnce("trailer", `skipping ${bytes} bytes after the last ASTERIX block`),
    });
  }

  private record(category: number, items: Items, unit: Place["unit"], index: number): void {
    const plots = PLOTS_OF_SERVICE[category];
    try {
      if (plots === undefined) this.target(category, items, unit, index);
      else this.stationOf(plots, items).service(items, this.timeOf(items.get("030")));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.events.problem(error.message, unit, index);
    }
  }

  private target(category: number, items: Items, unit: Place["unit"], index: number): void {
    const mark = falseTarget(category, items);
    if (mark !== undefined) {
      this.events.noteOnce(mark, `leaving out each record that is marked as ${mark}`);
      this.events.noTarget();
      return;
    }
    if (failedCheck(category, items)) {
      throw new InputError("the record is marked as a position that failed the station's checks");
    }
    const { read, times, detection, usesSite, isPiecemeal } = TARGET_CATEGORIES[category];
    const station = this.stationOf(category, items);
    let report = read(items, station.site);
    if (report === undefined) return;
    const t =
      category === OLD_PLOTS
        ? this.timeOfOldPlot(items.get("141"), station)
        : this.timeOf(times.map((name) => items.get(name)).find(Boolean));
    if (isPiecemeal) report = this.joined(report, station, t);
    if (report === undefined) return;
    if (t === undefined && !this.options.live) throw new InputError("the record has no time");
    if (t !== undefined) {
      const { range, azimuth, lat, lon, x, y, trackId, identity } = report;
      const key = [
        station.name,
        t,
        range ?? lat ?? x,
        azimuth ?? lon ?? y,
        trackId,
        identity,
      ].join();
      if (this.seen.get(key)) throw new InputError("it is a copy of an earlier record");
      this.seen.set(key, true);
      station.target(report, t, detection?.(items) === 1);
    }
    const news = station.news();
    if (news !== undefined) this.events.sensor(station.name, news, "air");
    if (usesSite && report.lat === undefined) this.noteSite(station, t);
    const site = station.moved && { sensorLat: station.moved.lat, sensorLon: station.moved.lon };
    this.events.report({ t, sensor: station.name, ...report, ...site }, unit, index);
  }

  /** readsb sends each ADS-B message as a record of its own. Undefined until one has a position. */
  private joined(report: InputReport, station: Station, t?: number): InputReport | undefined {
    const craft = report.identity ?? report.trackId;
    const hasPosition = (report.lat ?? report.x) !== undefined;
    if (craft === undefined) {
      if (!hasPosition) throw noPosition();
      return report;
    }
    const key = `${station.name} ${craft}`;
    this.squitters.hear(key, report, t);
    if (hasPosition) return { ...report, ...this.squitters.take(key, t) };
    this.events.noteOnce(
      "squitters",
      "an ADS-B record with no position gives its velocity and call sign to the aircraft's next position",
    );
    return undefined;
  }

  /** A site comes with the north mark, if at all, so it is missed only after the longest scan. */
  private noteSite(station: Station, t = 0): void {
    if (station.site !== undefined) return;
    const first = this.firstPlots.get(station) ?? t;
    this.firstPlots.set(station, first);
    if (Math.abs(t - first) < 15) return;
    const { name } = station;
    this.events.noteOnce(
      `site of ${name}`,
      station.isRadar
        ? `radar ${name} does not send its site; unless the profile places it, give --site LAT,LON to have latitudes and longitudes`
        : `source ${name} measures from a point that it does not send; give --site LAT,LON to have latitudes and longitudes`,
    );
  }

  private stationOf(category: number, items: Items): Station {
    const { sensor, usesSite } = TARGET_CATEGORIES[category];
    const source = items.get("010")?.join("/") ?? "";
    const key = `${source}/${pad(category)}`;
    const known = this.stations.get(key);
    if (known !== undefined) return known;
    if (this.stations.size >= MAX_SENSORS) {
      throw new InputError(`expected at most ${MAX_SENSORS} sources, found ${source} too`);
    }
    // A source that sends plots and tracks alike is two sensors.
    const isTaken = [...this.stations.values()].some(({ name }) => name === source);
    const name = isTaken ? key : source;
    const site = usesSite ? siteOf(this.options.sites, name) : undefined;
    const station = new Station(name, sensor, site);
    this.stations.set(key, station);
    return station;
  }

  /** Category 001 has at most the low bytes of the time. The rest is from the nearest clock. */
  private timeOfOldPlot(bytes: Buffer | undefined, station: Station): number | undefined {
    const clock = station.clock ?? (this.options.live ? Date.now() / 1000 : this.near);
    if (bytes === undefined) return clock;
    const seconds = bytes.readUInt16BE() / 128;
    if (clock !== undefined) return nearestShortTime(seconds, clock);
    this.events.noteOnce(
      "short clock",
      `until category 002 gives the time of day, the times of category 001 lack a multiple of ${SHORT_CLOCK} s`,
    );
    this.lastTime = nearestShortTime(seconds, this.lastTime ?? seconds);
    return this.lastTime;
  }

  private timeOf(bytes: Buffer | undefined): number | undefined {
    const timeOfDay = (bytes?.readUIntBE(0, 3) ?? Infinity) / 128;
    if (timeOfDay > DAY + 1) return undefined;
    const near = this.options.live ? Date.now() / 1000 : (this.near ?? this.lastTime ?? timeOfDay);
    const t = nearestDay(timeOfDay, near);
    // The day turns with the bulk of the records, and not with one damaged time.
    this.lastTime = near + (t - near) / 4;
    return t;
  }
}

/** The short clock also starts again at midnight, since a day is no multiple of its span. */
function nearestShortTime(seconds: number, near: number): number {
  const lastTurn = Math.floor((DAY - seconds) / SHORT_CLOCK);
  const candidates = [near - SHORT_CLOCK, near + SHORT_CLOCK].map((t) => {
    const midnight = DAY * Math.floor(t / DAY);
    const turn = Math.round((near - midnight - seconds) / SHORT_CLOCK);
    return midnight + seconds + SHORT_CLOCK * Math.min(Math.max(turn, 0), lastTurn);
  });
  return candidates.toSorted((a, b) => Math.abs(a - near) - Math.abs(b - near))[0];
}

const pad = (category: number): string => String(category).padStart(3, "0");
