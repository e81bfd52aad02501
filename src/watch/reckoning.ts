// Own ship as one estimate. A stated velocity follows a turn at once, and the fixes show what it
// leaves out: all of the motion if none is stated, and otherwise the error of a course or of a log.

import { moved, type Place, stepOf } from "../intake/poses.js";
import type { History, Sample } from "../util/history.js";
import { mean, median } from "../util/statistics.js";
import type { OwnMotion, Pair } from "./encounter.js";

/** Seconds over which a line is fitted to the fixes. A longer one is less noisy, and lags a turn. */
const WINDOWS = [4.5, 8.5, 16.5, 32];
/** Seconds that the fixes must span to give a velocity. */
const TO_TELL = 7.5;
/** The fixes on one line that it takes to contradict a stated velocity. */
const TO_CONTRADICT = 12;
/** A difference is real beyond this many standard errors, and this share of the drift. */
const SIGMAS = 4;
const WANDER = 0.03;
/** Fixes closer in time than this add little, as their errors are much the same. */
const SPACING = 0.75;
/** A fix is overdue after this many of its source's intervals, within these bounds in seconds. */
const OVERDUE = { intervals: 3, least: 10, atFirst: 30, most: 400 };

/** What has been told of own ship. */
export interface Logbook {
  positions: History<Place>;
  /** Over the ground, if it was stated for about that time. */
  velocityAt(t: number): Pair | undefined;
}

/** A fix by its age, and by how far the later fixes have left it behind, beyond the stated motion. */
interface Drift {
  age: number;
  metres: Pair;
}

interface Fit {
  velocity: Pair;
  error: number;
  fixes: number;
}

/** Own ship at `t`, carried on from its last fix up to `until`, however old that is. */
export function reckon(log: Logbook, t: number, until = t): OwnMotion | undefined {
  const last = log.positions.latest(until, Infinity);
  if (last === undefined) return undefined;
  const stated = log.velocityAt(t) ?? log.velocityAt(last.t);
  const fixes = fixesUpTo(log.positions, last);
  const drifts = driftsOf(fixes, (time) => (stated ? log.velocityAt(time) : [0, 0]));
  const noise = noiseOf(drifts);
  const fit = steadiestFit(drifts, noise);
  const { velocity, error } = stated ? corrected(stated, fit) : told(drifts, fit);
  const age = t - last.t;
  return {
    place: velocity ? moved(last.value, velocity[0] * age, velocity[1] * age) : last.value,
    velocity,
    errors: { position: Math.hypot(noise, error * age), velocity: error },
    ...(age > patienceFor(fixes) && { isLost: true }),
  };
}

type Estimate = { velocity?: Pair; error: number };

const told = (drifts: Drift[], fit?: Fit): Estimate =>
  fit && drifts[drifts.length - 1].age >= TO_TELL ? fit : { error: 0 };

function corrected(stated: Pair, fit?: Fit): Estimate {
  const drift = fit && fit.fixes >= TO_CONTRADICT ? Math.hypot(...fit.velocity) : 0;
  if (fit === undefined || drift <= SIGMAS * fit.error) return { velocity: stated, error: 0 };
  // Either of the two may be the one at fault.
  const error = Math.hypot(fit.error, drift / 2);
  return { velocity: [stated[0] + fit.velocity[0], stated[1] + fit.velocity[1]], error };
}

/** Newest first: those within the longest window, and at least two where there are. */
function fixesUpTo(positions: History<Place>, last: Sample<Place>): Sample<Place>[] {
  const fixes = [last];
  for (let fix = last; last.t - fix.t < Math.max(...WINDOWS); ) {
    const earlier = positions.latest(fix.t - SPACING, OVERDUE.most);
    if (earlier === undefined) break;
    fixes.push(earlier);
    fix = earlier;
  }
  return fixes;
}

function patienceFor(fixes: Sample<Place>[]): number {
  if (fixes.length < 2) return OVERDUE.atFirst;
  const interval = median(fixes.slice(1).map(({ t }, k) => fixes[k].t - t));
  return Math.min(Math.max(OVERDUE.intervals * interval, OVERDUE.least), OVERDUE.most);
}

function driftsOf(fixes: Sample<Place>[], velocityAt: Logbook["velocityAt"]): Drift[] {
  const drifts: Drift[] = [{ age: 0, metres: [0, 0] }];
  for (let k = 1; k < fixes.length; k++) {
    const [from, to] = [fixes[k], fixes[k - 1]];
    const [step, before, after] = [stepOf([from, to]), velocityAt(from.t), velocityAt(to.t)];
    if (before === undefined || after === undefined || Number.isNaN(step[0])) break;
    const along = (axis: number): number =>
      drifts[k - 1].metres[axis] +
      step[axis] -
      ((to.t - from.t) * (before[axis] + after[axis])) / 2;
    drifts.push({ age: fixes[0].t - from.t, metres: [along(0), along(1)] });
  }
  return drifts;
}

/** A fix's error along each axis, from how far each lies off the line between its neighbours. */
function noiseOf(drifts: Drift[]): number {
  const squares: number[] = [];
  for (let k = 2; k < drifts.length; k++) {
    const [a, b, c] = [drifts[k - 2], drifts[k - 1], drifts[k]];
    const share = (b.age - a.age) / (c.age - a.age);
    const off = (axis: number): number =>
      b.metres[axis] - (1 - share) * a.metres[axis] - share * c.metres[axis];
    squares.push((off(0) ** 2 + off(1) ** 2) / (2 * (1 + share ** 2 + (1 - share) ** 2)));
  }
  // A jump in the fixes is no noise. It spoils two of these.
  const usual = mean(squares.toSorted((a, b) => a - b).slice(0, -2));
  return Math.sqrt(mean(squares.filter((square) => !(square > SIGMAS ** 2 * usual))) || 0);
}

/** The longest window that agrees with the shorter ones, by Lepski's rule. */
function steadiestFit(drifts: Drift[], noise: number): Fit | undefined {
  if (drifts.length < 2) return undefined;
  const fits = WINDOWS.map((seconds) =>
    fitOf(
      drifts.filter(({ age }, k) => k < 2 || age <= seconds),
      noise,
    ),
  );
  const agree = ({ velocity: [a, b], error }: Fit, { velocity: [c, d] }: Fit): boolean =>
    Math.hypot(a - c, b - d) <= SIGMAS * error + WANDER * Math.hypot(c, d);
  const turn = fits.findIndex((fit, k) => k > 0 && !agree(fits[k - 1], fit));
  return fits[turn < 0 ? fits.length - 1 : turn - 1];
}

/** By least squares. */
function fitOf(drifts: Drift[], noise: number): Fit {
  const centre = drifts.reduce((sum, { age }) => sum + age, 0) / drifts.length;
  const moment = (of: (drift: Drift) => number): number =>
    drifts.reduce((sum, drift) => sum + (drift.age - centre) * of(drift), 0);
  const spread = moment(({ age }) => age);
  return {
    velocity: [
      moment(({ metres }) => metres[0]) / spread,
      moment(({ metres }) => metres[1]) / spread,
    ],
    error: noise / Math.sqrt(spread),
    fixes: drifts.length,
  };
}
