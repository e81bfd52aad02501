// What one sensor's own plots tell of it.
import { overlaid, parseSensor } from "../intake/parse-profile.js";
import { BOX_SENSOR, BOX_WORLD } from "../model/box.js";
import type { SensorProfile } from "../model/profile.js";
import { Contest, marginOver } from "./contest.js";
import { looksOf, thresholdOf } from "./detection.js";
import { studyExtent } from "./extent.js";
import type { Findings, Studied } from "./findings.js";
import { isKeyed, linkByKey, tamed } from "./link.js";
import type { ShownMotion } from "./motion.js";
import { periodOfChains, periodsOfPlots } from "./period.js";
import { type Chain, isSighted, type Plot } from "./plots.js";
import { describe, fromNothing, lastingAmong, type Prior } from "./proposals.js";
import { SETTLED_REPORTS } from "./sample.js";
import { excerpt, type Model, type Outcome, Trials } from "./trial.js";

/** In fewer looks than this, a track may not have had time to form. */
const FEW_LOOKS = 12;
/** Trials let any report start a track, since they are to show which scores last. */
const ANY_CONFIDENCE = 0.001;
/** A box may be this many times quicker than usual, if that gains so much for each plot. */
const QUICKER = { factor: 16, gain: 1 };
/** Periods that differ by less than this factor are one. */
const SAME_PERIOD = 1.25;

/** What is in use stands, unless another model foresees the plots clearly better. */
export function* studySensor(
  plots: Plot[],
  prior: Prior,
  inUse?: Findings,
): Generator<void, Studied> {
  const isNamed = plots.filter(isKeyed).length > 0.8 * plots.length;
  if (isNamed) return yield* studyNamed(plots, prior, inUse);
  const periods = periodsFor(plots, prior, inUse);
  if (periods.length === 0) return { sensor: {}, motion: {}, ...inUse, chains: [] };
  yield;
  return yield* studyExtent(plots, periods[0], prior, inUse, (some, known) =>
    studyAnonymous(some, periods, prior, known),
  );
}

function* studyNamed(plots: Plot[], prior: Prior, inUse?: Findings): Generator<void, Studied> {
  const chains = linkByKey(plots)
    .map(tamed)
    .filter(({ length }) => length > 0);
  const period =
    prior.stated.period ?? periodOfKeyed(chains, prior.declared) ?? inUse?.sensor.period;
  if (period === undefined) return { sensor: { clutterPerScan: 0 }, motion: {}, chains };
  yield;
  const known = inUse && { sensor: { ...inUse.sensor, period }, motion: inUse.motion };
  const found = describe(chains, plots, known ?? { sensor: { period }, motion: {} }, prior);
  found.sensor.clutterPerScan =
    plots.filter((plot) => !isKeyed(plot)).length / looksOf(plots, period);
  yield;
  if (known === undefined) return { ...found, chains };
  const contest = new Contest(new Trials(excerpt(plots, period, false), prior.origin), prior);
  yield* contest.enter(known);
  return { ...((yield* contest.enter(found, -1)) ? found : known), chains };
}

/** Each transponder chooses its own rhythm, so the first few, which are the quickest, do not speak for the rest. */
function periodOfKeyed(
  chains: Chain[],
  { period, clutterPerScan }: SensorProfile,
): number | undefined {
  const shown = periodOfChains(chains);
  if (shown === undefined || period === undefined) return shown ?? period;
  return clutterPerScan === 0 ? Math.max(shown, period) : shown;
}

function* studyAnonymous(
  plots: Plot[],
  periods: number[],
  prior: Prior,
  inUse?: Findings,
): Generator<void, Studied> {
  const part = excerpt(plots, periods[0], inUse === undefined);
  const { outcome, isNew, minConfidence } = yield* compete(part, periods, prior, inUse);
  const { model, chains, score } = outcome;
  const { period, sigma } = model.sensor;
  const looks = looksOf(part, period);
  const perLook = plots.length / looksOf(plots, period);
  const lasting = lastingAmong(chains, looks);
  if (looks >= FEW_LOOKS && (score <= 0 || (inUse && lasting.length === 0))) {
    const { sensor = { period }, motion = {} } = inUse ?? {};
    return {
      sensor: { ...sensor, clutterPerScan: perLook },
      motion,
      chains: [],
      isAllClutter: true,
      model,
    };
  }
  if (inUse && !isNew && plots.length < SETTLED_REPORTS)
    return { ...inUse, model, chains: lasting };
  if (lasting.length === 0)
    return { sensor: { period, sigma }, motion: model.motion, model, chains: [] };
  const found = describe(chains, part, model, prior);
  const { pd, classAccuracy, clutterPerScan = 0 } = found.sensor;
  return {
    sensor: {
      period,
      sigma,
      pd,
      clutterPerScan: (clutterPerScan * perLook * looks) / part.length,
      classAccuracy: part.some(({ report }) => report.class !== undefined)
        ? classAccuracy
        : undefined,
      minConfidence: minConfidence ?? inUse?.sensor.minConfidence,
    },
    // Objects that stand still say nothing of how they move.
    motion: found.motion.isStill ? (inUse?.motion ?? {}) : withSpeedOf(found.motion, model.motion),
    model,
    chains: lasting,
  };
}

interface Verdict {
  outcome: Outcome;
  /** Whether the model in use has lost, or there was none. */
  isNew: boolean;
  minConfidence?: number;
}

function* compete(
  plots: Plot[],
  periods: number[],
  prior: Prior,
  inUse?: Findings,
): Generator<void, Verdict> {
  const isBox = prior.declared.kind === "box";
  const trials = new Trials(plots, prior.origin);
  const contestAt = (minConfidence: number): Contest =>
    new Contest(trials, {
      ...prior,
      stated: { minConfidence, ...prior.stated },
      declared: isBox ? overlaid(prior.declared, { sigma: BOX_SENSOR.sigma }) : prior.declared,
    });
  const defaults = periods.map((period) => defaultsFor(plots[0], prior, period));
  let contest = contestAt(ANY_CONFIDENCE);
  yield* contest.enter(
    inUse
      ? { sensor: { ...defaults[0].sensor, ...inUse.sensor }, motion: inUse.motion }
      : defaults[0],
  );
  const incumbent = contest.leader;
  for (const usual of defaults) {
    for (const guess of isBox ? [] : fromNothing(plots, usual.sensor.period))
      yield* contest.enter(guess);
    yield* contest.enter(usual);
  }
  if (isBox)
    yield* contest.enter(quicker(defaults[0]), (QUICKER.gain * plots.length) / marginOver(plots));
  yield* contest.refit();
  const { model, chains } = contest.leader;
  const minConfidence = thresholdOf(chains, plots, model.sensor.period);
  if (inUse && !contest.beats(incumbent)) {
    // Where neither finds an object, the best of them says so.
    return {
      outcome: incumbent.score > 0 ? incumbent : contest.leader,
      isNew: false,
      minConfidence,
    };
  }
  if (minConfidence !== undefined) {
    contest = contestAt(minConfidence);
    yield* contest.enter(model);
    yield* contest.refit();
  }
  yield* contest.climb();
  yield* contest.widen();
  return { outcome: contest.leader, isNew: true, minConfidence };
}

/** A ball crosses many of its own heights between frames, and no small step from a person's motion finds it. */
const quicker = ({ sensor, motion: { maxSpeed = 0, maxAcceleration = 0 } }: Model): Model => ({
  sensor,
  motion: {
    maxSpeed: QUICKER.factor * maxSpeed,
    maxAcceleration: QUICKER.factor * maxAcceleration,
  },
});

/** A faster craft needs no more than to be seen. */
function withSpeedOf(shown: ShownMotion, winner: ShownMotion): ShownMotion {
  const { maxSpeed = 0, maxAcceleration, accelerationBound } = winner;
  if ((maxAcceleration ?? accelerationBound) === undefined) return shown;
  return { maxSpeed: Math.max(maxSpeed, shown.maxSpeed ?? 0), maxAcceleration, accelerationBound };
}

/** The likeliest first. */
function periodsFor(plots: Plot[], { stated, declared }: Prior, inUse?: Findings): number[] {
  const told = stated.period ?? declared.period;
  if (told !== undefined) return [told];
  const all = [...periodsOfPlots(plots), inUse?.sensor.period].filter((each) => each !== undefined);
  const isSame = (a: number, b: number): boolean => a < SAME_PERIOD * b && b < SAME_PERIOD * a;
  return all.filter((period, k) => !all.slice(0, k).some((other) => isSame(period, other)));
}

function defaultsFor(plot: Plot, { declared }: Prior, period: number): Model {
  if (declared.kind === "box")
    return { sensor: { ...BOX_SENSOR, period }, motion: BOX_WORLD.motion };
  const { position, range, azimuth } = parseSensor({ sigma: declared.sigma }, "default").sigma;
  return {
    sensor: { period, sigma: isSighted(plot) ? { range, azimuth } : { position } },
    motion: {},
  };
}
