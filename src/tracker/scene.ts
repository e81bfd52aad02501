import { Gauge, gaugesLength, Rung } from "../model/gauges.js";
import type { FullProfile } from "../model/profile.js";
import { ReportField } from "../model/records.js";
import { Filter } from "./filter/filter.js";
import { Pool } from "./filter/pool.js";
import { Inbox } from "./intake/inbox.js";
import type { Stage, StageProbe } from "./stages.js";
import { Estimates } from "./tables/estimates.js";
import { Pairs } from "./tables/pairs.js";
import { Scan } from "./tables/scan.js";
import { Sensors } from "./tables/sensor.js";
import { Tracks } from "./tables/tracks.js";

/** The inbox holds this many cycles' worth of reports. */
const INBOX_CYCLES = 4;
const MIN_INBOX = 1024;
/** With multiscan association, the pool holds this many estimates for each track. */
const ESTIMATES_PER_TRACK = 4;

export interface Listeners {
  probe?: StageProbe;
  /** Told the serial of each report that feeds a track, and that track's number. */
  link?: (serial: number, track: number) => void;
}

/** The tables that the stages of a cycle share, all sized from the profile. */
export class Scene {
  /** [0] is the time of the cycle. */
  readonly now = Float64Array.of(Number.NEGATIVE_INFINITY);
  /** The highest rung of the overload ladder that this cycle may use. */
  rung: Rung = Rung.Exact;
  /** The lowest that it has stood on. */
  lowestRung: Rung = Rung.Exact;
  readonly gauges: Float64Array;
  readonly sensors: Sensors;
  readonly inbox: Inbox;
  readonly scan: Scan;
  readonly estimates: Estimates;
  readonly tracks: Tracks;
  readonly pairs: Pairs;
  readonly filter: Filter;
  readonly pool: Pool;
  readonly probe: Listeners["probe"];
  readonly link: Listeners["link"];

  constructor(
    readonly profile: FullProfile,
    listeners: Listeners = {},
  ) {
    const { tracks, reportsPerCycle, sensors } = profile.capacity;
    const isMultiscan = profile.association.method === "multiscan";
    const inboxCapacity = Math.max(INBOX_CYCLES * reportsPerCycle, MIN_INBOX);
    this.gauges = new Float64Array(gaugesLength(sensors));
    this.sensors = new Sensors(sensors);
    this.inbox = new Inbox(inboxCapacity, profile.maxDelay, this.gauges, this.now);
    this.scan = new Scan(reportsPerCycle, this.inbox.records, this.sensors.list[0]);
    this.estimates = new Estimates(isMultiscan ? ESTIMATES_PER_TRACK * tracks : tracks);
    this.tracks = new Tracks(tracks, sensors, this.estimates);
    this.pairs = new Pairs(tracks, reportsPerCycle);
    this.filter = new Filter(profile.motion, this.estimates, this.scan);
    this.pool = new Pool(this.tracks, this.estimates, this.scan, this.filter);
    this.probe = listeners.probe;
    this.link = listeners.link;
  }

  enter(stage: Stage): void {
    if (this.probe !== undefined) this.probe.enter(stage);
  }

  /** Tells the listener that a report of the scan fed a track. */
  linkReport(report: number, track: number): void {
    const { scan, link } = this;
    if (link !== undefined)
      link(scan.records[scan.at[report] + ReportField.Serial], this.tracks.number[track]);
  }

  /** Notes that the cycle has stepped down to a rung. */
  stepDown(rung: Rung): void {
    if (this.lowestRung < rung) this.lowestRung = rung;
  }

  /** Moves a report of the scan from those used to those shed. */
  shedReport(): void {
    this.gauges[Gauge.Used]--;
    this.gauges[Gauge.Shed]++;
  }
}
