import { distance } from "../../model/geodesy.js";
import type { LatLon, SensorProfile } from "../../model/profile.js";
import { Recent } from "../../util/recent.js";
import { PRIMARY_CLUTTER } from "../feeds.js";
import type { InputReport } from "../input.js";
import type { Site } from "../sites.js";
import type { Items } from "./records.js";

const NORTH_MARK = 1;
/** Seconds. Anything outside is a repeated message or a gap, and not a scan. */
const PERIODS = { least: 0.3, most: 30 };
const INTERVALS_KEPT = 31;
const MAX_TARGETS = 5000;

/** What is learnt of one source: its site and period, from service messages or from its targets. */
export class Station {
  private sentSite: Site | undefined;
  /** The time of its last service message. */
  clock: number | undefined;
  private farthest = 0;
  /** Where a radar that has left its first site is now. */
  moved: LatLon | undefined;
  private isPrimary = false;
  private statedPeriod: number | undefined;
  private learntPeriod: number | undefined;
  private lastNorth = Number.NaN;
  private readonly intervals: number[] = [];
  private readonly lastSeen = new Recent<string | number, number>(MAX_TARGETS);
  private describedSite: Site | undefined;
  private described: SensorProfile | undefined;

  constructor(
    readonly name: string,
    private readonly defaults: SensorProfile,
    private readonly givenSite?: Site,
  ) {}

  get site(): Site | undefined {
    return this.sentSite ?? this.givenSite;
  }

  get isRadar(): boolean {
    return this.defaults.kind === "polar";
  }

  /** Takes in a record of category 034 or 002. */
  service(items: Items, t: number | undefined): void {
    this.clock = t ?? this.clock;
    const rotation = (items.get("041")?.readUInt16BE() ?? 0) / 128;
    if (isPeriod(rotation)) this.statedPeriod = rotation;
    if (items.get("000")?.[0] === NORTH_MARK && t !== undefined) {
      this.addInterval(t - this.lastNorth);
      this.lastNorth = t;
    }
    const bytes = items.get("120");
    if (bytes === undefined) return;
    const [lat, lon] = [2, 5].map((at) => (bytes.readIntBE(at, 3) * 180) / 2 ** 23);
    if (Math.abs(lat) > 90 || (lat === 0 && lon === 0)) return;
    this.sentSite ??= { lat, lon, altitude: Math.max(bytes.readInt16BE(0), -500) };
    this.moved = distance(this.sentSite, { lat, lon }) > 50 ? { lat, lon } : undefined;
  }

  /** The time between two looks at one target is a period, or now and then a few. */
  target({ identity, trackId, range = 0 }: InputReport, t: number, isPrimary: boolean): void {
    this.isPrimary ||= isPrimary;
    this.farthest = Math.max(this.farthest, range);
    const key = identity ?? trackId;
    if (key === undefined) return;
    this.addInterval(t - (this.lastSeen.get(key) ?? Number.NaN));
    this.lastSeen.set(key, t);
  }

  /** The sensor's description, if it has not been given yet or has changed. */
  news(): SensorProfile | undefined {
    const { described, defaults } = this;
    const site = this.isRadar ? this.site : undefined;
    const coverage = this.coverage();
    const period = this.statedPeriod ?? this.learntPeriod ?? defaults.period ?? 1;
    const clutterPerScan = this.isPrimary ? PRIMARY_CLUTTER : defaults.clutterPerScan;
    const isSame =
      described !== undefined &&
      Math.abs(period / (described.period ?? 1) - 1) < 0.01 &&
      described.clutterPerScan === clutterPerScan &&
      described.coverage?.range?.[1] === coverage?.range?.[1] &&
      this.describedSite === site;
    if (isSame) return undefined;
    this.describedSite = site;
    const place = site && { position: { lat: site.lat, lon: site.lon }, altitude: site.altitude };
    this.described = {
      ...defaults,
      period,
      clutterPerScan,
      ...(coverage && { coverage }),
      ...place,
    };
    return this.described;
  }

  /** A radar of extended range covers a whole multiple of the usual range. */
  private coverage(): SensorProfile["coverage"] {
    const { coverage } = this.defaults;
    const usual = coverage?.range?.[1] ?? Infinity;
    if (this.farthest <= usual) return coverage;
    return { range: [0, usual * Math.ceil(this.farthest / usual)] };
  }

  private addInterval(seconds: number): void {
    const { intervals } = this;
    if (!isPeriod(seconds)) return;
    const count = intervals.push(seconds);
    // A first guess comes early, and after it a median of each full set.
    if (count < INTERVALS_KEPT && (count !== 3 || this.learntPeriod !== undefined)) return;
    const median = intervals.toSorted((a, b) => a - b)[count >> 1];
    const hasChanged = Math.abs(median / (this.learntPeriod ?? Infinity) - 1) > 0.1;
    if (hasChanged) this.learntPeriod = Math.round(median * 1000) / 1000;
    if (count === INTERVALS_KEPT) intervals.length = 0;
  }
}

const isPeriod = (seconds: number): boolean => seconds >= PERIODS.least && seconds <= PERIODS.most;
