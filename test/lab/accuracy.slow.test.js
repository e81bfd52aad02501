// Floors under the scores of the simulated cases, set a little below what several seeds give.
import assert from "node:assert/strict";
import { test } from "node:test";
import { CASES } from "../../dist/lab/cases.js";
import { compare } from "../../dist/lab/score/points.js";
import { Scorer } from "../../dist/lab/score/scorer.js";
import { Simulation } from "../../dist/lab/simulator.js";
import { Rig } from "../tracker/support.js";

const [SECONDS, SETTLING_SECONDS] = [40, 10];

/** The cutoff and the mean error are in metres. */
const FLOORS = {
  sparse: { cutoff: 50, idf1: 0.98, mota: 0.98, meanError: 5 },
  convoys: { cutoff: 50, idf1: 0.98, mota: 0.98, meanError: 5.3 },
  parked: { cutoff: 50, idf1: 0.96, mota: 0.98, meanError: 2.4 },
  crossing: { cutoff: 50, idf1: 0.9, mota: 0.89, meanError: 18 },
  mixed: { cutoff: 50, idf1: 0.98, mota: 0.97, meanError: 4.7 },
  distant: { cutoff: 300, idf1: 0.95, mota: 0.91, meanError: 110 },
  airborne: { cutoff: 50, idf1: 0.93, mota: 0.92, meanError: 4 },
  clouds: { cutoff: 1, idf1: 0.95, mota: 0.97, meanError: 0.1, every: 0.2 },
  walkers: { cutoff: 50, idf1: 0.68, mota: 0.9, meanError: 6.2 },
};

function score({ profile, options }, { cutoff, every = 0.5 }) {
  const rig = new Rig({ area: undefined, ...profile });
  const simulation = new Simulation(rig.profile, options);
  const scorer = new Scorer(cutoff);
  for (let t = 0; t <= SECONDS; t += every) {
    const tracks = rig.run(t, t, () => simulation.advance(t).map(({ report }) => report));
    if (t < SETTLING_SECONDS) continue;
    const points = tracks.map(({ track, x, y, alt }) => ({ id: track, x, y, alt }));
    scorer.add(compare(simulation.truth(), points, cutoff));
  }
  return scorer.scores();
}

for (const [name, simulated] of Object.entries(CASES)) {
  test(`the ${name} case keeps its scores`, () => {
    const floor = FLOORS[name];
    const { idf1, mota, meanError } = score(simulated, floor);
    assert.ok(idf1 >= floor.idf1, `IDF1 is ${idf1}`);
    assert.ok(mota >= floor.mota, `MOTA is ${mota}`);
    assert.ok(meanError <= floor.meanError, `the mean error is ${meanError} m`);
  });
}
