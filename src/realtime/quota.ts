/** So few reports fit any board. A cycle that is slow with fewer has another cause. */
const LEAST_REPORTS = 256;
/** The share of the budget that a quota is meant to fill. */
const AIM = 0.55;
/** A newcomer's report costs about this many of those that feed a track. */
const NEWCOMER_COST = 4;
/** One quick cycle does not raise a quota further than this past what the recent ones would fit. */
const LEEWAY = 1.25;
/** Fewer slow cycles than this, close together, may be another program's doing. */
const STRIKES = 3;
/** The means are over about this many cycles of the usual size. Far smaller ones count for little. */
const MEMORY = 8;
const LEAST_WEIGHT = 1 / 256;
/** A quota that has held nothing back for this many cycles is lifted. */
export const IDLE_CYCLES = 300;

/**
 * How many reports the next cycle has time for, from how long the cycles before it took over theirs.
 * Every stage's work goes with the reports and their tracks, so this bounds them all. It answers one
 * slow cycle at once, but then only newcomers and clutter yield. Tracks yield to a lasting overload.
 */
export class Quota {
  reports: number;
  /** Whether it binds the established tracks too. */
  isFirm = false;
  /** [0] is how many times the recent work would fit in the time that is aimed at. */
  readonly headroom = new Float64Array(1);
  // NaN keeps a field a double in V8.
  private readonly aimUs = Number.NaN;
  private meanUs = Number.NaN;
  private meanReports = Number.NaN;
  private strikes = 0;
  private idleCycles = 0;

  /** `capacity` is the most that a cycle has room for, whatever the clock says. */
  constructor(
    private readonly budgetUs: number,
    private readonly capacity: number,
  ) {
    this.reports = capacity;
    this.aimUs = AIM * budgetUs;
    this.meanUs = this.meanReports = 0;
  }

  /** Takes the time that a cycle took, the reports that it took, and whether it was too slow or shed any. */
  observe(cycleUs: number, taken: number, isSlow: boolean, hasShed: boolean): void {
    if (this.isFirm && hasShed) this.beginAgain(taken);
    this.average(cycleUs, taken);
    this.idleCycles = hasShed || isSlow ? 0 : Math.min(this.idleCycles + 1, IDLE_CYCLES);
    const fitting = (taken * this.aimUs) / Math.max(cycleUs, 1);
    const isStrike = isSlow && (hasShed || taken > LEAST_REPORTS);
    if (isStrike) this.strikes = Math.min(this.strikes + 1, STRIKES);
    else if (this.meanUs <= this.aimUs) this.strikes = 0;
    this.isFirm = this.strikes === STRIKES && this.meanUs > this.aimUs;
    const usual = this.meanReports * this.headroom[0];
    const grown = Math.max(this.reports, taken + (fitting - taken) / NEWCOMER_COST);
    let reports = Math.min(grown, LEEWAY * usual);
    if (this.isFirm) reports = usual;
    else if (isStrike) reports = fitting;
    else if (this.reports === this.capacity || this.idleCycles === IDLE_CYCLES)
      reports = this.capacity;
    this.reports = Math.min(Math.max(reports, LEAST_REPORTS), this.capacity) | 0;
  }

  /** Once tracks have been given up, the cycles before say nothing of those to come. */
  private beginAgain(taken: number): void {
    this.meanUs = this.aimUs;
    this.meanReports = taken;
    this.strikes = 0;
  }

  private average(cycleUs: number, taken: number): void {
    const weight = Math.max(Math.min(taken / (this.meanReports || 1), 1) / MEMORY, LEAST_WEIGHT);
    // One long stall must not pass for a lasting overload.
    this.meanUs += weight * (Math.min(cycleUs, 2 * this.budgetUs) - this.meanUs);
    this.meanReports += weight * (taken - this.meanReports);
    this.headroom[0] = this.aimUs / Math.max(this.meanUs, 1);
  }
}
