import { sensorIn } from "../intake/parse-profile.js";
import { gaugesLength, SensorGauge } from "../model/gauges.js";
import type { Profile, SensorProfile } from "../model/profile.js";
import { type Report, toSeconds } from "../model/report.js";
import type { SensorSample } from "./sample.js";

const FIRST_STUDY = 3;
/** A window is full after this many looks, or sooner if it has no more room. */
const WINDOW_LOOKS = 400;
/** While nothing changes, the rest between windows doubles up to this many windows. */
const LONGEST_REST = 16;
/** The counts are compared over at least so many reports and looks. */
const SPAN_REPORTS = 48;
const SPAN_LOOKS = 10;
/** A sensor may have changed once its rate or its innovations have, by these factors, or its share of gated reports by this much. */
const RATE_CHANGE = 1.6;
const NIS_CHANGE = 2.5;
const GATED_CHANGE = 0.3;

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
  /** Of targets and false alarms, and of the points that those gave. */
  rate: number;
  pointRate: number;
  nis: number;
  gated: number;
  /** The share that fed tracks of their own, or came too late. */
  apart: number;
}

const differs = (a: number, b: number, factor: number): boolean => a > factor * b || b > factor * a;

const areUnlike = (a: Fit, b: Fit): boolean =>
  differs(a.rate, b.rate, RATE_CHANGE) ||
  differs(a.nis, b.nis, NIS_CHANGE) ||
  Math.abs(a.gated - b.gated) > GATED_CHANGE ||
  Math.abs(a.apart - b.apart) > GATED_CHANGE;

/** One sensor's recent reports, and whether it is time to study them. */
export class Window {
  declared: SensorProfile | undefined;
  /** Whether reports are being kept. */
  isOpen: boolean;
  /** Whether there is anything to learn but its clock. */
  readonly hasGaps: boolean;
  /** As it is stated or has been learnt, or else 0. */
  period = 0;
  /** Whether a learnt offset is taken off any sensor's clock. */
  isCorrected = false;
  private reports: Report[] = [];
  private nextStudy: number;
  /** The looks for which it has been shut, and the windows' worth that it is to be. */
  private rested = 0;
  private rest = 1;
  /** Its counts when the span in hand began, and its fit in the first span since it was studied. */
  private readonly counts = new Float64Array(SensorGauge.Width);
  private usual: Fit | undefined;
  private oddSpans = 0;
  private isAlarmed = false;
  private isRefitted = false;
  /** Bearings and groups cannot be set against another sensor's plots. */
  private readonly isComparable: boolean;
  private spansAtOdds = 0;

  constructor(stated: Profile, name: string, studied = 0) {
    const kind = sensorIn(stated, name)?.kind;
    this.isComparable = kind !== "bearing" && kind !== "group";
    this.hasGaps = leavesOut(stated, name);
    this.isOpen = this.hasGaps && studied < WINDOW_LOOKS;
    this.nextStudy = Math.max(2 * studied, FIRST_STUDY);
  }

  get isDue(): boolean {
    return this.reports.length >= this.nextStudy;
  }

  keep(report: Report, room: number): void {
    const count = this.reports.push({ ...report });
    const looks = (toSeconds(report.t) - toSeconds(this.reports[0].t)) / this.period;
    if (count < room && !(this.period > 0 && count >= WINDOW_LOOKS && looks > WINDOW_LOOKS)) return;
    this.isOpen = false;
    this.nextStudy = count;
    this.rested = 0;
  }

  /** Hands its reports to a study. Sensors that are not yet due help to place those that are. */
  sample(): SensorSample | undefined {
    const { reports, declared } = this;
    if (4 * reports.length < this.nextStudy || reports.length < FIRST_STUDY) return undefined;
    if (2 * reports.length >= this.nextStudy) this.nextStudy = 2 * reports.length;
    if (!this.isOpen) this.reports = [];
    return { reports: [...reports], declared };
  }

  /** Takes the news that a study has, or has not, changed its model. */
  settle(hasChanged: boolean): void {
    this.isRefitted = hasChanged;
    if (hasChanged) this.rest = 1;
    else if (!this.isOpen || this.isAlarmed) this.rest = Math.min(2 * this.rest, LONGEST_REST);
    this.isAlarmed = false;
  }

  /** Begins to keep reports afresh. */
  open(): void {
    this.reports = [];
    this.isOpen = true;
    this.oddSpans = 0;
    this.nextStudy = Math.max(
      SPAN_REPORTS,
      2 * SPAN_LOOKS * (this.usual?.pointRate ?? 0) * this.period,
    );
    this.usual = undefined;
  }

  /** Whether it is time for a new window: it has rested enough, or seems to have changed, or is at odds with the others. */
  wantsOpening(gauges: Float64Array, index: number, sensors: number): boolean {
    const fit = this.endSpan(gauges.subarray(gaugesLength(index)));
    if (fit === undefined) return false;
    // A new model fits otherwise, but leaves the rate as it was.
    if (this.usual === undefined || this.isRefitted)
      this.usual = { ...fit, rate: this.usual?.rate ?? fit.rate };
    this.isRefitted = false;
    const isAtOdds =
      this.isComparable && sensors > 1 && (fit.apart > 0.5 || fit.nis > 2 * NIS_CHANGE);
    this.spansAtOdds = isAtOdds ? this.spansAtOdds + 1 : 0;
    // One odd span may be a manoeuvre, or a dropout, and alarms that change nothing are heeded less.
    this.oddSpans =
      areUnlike(fit, this.usual) || (isAtOdds && this.isCorrected) ? this.oddSpans + 1 : 0;
    if (this.oddSpans > 1 + Math.log2(this.rest)) {
      this.isAlarmed = true;
      return this.hasGaps || isAtOdds;
    }
    if (this.isOpen || this.isDue) return false;
    return (
      this.spansAtOdds === 2 ||
      ((this.hasGaps || isAtOdds) && this.rested >= this.rest * WINDOW_LOOKS)
    );
  }

  private endSpan(gauges: Float64Array): Fit | undefined {
    const { counts } = this;
    const since = (gauge: SensorGauge): number => gauges[gauge] - counts[gauge];
    // A slot that has been cleared counts from nothing again.
    if (since(SensorGauge.Contacts) < 0) counts.fill(0);
    const late = since(SensorGauge.Late);
    const reports = since(SensorGauge.Contacts) + late;
    const seconds = Math.abs(since(SensorGauge.LastHeard));
    // A lidar that sees only walls has many points, and no contacts.
    const isQuiet =
      since(SensorGauge.Reports) > SPAN_REPORTS ** 2 && seconds > SPAN_REPORTS * this.period;
    if (
      (reports < SPAN_REPORTS && !isQuiet) ||
      (late < SPAN_REPORTS && seconds < SPAN_LOOKS * this.period)
    )
      return undefined;
    const fit = {
      rate: reports / seconds,
      pointRate: (since(SensorGauge.Reports) + late) / seconds,
      nis: since(SensorGauge.NisSum) / since(SensorGauge.Innovations),
      gated: since(SensorGauge.Gated) / reports,
      apart: (since(SensorGauge.Alone) + late) / reports,
    };
    const isFirst = counts[SensorGauge.Reports] + counts[SensorGauge.Late] === 0;
    counts.set(gauges.subarray(0, SensorGauge.Width));
    if (isFirst) return undefined;
    this.rested += Math.max(seconds / this.period || 0, SPAN_LOOKS);
    return fit;
  }
}
