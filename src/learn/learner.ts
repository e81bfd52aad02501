import type { Encoder } from "../intake/encoder.js";
import { overlaid, sensorIn, statedIn } from "../intake/parse-profile.js";
import {
  type FullProfile,
  MAX_SENSORS,
  type Profile,
  type SensorProfile,
} from "../model/profile.js";
import type { Report } from "../model/report.js";
import { type Lessons, NO_LESSONS } from "./lessons.js";
import type { SensorSample } from "./sample.js";
import { study } from "./study.js";
import { Watch } from "./watch.js";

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
 * reports each time that they have doubled, and afresh whenever they stop fitting the tracks.
 */
export class Learner {
  lessons: Lessons;
  private readonly stated: Profile;
  private readonly watches = new Map<string, Watch>();
  /** The motion limits that feeds have named for their kind of craft. */
  private readonly priors: Profile[] = [];
  private readonly said = new Set<string>();
  private asked = 0;
  /** Whether some sensor has enough new reports for a study. */
  private hasGrown = false;
  /** A scan's reports come together, so most are from the sensor of the last. */
  private last: { sensor: unknown; watch: Watch | undefined } | undefined;

  constructor(
    private readonly profile: FullProfile,
    private readonly encoder: Encoder,
    private readonly options: LearnerOptions = {},
  ) {
    this.stated = statedIn(profile);
    encoder.sensors.onRetire = (name) => this.forget(name);
    encoder.platforms.onLevelled = (report) =>
      this.keep(this.watchOf(encoder.sensors.nameOf(report)), report);
    this.lessons = (profile.learn && options.lessons) || NO_LESSONS;
    if (this.lessons !== NO_LESSONS) encoder.sensors.adopt(this.lessons.profile);
  }

  /** Takes what a feed says of one of its sensors, and the ready profile for its kind of craft. */
  declare(name: string, sensor: SensorProfile, prior?: Profile): void {
    const watch = this.watchOf(name);
    if (watch !== undefined) watch.declared = sensor;
    if (prior !== undefined && !this.priors.includes(prior)) this.priors.push(prior);
  }

  /** Takes a report that the encoder has accepted. It keeps a copy, and only while its sensor is being learnt. */
  observe(report: Report): void {
    this.keep(this.watchFor(report.sensor), report);
  }

  /** Whether `observe` would keep a report from that sensor. */
  wants(sensor: string | undefined): boolean {
    return this.watchFor(sensor)?.isOpen === true;
  }

  private watchFor(sensor: string | undefined): Watch | undefined {
    if (this.last === undefined || this.last.sensor !== sensor) {
      const name = this.encoder.sensors.nameOf({ sensor });
      // A pose teaches nothing, and a mounted sensor is learnt from its reports as levelled.
      const watch = this.encoder.sensors.isAboard(name) ? undefined : this.watchOf(name);
      this.last = { sensor, watch };
    }
    return this.last.watch;
  }

  private keep(watch: Watch | undefined, report: Report): void {
    if (!watch?.isOpen) return;
    watch.keep(report, WINDOW_REPORTS / this.watches.size);
    this.hasGrown ||= watch.isDue;
  }

  /** Lets go of a sensor that has given up its place. */
  private forget(name: string): void {
    const without = <Value>(byName: Record<string, Value> = {}): Record<string, Value> =>
      Object.fromEntries(Object.entries(byName).filter(([each]) => each !== name));
    const { profile, reports } = this.lessons;
    this.lessons = {
      profile: { ...profile, sensors: without(profile.sensors) },
      reports: without(reports),
    };
    this.watches.delete(name);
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
    for (const [name, watch] of this.watches) samples.set(name, watch.sample());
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
    this.notePeriods();
  }

  private lookAt(gauges: Float64Array): void {
    const { sensors } = this.encoder.dictionary;
    for (const [name, watch] of this.watches) {
      const index = sensors.indexOf(name);
      if (index >= 0 && watch.disagrees(gauges, index, this.watches.size)) this.reopen(watch);
    }
  }

  private notePeriods(): void {
    for (const [name, watch] of this.watches)
      watch.period =
        overlaid(sensorIn(this.lessons.profile, name), sensorIn(this.stated, name)).period ?? 0;
  }

  /** A clock shows only against the others, so all are listened to again. */
  private reopen(watch: Watch): void {
    if (watch.isAtOdds && this.profile.estimateBias)
      for (const each of this.watches.values()) each.listen();
    else if (watch.hasGaps) watch.restart();
  }

  private watchOf(name: string): Watch | undefined {
    const { watches, stated, lessons } = this;
    if (!this.profile.learn || !this.encoder.sensors.accepts(name)) return undefined;
    if (!watches.has(name) && watches.size < MAX_SENSORS) {
      watches.set(name, new Watch(stated, name, lessons.reports[name]));
      this.notePeriods();
    }
    return watches.get(name);
  }
}
