// Holds the speed, course and altitude that a table states against the motion of its positions.
import { RADIANS, wrapDegrees } from "../../model/geodesy.js";
import type { InputReport } from "../input.js";
import { FOOT, KNOT } from "../units.js";
import type { Column } from "./columns.js";
import { type Field, nearestSpeedUnit, UNIT_TOLERANCE } from "./fields.js";
import { craftOf, type Leg, Legs, median } from "./legs.js";

/** Legs that settle a question while more may come, and those after which it is given up. */
const ENOUGH_LEGS = 12;
const MAX_LEGS = 200;
/** Legs grow from the first length, which a short file has room for, to one that noise cannot bend. */
const LEG_LENGTHS = { first: 50, step: 25, most: 500 };
/** A stated speed within this factor of the motion is believed. */
const SPEED_TOLERANCE = 1.4;
/** Degrees. */
const COURSE_TOLERANCE = 24;
/** AIS's 12 bits of tenths of a degree, read as a signed number, are this much too low. */
const COURSE_WRAP = 409.6;
/** Transponders give altitudes in steps of this many feet. */
const ALTITUDE_STEP = 25;
/** Metres above which almost nothing flies. */
const CEILING = 20000;

const isWithin = (ratio: number, factor: number): boolean => ratio < factor && ratio > 1 / factor;

/** The median with the ends of its confidence interval of about 95%, from the order statistics. */
function spread(values: number[]): [low: number, middle: number, high: number] {
  const sorted = values.toSorted((a, b) => a - b);
  const rank = Math.max(Math.floor(sorted.length / 2 - Math.sqrt(sorted.length)), 0);
  return [sorted[rank], median(sorted), sorted[sorted.length - 1 - rank]];
}

function shareAlong(legs: Leg[], read: (course: number) => number): number {
  const isAlong = ({ course, bearing }: Leg): boolean =>
    Math.abs(wrapDegrees(read(Number(course)) - bearing + 180) - 180) < COURSE_TOLERANCE;
  return legs.filter(isAlong).length / legs.length;
}

/** What the motion shows of one sensor's columns, and how its reports are to be read. */
export class Motion {
  private readonly cutter = new Legs();
  private readonly legs: Leg[] = [];
  private readonly negativeLegs: Leg[] = [];
  private lastUnnamedTime: number | undefined;
  /** Rows that name no craft are of one only while no two have the same time. */
  private isCrowded = false;
  private isNamed = false;
  private hasNegativeCourse = false;
  private altitudes = { highest: 0, areSteps: true };
  private isSpeedSettled = false;
  private speedScale = 1;
  private courseScale = 1;
  private altitudeScale = 1;
  private isWrapped: boolean;
  private areDegrees = false;

  constructor(
    private readonly columns: Column[],
    private readonly note: (topic: string, message: string) => void,
  ) {
    this.isWrapped = this.column("t")?.key === "basedatetime";
  }

  /** Whether more rows could still change how those so far are read. */
  get isOpen(): boolean {
    return this.isNamed && (!this.isSpeedSettled || this.doubtsNegatives);
  }

  /** Whether a report whose course is not negative has nothing to teach, and needs no correction. */
  get isAsStated(): boolean {
    const isUnscaled = this.speedScale === 1 && this.courseScale === 1 && this.altitudeScale === 1;
    return this.isSpeedSettled && isUnscaled && !this.areDegrees;
  }

  get readsDegrees(): boolean {
    return this.areDegrees;
  }

  private get doubtsNegatives(): boolean {
    return this.hasNegativeCourse && this.negativeLegs.length < ENOUGH_LEGS;
  }

  learn(report: InputReport): void {
    const isNegative = Number(report.course) < 0;
    this.hasNegativeCourse ||= isNegative;
    if (this.isSpeedSettled && !(isNegative && this.doubtsNegatives)) return;
    if (report.alt !== undefined) {
      this.altitudes.highest = Math.max(this.altitudes.highest, report.alt);
      this.altitudes.areSteps &&= report.alt % ALTITUDE_STEP === 0;
    }
    if (craftOf(report) === undefined) {
      this.isCrowded ||= report.t === this.lastUnnamedTime;
      this.lastUnnamedTime = report.t;
      if (this.isCrowded) return;
    } else this.isNamed = true;
    const { first, step, most } = LEG_LENGTHS;
    const leg = this.cutter.add(report, Math.min(first + step * this.legs.length, most));
    if (leg === undefined) return;
    if (Number(leg.course) < 0 && this.doubtsNegatives) this.negativeLegs.push(leg);
    if (this.isSpeedSettled) return;
    this.legs.push(leg);
    if (this.legs.length >= ENOUGH_LEGS) this.judge();
  }

  /** Draws what conclusions the legs so far allow. A few must do if no more will come. */
  judge(isLast = false): void {
    if (this.negativeLegs.length > 0) {
      const wrapped = shareAlong(this.negativeLegs, (course) => course + COURSE_WRAP);
      const signed = shareAlong(this.negativeLegs, (course) => course);
      if (Math.max(wrapped, signed) > 0.5) this.isWrapped = wrapped > signed;
    }
    if (this.isSpeedSettled || this.legs.length < (isLast ? 2 : ENOUGH_LEGS / 2)) return;
    this.isSpeedSettled = this.judgeSpeed() || this.legs.length >= MAX_LEGS;
    if (!this.isSpeedSettled) return;
    this.judgeAltitude();
    if (!this.areDegrees) this.judgeCourse();
  }

  correct(report: InputReport): void {
    if (this.areDegrees && report.x !== undefined) {
      [report.lon, report.lat] = [report.x, report.y];
      report.x = report.y = undefined;
    }
    if (report.speed !== undefined) report.speed *= this.speedScale;
    if (report.alt !== undefined) report.alt *= this.altitudeScale;
    if (report.course === undefined) return;
    if (this.courseScale === 0) report.course = undefined;
    else if (report.course >= 0 || !this.isWrapped) report.course *= this.courseScale;
    else {
      const course = report.course + COURSE_WRAP;
      // 360 is AIS's "not available".
      report.course = course < 359.95 ? course : undefined;
      this.note(
        "negative course",
        `a negative ${this.heading("course")} is read with ${COURSE_WRAP} added, as MarineCadastre's older exports need`,
      );
    }
  }

  private column(field: Field): Column | undefined {
    return this.columns.find((each) => each.field === field);
  }

  private heading(field: Field): string {
    return this.column(field)?.heading ?? field;
  }

  private option(field: Field, unit: string): string {
    return `--column "${field}=${this.heading(field).replace(/ ?[([].*/, "")} (${unit})"`;
  }

  /** True once the legs agree among themselves. */
  private judgeSpeed(): boolean {
    const inDegrees = spread(this.legs.map((leg) => leg.ratioInDegrees));
    const inMetres = spread(this.legs.map((leg) => leg.ratio));
    const mayBeDegrees = this.column("x") !== undefined && !this.column("x")?.statesUnit;
    const areDegrees = mayBeDegrees && inMetres[2] < 1e-4 && isWithin(inDegrees[1], 5);
    const [low, ratio, high] = areDegrees ? inDegrees : inMetres;
    const isRight = isWithin(low, SPEED_TOLERANCE) && isWithin(high, SPEED_TOLERANCE);
    if (!isRight && !isWithin(high / low, UNIT_TOLERANCE ** 2)) return false;
    this.areDegrees = areDegrees;
    if (areDegrees) {
      this.note(
        "degrees",
        `${this.heading("x")} and ${this.heading("y")} are read as longitude and latitude, as the speeds show; ${this.option("x", "m")} reads metres`,
      );
    }
    if (!isWithin(ratio, SPEED_TOLERANCE)) this.rescaleSpeed(ratio);
    return true;
  }

  private rescaleSpeed(ratio: number): void {
    const { unit: asRead, statesUnit } = this.column("speed") ?? {};
    const unit = nearestSpeedUnit(ratio * (asRead?.size ?? 1));
    const heading = this.heading("speed");
    if (unit && !statesUnit) {
      this.speedScale = unit.size / (asRead?.size ?? 1);
      this.note(
        "speed",
        `${heading} is read in ${unit.name}, as the positions show; ${this.option("speed", asRead?.name ?? "m/s")} overrides that`,
      );
    } else if (unit || this.isNamed || ratio < 4) {
      const ofPlace = this.column("x") ? `, ${this.option("x", "ft")} a position's` : "";
      this.note(
        "speed",
        `the positions move ${ratio.toPrecision(3)} times as fast as ${heading} says; ${this.option("speed", unit?.name ?? "UNIT")} gives its unit${ofPlace}, and --column speed= leaves it out`,
      );
    }
  }

  /** No position shows an altitude's unit, but knots and a transponder's steps together do. */
  private judgeAltitude(): void {
    const { highest, areSteps } = this.altitudes;
    const column = this.column("alt");
    if (column === undefined || column.unit !== undefined || highest < 500) return;
    const isInKnots = isWithin(
      (this.speedScale * (this.column("speed")?.unit?.size ?? 1)) / KNOT,
      1.01,
    );
    if (isInKnots && areSteps) {
      this.altitudeScale = FOOT;
      this.note(
        "altitude",
        `${column.heading} is read in feet, as it goes in steps of ${ALTITUDE_STEP} beside a speed in knots; ${this.option("alt", "m")} overrides that`,
      );
    } else if (isInKnots || highest > CEILING) {
      this.note(
        "altitude",
        `${column.heading} is read in metres, but may be in feet; ${this.option("alt", "ft")} says so`,
      );
    }
  }

  private judgeCourse(): void {
    const legs = this.legs.filter(
      ({ course }) => Number(course) >= 0 || (course && !this.isWrapped),
    );
    if (legs.length < 3 || shareAlong(legs, (course) => course) > 0.2) return;
    const heading = this.heading("course");
    const areSmall = legs.every(({ course }) => Math.abs(Number(course)) <= 2 * Math.PI);
    if (this.column("course")?.statesUnit) {
      this.note(
        "course",
        `the positions do not move along ${heading}; --column course= leaves it out`,
      );
    } else if (areSmall && shareAlong(legs, (course) => course / RADIANS) > 0.6) {
      this.courseScale = 1 / RADIANS;
      this.note(
        "course",
        `${heading} is read in radians, as the positions show; ${this.option("course", "deg")} overrides that`,
      );
    } else {
      this.courseScale = 0;
      this.note(
        "course",
        `the positions do not move along ${heading}, so it is left out; ${this.option("course", "deg")} keeps it`,
      );
    }
  }
}
