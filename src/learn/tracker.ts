import { Encoder } from "../intake/encoder.js";
import { parseProfile } from "../intake/parse-profile.js";
import type { Scan } from "../intake/scan.js";
import { decodeFrame } from "../model/decode-frame.js";
import { decodeGauges, type TrackerStats } from "../model/gauges.js";
import type { Profile } from "../model/profile.js";
import { frameLength } from "../model/records.js";
import type { Report } from "../model/report.js";
import type { Track } from "../model/track.js";
import { Cycle } from "../tracker/cycle.js";
import { InputError } from "../util/errors.js";
import type { Alarm } from "../watch/alarms.js";
import { Watch } from "../watch/watch.js";
import { Learner } from "./learner.js";
import { ScanPusher } from "./push-scan.js";
import { type TrackTable, TrackTabulator } from "./track-table.js";

/** How much of a study is done after each step. A turn takes about as long as tracking a hundred reports. */
const TURNS_PER_STEP = 20;

/** A tracker with no threads and no clock: push reports, step it to a time, and read its tracks. */
export class Tracker {
  private readonly cycle: Cycle;
  private readonly encoder: Encoder;
  private readonly learner: Learner;
  private readonly watch: Watch;
  private study: Generator<void> | undefined;
  private hasStepped = false;
  /** Whether the watch has seen the last step. It allocates, so `step` leaves it until it is asked. */
  private isAssessed = true;
  private readonly frame: Float64Array;
  private readonly scans: ScanPusher;
  private readonly tabulator: TrackTabulator;
  private pushed = 0;
  private rejected = 0;

  /** Throws an InputError for a bad profile. */
  constructor(profile: Profile = {}) {
    const full = parseProfile(profile);
    const cycle = new Cycle(full);
    cycle.time[0] = Number.NEGATIVE_INFINITY;
    this.cycle = cycle;
    this.encoder = new Encoder(full, (record) => cycle.admit(record, 0));
    this.encoder.platforms.onReject = () => this.rejected++;
    this.learner = new Learner(full, this.encoder);
    this.scans = new ScanPusher({
      encoder: this.encoder,
      learner: this.learner,
      nextSerial: () => ++this.pushed,
      reject: () => this.rejected++,
    });
    const { dictionary, platforms } = this.encoder;
    this.watch = new Watch(full, dictionary, { platforms, gauges: () => cycle.gauges });
    this.frame = new Float64Array(frameLength(full.capacity.tracks));
    this.tabulator = new TrackTabulator(full.capacity.tracks);
  }

  /**
   * Queues a report for the first step at or after its time. A bad one is counted as rejected and
   * throws an InputError, and the tracker goes on unharmed. A stale position is only counted. The
   * first push after a step may do a bounded piece of the work of learning what the profile leaves out.
   */
  push(report: Report): void {
    if (this.hasStepped) this.learn();
    try {
      if (this.encoder.encode(report, ++this.pushed)) this.learner.observe(report);
      else this.rejected++;
    } catch (error) {
      this.rejected++;
      throw error;
    }
  }

  /**
   * Pushes many reports from arrays, which are copied. Bad ones are counted as rejected and the rest
   * are queued, and then an InputError names the first that was bad.
   */
  pushScan(scan: Scan): void {
    if (this.hasStepped) this.learn();
    this.scans.push(scan);
  }

  /** Runs one cycle for time `t`, in seconds, which may not go back. It allocates nothing. */
  step(t: number): void {
    const { time } = this.cycle;
    if (!(Number.isFinite(t) && t >= time[0])) {
      throw new InputError(`step: expected seconds, no earlier than the last step's, found ${t}`);
    }
    time[0] = t;
    this.cycle.step();
    this.hasStepped = true;
    this.isAssessed = false;
  }

  /** The confirmed tracks at the time of the last step, in order of their numbers. */
  tracks(): Track[] {
    this.cycle.publish(this.frame);
    const tracks = decodeFrame(this.frame, this.encoder.dictionary);
    const [t] = this.cycle.time;
    this.isAssessed = true;
    // The watch's patience counts from its first time, which must be a real one.
    return Number.isFinite(t) ? this.watch.assess(t, tracks) : tracks;
  }

  /** The alarms at the time of the last step, the most urgent first. */
  alarms(): Alarm[] {
    if (!this.isAssessed) this.tracks();
    return this.watch.alarms;
  }

  /** Marks an alarm as acknowledged. Returns whether there is such an alarm. */
  acknowledge(id: string): boolean {
    return this.watch.acknowledge(id);
  }

  /** Ends a distress alarm, until its beacon is heard again. Returns whether there is such an alarm. */
  clear(id: string): boolean {
    return this.watch.clear(id);
  }

  /** The same tracks in typed arrays, with no allocation. Each call fills the same table again. */
  trackTable(): TrackTable {
    this.cycle.publish(this.frame);
    return this.tabulator.fill(this.frame);
  }

  stats(): TrackerStats {
    const { dictionary, platforms } = this.encoder;
    platforms.expire(this.cycle.time[0]);
    const edge = { rejected: this.rejected, poses: platforms.heard };
    return decodeGauges(this.cycle.gauges, dictionary, edge);
  }

  private learn(): void {
    this.hasStepped = false;
    if (this.study === undefined && this.learner.isDue(this.cycle.gauges))
      this.study = this.learner.study();
    for (let turn = 0; turn < TURNS_PER_STEP && this.study !== undefined; turn++)
      if (this.study.next().done) this.study = undefined;
  }
}
