// Candidates for a sensor's model compete by their score. The estimators only propose.
import { isDeepStrictEqual } from "node:util";
import { overlaid } from "../intake/parse-profile.js";
import type { Sigma } from "../model/profile.js";
import { clamp } from "../util/statistics.js";
import { looksOf } from "./detection.js";
import { leastAcceleration } from "./motion.js";
import { isSighted, type Plot } from "./plots.js";
import { atLeast, describe, type Prior } from "./proposals.js";
import type { Model, Outcome, Trials } from "./trial.js";

/** A win is clear beyond what fitting a few figures would gain by chance, and a share of the plots. */
const CLEAR = { fixed: 8, perPlot: 0.01 };
/** Wider errors must still have this share of the score. */
const WIDER_SHARE = 0.8;
const REFITS = 3;
const STEPS = 4;
/** Errors and motion are moved by these factors. */
const STEP = { sigma: 1.6, motion: 2.5 };

export const marginOver = ({ length }: Plot[]): number =>
  Math.min(CLEAR.fixed, length / 8) + CLEAR.perPlot * length;

/** Factors on some errors, the top speed and the acceleration. */
interface Move {
  sigma?: Partial<Sigma>;
  speed?: number;
  acceleration?: number;
  isNarrower?: boolean;
}

/** Motion is never moved down, since a sample may lack the fast craft and the hard turns. */
function movesFor(plot: Plot): Move[] {
  const errors = (factor: number): Partial<Sigma>[] =>
    isSighted(plot)
      ? [{ range: factor }, { azimuth: factor }]
      : [{ position: factor, ...(plot.report.height && { altitude: factor }) }];
  return [
    { acceleration: STEP.motion },
    ...errors(1 / STEP.sigma).map((sigma) => ({ sigma, isNarrower: true })),
    ...errors(STEP.sigma).map((sigma) => ({ sigma })),
    ...(Number.isNaN(plot.rangeRate) ? [] : [{ sigma: { rangeRate: STEP.motion } }]),
    { speed: STEP.motion, acceleration: STEP.motion },
  ];
}

function moved(
  { sensor, motion }: Model,
  { sigma: factors = {}, speed = 1, acceleration }: Move,
): Model {
  const errors = Object.entries(sensor.sigma ?? {}) as [keyof Sigma, number][];
  const sigma = Object.fromEntries(
    errors.map(([key, value]) => [key, value * (factors[key] ?? 1)]),
  );
  const { maxSpeed, accelerationBound, maxAcceleration = accelerationBound } = motion;
  const isMoved = maxSpeed && maxAcceleration && acceleration;
  return {
    sensor: { ...sensor, sigma },
    motion: isMoved
      ? { maxSpeed: maxSpeed * speed, maxAcceleration: maxAcceleration * acceleration }
      : motion,
  };
}

export class Contest {
  private readonly margin: number;
  private readonly outcomes = new Map<string, Outcome>();
  private best: Outcome | undefined;

  constructor(
    private readonly trials: Trials,
    private readonly prior: Prior,
  ) {
    this.margin = marginOver(trials.plots);
  }

  get leader(): Outcome {
    return this.best as Outcome;
  }

  /** Whether the leader does clearly better than another. */
  beats(other: Outcome): boolean {
    return this.leader.score > other.score + this.margin;
  }

  /** A candidate leads if it beats the leader by so many margins. Returns whether it does. */
  *enter(candidate: Model, margins = 0): Generator<void, boolean> {
    return this.promote(yield* this.try(candidate), margins);
  }

  private *try(candidate: Model): Generator<void, Outcome> {
    const model = this.allowed(candidate);
    const key = JSON.stringify(model);
    const outcome = this.outcomes.get(key) ?? (yield* this.trials.run(model, this.best));
    this.outcomes.set(key, outcome);
    return outcome;
  }

  private promote(outcome: Outcome, margins: number): boolean {
    if (outcome === this.best) return false;
    const leads =
      this.best === undefined || outcome.score > this.best.score + margins * this.margin;
    if (leads) this.best = outcome;
    return leads;
  }

  /** Measures the leader's tracks, and goes round again while that gains. A measurement need only not lose. */
  *refit(): Generator<void> {
    for (let round = 0; round < REFITS; round++) {
      const before = this.leader;
      const found = describe(before.chains, this.trials.plots, before.model, this.prior);
      const { sigma, ...counts } = found.sensor;
      yield;
      if (!(yield* this.enter(found, -1)))
        yield* this.enter({ ...before.model, sensor: { ...before.model.sensor, ...counts } }, -1);
      if (!this.beats(before)) return;
    }
  }

  /** Most reports may fit smaller errors than are measured. The measured ones stand if they hold the tracks better. */
  *widen(): Generator<void> {
    const { model, chains, score } = this.leader;
    const { sigma = {} } = describe(chains, this.trials.plots, model, this.prior).sensor;
    const wider = {
      ...model,
      sensor: { ...model.sensor, sigma: atLeast(sigma, model.sensor.sigma) },
    };
    if (isDeepStrictEqual(wider, model)) return;
    const outcome = yield* this.trials.run(this.allowed(wider));
    if (outcome.chains.length < chains.length && outcome.score > WIDER_SHARE * score)
      this.best = outcome;
  }

  /** Makes each move for as long as it gains clearly. */
  *climb(): Generator<void> {
    for (let round = 0; round < REFITS; round++) {
      const before = this.leader;
      for (const move of movesFor(this.trials.plots[0])) {
        for (let steps = 0; steps < STEPS; steps++) {
          const { model, chains } = this.leader;
          const outcome = yield* this.try(moved(model, move));
          // Most reports fit smaller errors, and the few that do not break their tracks.
          const isSafe = !move.isNarrower || outcome.chains.length < Math.max(chains.length, 2);
          if (!isSafe || !this.promote(outcome, 1)) break;
        }
      }
      if (this.leader === before) return;
    }
  }

  /** What a profile states is held, and what a feed says is a lower limit. */
  private allowed({ sensor, motion }: Model): Model {
    const { stated, declared, motion: statedMotion } = this.prior;
    const { period, sigma = {}, clutterPerScan = 1 } = sensor;
    const { maxSpeed, maxAcceleration } = motion;
    const least = leastAcceleration(maxSpeed ?? Number.NaN, period, sigma);
    const perLook = this.trials.plots.length / looksOf(this.trials.plots, period);
    return {
      sensor: {
        ...overlaid(
          declared,
          sensor,
          {
            sigma: atLeast(sigma, declared.sigma),
            clutterPerScan: Math.min(clutterPerScan, perLook),
          },
          stated,
        ),
        period,
      },
      motion: {
        ...motion,
        ...(maxSpeed &&
          maxAcceleration && { maxAcceleration: clamp(maxAcceleration, least, maxSpeed / period) }),
        ...statedMotion,
      },
    };
  }
}
