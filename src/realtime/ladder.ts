import { Rung } from "../model/gauges.js";

/** Shares of a cycle's budget. */
const STEP_DOWN_ABOVE = 0.8;
const CALM_BELOW = 0.4;
const SOLVES_END = 0.6;
const SOLVES_END_WHEN_CUT = 0.3;
const SOLVER_GRACE = 0.1;

/** Calm cycles in a row before a step up. */
const MIN_PATIENCE = 10;
const MAX_PATIENCE = 160;

/**
 * Chooses each cycle's rung of the overload ladder from how long the cycles before it took. It
 * works in whole microseconds, and allocates nothing.
 */
export class Ladder {
  rung = Rung.Exact;
  readonly budgetUs: number;
  private readonly stepDownUs: number;
  private readonly calmUs: number;
  private readonly fullSolvesUs: number;
  private readonly cutSolvesUs: number;
  private readonly graceUs: number;
  private calmCycles = 0;
  private patience = MIN_PATIENCE;
  /** Whether the last move was a climb, which has yet to prove itself. */
  private onTrial = false;

  constructor(budgetMs: number) {
    const share = (fraction: number): number => Math.round(fraction * budgetMs * 1000) | 0;
    this.budgetUs = share(1);
    this.stepDownUs = share(STEP_DOWN_ABOVE);
    this.calmUs = share(CALM_BELOW);
    this.fullSolvesUs = share(SOLVES_END);
    this.cutSolvesUs = share(SOLVES_END_WHEN_CUT);
    this.graceUs = share(SOLVER_GRACE);
  }

  /** When the solver is cut off, from the cycle's scheduled start. */
  get solvesEndUs(): number {
    return this.rung >= Rung.CutOff ? this.cutSolvesUs : this.fullSolvesUs;
  }

  /** When the loop stops waiting for the solver. */
  get patienceUs(): number {
    return this.solvesEndUs + this.graceUs;
  }

  /** Whether a cycle that worked this long is past what a cheaper method would mend. */
  isTooSlow(workUs: number): boolean {
    return workUs > (this.rung >= Rung.Greedy ? this.stepDownUs : this.budgetUs);
  }

  /** Takes the time that a cycle worked. A late start is left out: less work would not mend it. */
  observe(workUs: number): void {
    this.calmCycles = workUs < this.calmUs ? Math.min(this.calmCycles + 1, MAX_PATIENCE) : 0;
    if (this.onTrial && this.calmCycles >= MIN_PATIENCE) {
      this.onTrial = false;
      this.patience = MIN_PATIENCE;
    }
    if (workUs > this.stepDownUs) this.stepDown(workUs > this.budgetUs ? 2 : 1);
    else if (this.rung > Rung.Exact && this.calmCycles >= this.patience) this.climb();
  }

  private stepDown(steps: number): void {
    // A climb that fails is tried half as often, since each try may cost a deadline.
    if (this.onTrial) this.patience = Math.min(2 * this.patience, MAX_PATIENCE);
    this.onTrial = false;
    this.rung = Math.min(this.rung + steps, Rung.Shedding);
  }

  private climb(): void {
    this.rung--;
    this.calmCycles = 0;
    this.onTrial = true;
  }
}
