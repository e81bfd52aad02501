// How the tracker's contested clusters are shared between the solver's auction and Munkres.
import {
  CLUSTER_COUNT,
  InlineSolver,
  MUNKRES_CLUSTERS,
  MUNKRES_ROWS,
} from "../dist/assign/batch.js";
import { Encoder } from "../dist/intake/encoder.js";
import { Simulation } from "../dist/lab/simulator.js";
import { Cycle } from "../dist/tracker/cycle.js";

/** @import { LOADS } from "./cycle-loads.js" */

/** Tracks are still being born in the first of these, which are not counted. */
const SETTLING_SECONDS = 10;
export const COUNTED_SECONDS = 30;

/**
 * Totals over the counted time, with no deadline.
 * @param {(typeof LOADS)[string]} load
 */
export function countRows({ profile, options }) {
  const totals = { reports: 0, rows: 0, munkresRows: 0, clusters: 0, munkresClusters: 0 };
  let isCounted = false;
  const cycle = new Cycle(profile, {
    solver(batch) {
      const inline = new InlineSolver(batch);
      const { header, clusterStart } = batch;
      const solve = () => {
        const steps = inline.solve();
        if (!isCounted) return steps;
        totals.rows += clusterStart[header[CLUSTER_COUNT]];
        totals.munkresRows += header[MUNKRES_ROWS];
        totals.clusters += header[CLUSTER_COUNT];
        totals.munkresClusters += header[MUNKRES_CLUSTERS];
        return steps;
      };
      return { batch, solve };
    },
  });
  const encoder = new Encoder(profile, (record) => cycle.admit(record, 0));
  const simulation = new Simulation(profile, options);
  let serial = 0;
  for (let k = 0; k < (SETTLING_SECONDS + COUNTED_SECONDS) * profile.rateHz; k++) {
    const t = k / profile.rateHz;
    isCounted = t >= SETTLING_SECONDS;
    const reports = simulation.advance(t);
    for (const { report } of reports) encoder.encode(report, ++serial);
    if (isCounted) totals.reports += reports.length;
    cycle.time[0] = t;
    cycle.step();
  }
  return totals;
}
