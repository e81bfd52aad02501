import { setFlagsFromString } from "node:v8";
import { Rung } from "../model/gauges.js";
import type { AssociationMethod, FullProfile } from "../model/profile.js";
import { frameLength } from "../model/records.js";
import { Cycle, type CycleOptions } from "./cycle.js";
import { CYCLE_SECONDS, Rehearsal, rehearsalProfile } from "./rehearsal.js";
import { stateLength } from "./state.js";

/** V8 takes no notes on a function's first calls, so the start of a run is rehearsed again. */
const REHEARSAL_CYCLES = [20, 20, 600];
/** These make the rare branches common. */
const EAGER = {
  aspectComparisons: 1000,
  biasEvidence: 1,
  mergeDistance: 60,
  mergeOdds: 2,
  lifetime: 5,
};
const CALLS_TO_COMPILE = { usual: 3000, rehearsing: 300 };
/** The scratch cycles are kept: V8 drops the code compiled for a class with its last object. */
const rehearsed = new Map<AssociationMethod, unknown>();

/**
 * Runs scratch cycles until V8 has compiled them, once for each thread and method. Interpreted code
 * is slow and boxes every double, and compiled code falls back to it at a branch never yet taken.
 */
export function warmUp(profile: FullProfile, options: CycleOptions = {}): void {
  if (rehearsed.has(profile.association.method)) return;

  compileAfter(CALLS_TO_COMPILE.rehearsing);
  for (const cycles of REHEARSAL_CYCLES) {
    // They take turns, so that V8 compiles for the branches of both at once.
    const players = [false, true].map((isSluggish) => player(profile, isSluggish, options));
    for (let turn = 0; turn < cycles; turn++) for (const play of players) play(turn);
    rehearsed.set(profile.association.method, players);
  }
  compileAfter(CALLS_TO_COMPILE.usual);
}

/** From version 12, V8 leaves a function for thousands of calls in a tier that boxes doubles. */
function compileAfter(calls: number): void {
  if (!/^11\./.test(process.versions.v8))
    setFlagsFromString(`--invocation-count-for-turbofan=${calls}`);
}

function player(
  real: FullProfile,
  isSluggish: boolean,
  options: CycleOptions,
): (turn: number) => void {
  const profile = rehearsalProfile(real, isSluggish);
  // The learner runs cycles of its own, with a listener and with JVC, and those share this code.
  const cycle = new Cycle(profile, {
    link: isSluggish ? () => {} : () => undefined,
    ...options,
    parameters: isSluggish ? {} : EAGER,
  });
  const rehearsal = new Rehearsal(cycle.admit.bind(cycle), profile, isSluggish);
  const frame = new Float64Array(frameLength(profile.capacity.tracks));
  const state = new Float64Array(stateLength(profile));
  return (turn) => {
    rehearsal.play(turn);
    cycle.time[0] = turn * CYCLE_SECONDS;
    cycle.rung = turn % 8 === 7 ? (turn >> 3) % (Rung.Shedding + 1) : Rung.Exact;
    cycle.step();
    cycle.publish(frame);
    cycle.checkpoints.save(state);
  };
}
