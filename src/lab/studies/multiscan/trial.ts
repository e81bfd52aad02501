import type { Random } from "../../random.js";
import { type Estimate, type Model, Prediction } from "./filter.js";
import { modelOf, observe, type Scan } from "./radar.js";
import type { Scenario } from "./scenarios.js";

/** The paper leaves out how tracks start. Here they settle in these scans, before time 0. */
const LEAD_IN_SCANS = 15;
const FIRST_SIGMAS = [100, 5, 100, 5];

/** One Monte Carlo run, which every method is given alike. */
export interface Trial {
  scenario: Scenario;
  model: Model;
  leadIn: Scan[];
  /** By target, at time 0: the filter's estimate from the lead-in's true plots. */
  tracks: Estimate[];
  scans: Scan[];
}

/** The plot that a target gave and shares with no other, or -1. */
export const ownPlot = ({ origins }: Scan, target: number): number =>
  origins.findIndex((of) => of.length === 1 && of[0] === target);

export function makeTrial(scenario: Scenario, period: number, random: Random): Trial {
  const model = modelOf(scenario, period);
  const routes = scenario.routes(random);
  const scans = Array.from({ length: LEAD_IN_SCANS + scenario.seconds / period }, (_, index) => {
    const t = (index + 1 - LEAD_IN_SCANS) * period;
    const truth = routes.map((route) => route(t));
    return observe(scenario, t, truth, random);
  });
  const leadIn = scans.splice(0, LEAD_IN_SCANS);
  const tracks = routes.map((route, target) =>
    leadIn.reduce(
      (estimate, scan) => new Prediction(estimate, model).update(scan.plots[ownPlot(scan, target)]),
      {
        state: route(-LEAD_IN_SCANS * period).map((mean, k) =>
          random.normal(mean, FIRST_SIGMAS[k]),
        ),
        covariance: FIRST_SIGMAS.flatMap((sigma, row) =>
          FIRST_SIGMAS.map((_, column) => (row === column ? sigma ** 2 : 0)),
        ),
      },
    ),
  );
  return { scenario, model, leadIn, tracks, scans };
}
