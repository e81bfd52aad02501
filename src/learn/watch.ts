import { sensorIn } from "../intake/parse-profile.js";
import { gaugesLength, SensorGauge } from "../model/gauges.js";
import type { Profile, SensorProfile } from "../model/profile.js";
import type { Report } from "../model/report.js";
import type { SensorSample } from "./sample.js";

const FIRST_STUDY = 3;
/** What has been learnt is not given up for fewer reports than this. */
const LEAST_FOR_A_CHANGE = 48;
/** The counts are compared over at least so many reports and looks. */
const SPAN_REPORTS = 48;
const SPAN_LOOKS = 10;
const MOST_PATIENCE = 1024;
/** A sensor has changed once its rate or its innovations have, by these factors. */
const RATE_CHANGE = 1.6;
const NIS_CHANGE = 3;

/** Whether a profile leaves out any of what is learnt for a sensor. */
export function leavesOut(stated: Profile, name: string): boolean {
  const { motion = {}, area } = stated;
  const { period, pd, clutterPerScan, sigma = {} } = sensorIn(stated, name) ?? {};
  const noise = sigma.position ?? sigma.azimuth;
  return [
    period,
    pd,
    clutterPerScan,
    noise,
    motion.maxSpeed,
    motion.maxAcceleration,
    area,
  ].includes(undefined);
}

/** How a sensor's reports fitted the tracks over a span. */
interface Fit {
  rate: number;
  nis: number;
  gated: number;
}

/** One sensor's window of reports, and whether it is time to study them. */
export class Watch {
  declared: SensorProfile | undefined;
  /** Whether reports are being kept. */
  isOpen: boolean;
  /** Whether there is anything to learn but its clock. */
  readonly hasGaps: boolean;
  /** Whether it disagreed with the other sensors, and not with its own past. */
  isAtOdds = false;
  /** As it is stated or has been learnt, or else 0. */
  period = 0;
  private reports: Report[] = [];
  private nextStudy: number;
  /** Its counts when the span in hand began, and its fit in the first span since it was studied. */
  private readonly counts = new Float64Array(SensorGauge.Width);
  private usual: Fit | undefined;
  private usualRate = 0;
  /** Alarms that change nothing come ever more seldom. */
  private patience = 1;
  private calm = 0;
  private oddSpans = 0;
  /** Bearings and groups cannot be set against another sensor's plots. */
  private readonly isComparable: boolean;

  constructor(stated: Profile, name: string, studied = 0) {
    this.hasGaps = this.isOpen = leavesOut(stated, name);
    const kind = sensorIn(stated, name)?.kind;
    this.isComparable = kind !== "bearing" && kind !== "group";
    this.nextStudy = Math.max(2 * studied, FIRST_STUDY);
  }

  get isDue(): boolean {
    return this.reports.length >= this.nextStudy;
  }

  keep(report: Report, room: number): void {
    if (this.reports.push({ ...report }) < room) return;
    this.isOpen = false;
    // What is known already rests on more than there is room for.
    if (this.nextStudy > 4 * room) this.reports = [];
    else this.nextStudy = this.reports.length;
  }

  /** Hands its reports to a study. */
  sample(): SensorSample {
    const { reports, declared } = this;
    // Sensors that are nearly due are studied together, since each helps to place the others.
    const isFresh = 2 * reports.length >= this.nextStudy && reports.length >= FIRST_STUDY;
    if (isFresh) {
      this.nextStudy = 2 * reports.length;
      this.usual = undefined;

      if (!this.isOpen) this.reports = [];
    }
    return { reports: [...reports], declared, isFresh };
  }

  /** Keeps reports again, if it had stopped. */
  listen(): void {
    if (!this.isOpen && !this.isDue) this.restart();
  }

  restart(): void {
    this.reports = [];
    this.isOpen = true;
    this.nextStudy = Math.max(LEAST_FOR_A_CHANGE, SPAN_LOOKS * (this.usualRate * this.period || 0));
  }

  /** Whether the span just ended shows that it has changed, or is at odds with the other sensors. */
  disagrees(gauges: Float64Array, index: number, sensors: number): boolean {
    const { counts, usual } = this;
    const at = gaugesLength(index);
    const contacts = gauges[at + SensorGauge.Contacts] - counts[SensorGauge.Contacts];
    const seconds = gauges[at + SensorGauge.LastHeard] - counts[SensorGauge.LastHeard];
    // A slot that has been cleared counts from nothing again.
    if (contacts < 0) counts.fill(0);
    if (contacts < SPAN_REPORTS || Math.abs(seconds) < SPAN_LOOKS * this.period) return false;
    const since = (gauge: SensorGauge): number => gauges[at + gauge] - counts[gauge];

    const fit = {
      rate: contacts / seconds,
      nis: since(SensorGauge.NisSum) / since(SensorGauge.Innovations),
      gated: since(SensorGauge.Gated) / contacts,
    };
    const isAlone = since(SensorGauge.Alone) > contacts / 2;
    const isFirst = counts[SensorGauge.Contacts] === 0;
    for (let gauge = 0; gauge < SensorGauge.Width; gauge++) counts[gauge] = gauges[at + gauge];
    if (isFirst) return false;
    this.usual ??= fit;
    this.usualRate = Math.min(fit.rate, this.usual.rate);
    const differs = (a: number, b: number, factor: number): boolean =>
      a > factor * b || b > factor * a;
    const hasChanged =
      usual !== undefined &&
      (differs(fit.rate, usual.rate, RATE_CHANGE) ||
        fit.nis > NIS_CHANGE * Math.max(usual.nis, 1) ||
        usual.gated - fit.gated > 0.3);
    this.isAtOdds =
      !(hasChanged && this.hasGaps) &&
      this.isComparable &&
      sensors > 1 &&
      (isAlone || fit.nis > NIS_CHANGE);
    // One odd span may be a manoeuvre, or a dropout.
    this.oddSpans = (hasChanged && this.hasGaps) || this.isAtOdds ? this.oddSpans + 1 : 0;
    if (--this.calm > 0 || this.oddSpans < 2) return false;
    this.oddSpans = 0;
    this.calm = this.patience;
    this.patience = Math.min(2 * this.patience, MOST_PATIENCE);
    this.usual = undefined;
    return true;
  }
}
