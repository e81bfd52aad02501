import { InputError } from "../../model/errors.js";
import { MAX_SENSORS } from "../../model/profile.js";
import type { DecodeOptions, Events } from "../decoder.js";
import type { Place } from "../input.js";
import { Recent } from "../recent.js";
import { siteOf } from "../sites.js";
import { DAY, nearestDay } from "../units.js";
import { Blocks } from "./blocks.js";
import type { Items } from "./records.js";
import { Station } from "./station.js";
import { TARGET_CATEGORIES, type TargetCategory, typeOfPlot } from "./targets.js";

const PLOTS = 48;
const SERVICE = 34;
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
    const targets = TARGET_CATEGORIES.get(
      category === SERVICE ? PLOTS : category,
    ) as TargetCategory;
    try {
      if (category === SERVICE) this.service(items, targets);
      else this.target(category, items, targets, unit, index);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.events.problem(error.message, unit, index);
    }
  }

  private service(items: Items, plots: TargetCategory): void {
    this.stationOf(PLOTS, items, plots).service(items, this.timeOf(items.get("030")));
  }

  private target(
    category: number,
    items: Items,
    targets: TargetCategory,
    unit: Place["unit"],
    index: number,
  ): void {
    const report = targets.read(items);
    const t = this.timeOf(targets.times.map((name) => items.get(name)).find(Boolean));
    if (t === undefined && !this.options.live) throw new InputError("the record has no time");
    const station = this.stationOf(category, items, targets);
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
      station.target(report, t, category === PLOTS && typeOfPlot(items) === 1);
    }
    const news = station.news();
    if (news !== undefined) this.events.sensor(station.name, news, "air");
    this.noteSite(station, category, t);
    const site = station.moved && { sensorLat: station.moved.lat, sensorLon: station.moved.lon };
    this.events.report({ t, sensor: station.name, ...report, ...site }, unit, index);
  }

  /** A site comes with the north mark, if at all, so it is missed only after the longest scan. */
  private noteSite(station: Station, category: number, t = 0): void {
    if (category !== PLOTS || station.hasSite) return;
    const first = this.firstPlots.get(station) ?? t;
    this.firstPlots.set(station, first);
    if (Math.abs(t - first) < 15) return;
    const { name } = station;
    this.events.noteOnce(
      `site of ${name}`,
      `radar ${name} does not send its site; unless the profile places it, give --site LAT,LON to have latitudes and longitudes`,
    );
  }

  private stationOf(category: number, items: Items, { sensor }: TargetCategory): Station {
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
    const site = category === PLOTS ? siteOf(this.options.sites, name) : undefined;
    const station = new Station(name, sensor, site);
    this.stations.set(key, station);
    return station;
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

const pad = (category: number): string => String(category).padStart(3, "0");
