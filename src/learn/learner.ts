import type { Encoder } from "../intake/encoder.js";
import { overlaid, sensorIn, statedIn } from "../intake/parse-profile.js";
import {
  type FullProfile,
  MAX_SENSORS,
  type Profile,
  type SensorProfile,
} from "../model/profile.js";
import type { Report } from "../model/report.js";
import { changesBetween } from "./changes.js";
import { type Lessons, NO_LESSONS } from "./lessons.js";
import type { SensorSample } from "./sample.js";
import { study } from "./study.js";
import { Window } from "./window.js";

export interface LearnerOptions {
  note?(message: string): void;
  /** What an earlier run, or a look ahead, has learnt. */
  lessons?: Lessons;
}

/** The most reports that are held at once, for all sensors together. */
const WINDOW_REPORTS = 16_000;
/** The counts are looked at once in so many askings. */
const CYCLES_PER_LOOK = 5;

/**
 * Learns what a profile leaves out, as the reports go by, and tells the encoder. It studies a sensor's
 * reports each time that they have doubled, and afresh now and then, or as soon as they seem to have changed.
 */
export class Learner {
  lessons: Lessons;
  private readonly stated: Profile;
  private readonly windows = new Map<string, Window>();
  /** The motion limits that feeds have named for their kind of craft. */
  private readonly priors: Profile[] = [];
  private readonly said = new Set<string>();
  private asked = 0;
  /** Whether some sensor has enough new reports for a study. */
  private hasGrown = false;
  /** A scan's reports come together, so most are from the sensor of the last. */
  private last: { sensor: unknown; window: Window | undefined } | undefined;

  constructor(
    private readonly profile: FullProfile,
    private readonly encoder: Encoder,
    private readonly options: LearnerOptions = {},
  ) {
    this.stated = statedIn(profile);
    encoder.sensors.onRetire = (name) => this.forget(name);
    encoder.platforms.onLevelled = (report) =>
      this.keep(this.windowOf(encoder.sensors.nameOf(report)), report);
    this.lessons = (profile.learn && options.lessons) || NO_LESSONS;
    if (this.lessons !== NO_LESSONS) encoder.sensors.adopt(this.lessons.profile);
  }

  /** Takes what a feed says of one of its sensors, and the ready profile for its kind of craft. */
  declare(name: string, sensor: SensorProfile, prior?: Profile): void {
    const window = this.windowOf(name);
    if (window !== undefined) window.declared = sensor;
    if (prior !== undefined && !this.priors.includes(prior)) this.priors.push(prior);
  }

  /** Takes a report that the encoder has accepted. It keeps a copy, and only while its sensor is being learnt. */
  observe(report: Report): void {
    this.keep(this.windowFor(report.sensor), report);
  }

  /** Whether `observe` would keep a report from that sensor. */
  wants(sensor: string | undefined): boolean {
    return this.windowFor(sensor)?.isOpen === true;
  }

  private windowFor(sensor: string | undefined): Window | undefined {
    if (this.last === undefined || this.last.sensor !== sensor) {
      const name = this.encoder.sensors.nameOf({ sensor });
      // A pose teaches nothing, and a mounted sensor is learnt from its reports as levelled.
      const window = this.encoder.sensors.isAboard(name) ? undefined : this.windowOf(name);
      this.last = { sensor, window };
    }
    return this.last.window;
  }

  private keep(window: Window | undefined, report: Report): void {
    if (!window?.isOpen) return;
    window.keep(report, WINDOW_REPORTS / this.windows.size);
    this.hasGrown ||= window.isDue;
  }

  /** Lets go of a sensor that has given up its place. */
  private forget(name: string): void {
    const without = <Value>(byName: Record<string, Value> = {}): Record<string, Value> =>
      Object.fromEntries(Object.entries(byName).filter(([each]) => each !== name));
    const { profile, reports, sensors } = this.lessons;
    this.lessons = {
      profile: { ...profile, sensors: without(profile.sensors) },
      reports: without(reports),
      sensors: without(sensors),
    };
    this.windows.delete(name);
    this.last = undefined;
  }

  /** Looks at the cycle's counts, and says whether a study is due. Ask between cycles. */
  isDue(gauges: Float64Array): boolean {
    if (this.asked++ % CYCLES_PER_LOOK === 0) this.lookAt(gauges);
    return this.hasGrown;
  }

  /** Studies what it holds, and tells the encoder. It yields every few milliseconds, so a live run can spread it out. */
  *study(): Generator<void> {
    const { lessons, stated, priors, encoder, profile } = this;
    this.hasGrown = false;
    const samples = new Map<string, SensorSample>();
    for (const [name, window] of this.windows) {
      const sample = window.sample();
      if (sample !== undefined) samples.set(name, sample);
    }
    const note = (message: string): void => {
      if (!this.said.has(message)) this.options.note?.(message);
      if (this.said.size < 4 * MAX_SENSORS) this.said.add(message);
    };
    const { origin } = encoder.dictionary;
    this.lessons = yield* study(samples, {
      stated,
      lessons,
      priors,
      origin,
      note,
      clocks: profile.estimateBias,
    });
    encoder.sensors.adopt(this.lessons.profile);
    this.tellWindows();
    for (const name of samples.keys())
      this.windows.get(name)?.settle(changesBetween(lessons, this.lessons, name).length > 0);
  }

  private lookAt(gauges: Float64Array): void {
    const { sensors } = this.encoder.dictionary;
    for (const [name, window] of this.windows) {
      const index = sensors.indexOf(name);
      if (index >= 0 && window.wantsOpening(gauges, index, this.windows.size)) this.reopen(window);
    }
  }

  private tellWindows(): void {
    const { profile } = this.lessons;
    const isCorrected = Object.values(profile.sensors ?? {}).some(({ clockOffset }) => clockOffset);
    for (const [name, window] of this.windows) {
      window.period = overlaid(sensorIn(profile, name), sensorIn(this.stated, name)).period ?? 0;
      window.isCorrected = isCorrected;
    }
  }

  /** A clock shows only against the others, so all are listened to again. */
  private reopen(window: Window): void {
    const { estimateBias } = this.profile;
    for (const each of this.windows.values())
      if (
        each === window ? each.hasGaps || estimateBias : estimateBias && !each.isOpen && !each.isDue
      )
        each.open();
  }

  private windowOf(name: string): Window | undefined {
    const { windows, stated, lessons } = this;
    if (!this.profile.learn || !this.encoder.sensors.accepts(name)) return undefined;
    if (!windows.has(name) && windows.size < MAX_SENSORS) {
      windows.set(name, new Window(stated, name, lessons.reports[name]));
      this.tellWindows();
    }
    return windows.get(name);
  }
}
