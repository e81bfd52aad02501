import { Rung } from "../model/gauges.js";
import type { AssociationMethod, FullProfile } from "../model/profile.js";
import { frameLength } from "../model/records.js";
import { Cycle, type CycleOptions } from "./cycle.js";
import { Rehearsal, rehearsalProfile } from "./rehearsal.js";
import { saveState, stateLength } from "./state.js";

/** The first is short. It is there so that V8 does not compile for one tracker's objects alone. */
const REHEARSAL_CYCLES = [40, 1200];
const rehearsed = new Set<AssociationMethod>();

/**
 * Runs scratch cycles until V8 has compiled them, once for each thread and method. Interpreted code
 * is slow and boxes every double, and compiled code falls back to it at a branch never yet taken.
 */
export function warmUp(profile: FullProfile, options: CycleOptions = {}): void {
  if (rehearsed.has(profile.association.method)) return;
  rehearsed.add(profile.association.method);
  for (const cycles of REHEARSAL_CYCLES) rehearse(rehearsalProfile(profile), options, cycles);
}

function rehearse(profile: FullProfile, options: CycleOptions, cycles: number): void {
  const cycle = new Cycle(profile, options);
  const rehearsal = new Rehearsal(cycle.admit.bind(cycle));
  const frame = new Float64Array(frameLength(profile.capacity.tracks));
  const state = new Float64Array(stateLength(profile));
  for (let t = 0; t < cycles; t++) {
    rehearsal.play(t);
    cycle.time[0] = t;
    cycle.rung = t % 8 === 7 ? (t >> 3) % (Rung.Shedding + 1) : Rung.Exact;
    cycle.step();
    cycle.publish(frame);
    saveState(cycle, state);
  }
}
