import { RADIANS } from "../../../model/geodesy.js";
import { mean } from "../../../util/statistics.js";
import type { Random } from "../../random.js";
import { AZIMUTH, type Model, RANGE, type Reading, readingOf, type State } from "./filter.js";
import type { Scenario } from "./scenarios.js";

export const CLUTTER_PER_SCAN = 20;
const PD = 0.8;
export const RESOLUTION = { range: 50, azimuth: 1 * RADIANS };

export interface Scan {
  t: number;
  /** By target. */
  truth: State[];
  /** By target: what a radar that missed nothing and resolved everything would read. */
  ideal: Reading[];
  plots: Reading[];
  /** By plot: the targets that it comes from. Clutter has none, and an unresolved plot several. */
  origins: number[][];
}

export function modelOf(scenario: Scenario, period: number): Model {
  const [west, south, east, north] = scenario.area;
  const volume = (east - west) * (north - south) * 2 * scenario.motion.maxSpeed;
  return {
    period,
    accelerationVariance: scenario.processNoise / period,
    sigma: scenario.sigma,
    pd: PD,
    clutterDensity: CLUTTER_PER_SCAN / volume,
  };
}

const areUnresolved = (a: Reading, b: Reading): boolean =>
  Math.abs(a[RANGE] - b[RANGE]) < RESOLUTION.range &&
  Math.abs(a[AZIMUTH] - b[AZIMUTH]) < RESOLUTION.azimuth;

/** Detected targets that the radar cannot resolve give one plot, at their mean. */
export function observe(scenario: Scenario, t: number, truth: State[], random: Random): Scan {
  const exact = truth.map(readingOf);
  const errors = truth.map(() => scenario.sigma.map((sigma) => random.normal(0, sigma)));
  const readingOfAll = (targets: number[]): Reading =>
    errors[targets[0]].map((error, k) => error + mean(targets.map((target) => exact[target][k])));

  const echoes: number[][] = [];
  for (const target of truth.keys()) {
    if (!random.chance(PD)) continue;
    const echo = echoes.find(([first]) => areUnresolved(exact[first], exact[target]));
    if (echo === undefined) echoes.push([target]);
    else echo.push(target);
  }
  const clutter = Array.from({ length: CLUTTER_PER_SCAN }, (): number[] => []);
  const origins = random.shuffle([...echoes, ...clutter]);
  return {
    t,
    truth,
    ideal: truth.map((_, target) => readingOfAll([target])),
    plots: origins.map((of) => (of.length > 0 ? readingOfAll(of) : falsePlot(scenario, random))),
    origins,
  };
}

function falsePlot(
  { area: [west, south, east, north], motion }: Scenario,
  random: Random,
): Reading {
  const [x, y] = [random.uniform(west, east), random.uniform(south, north)];
  const [range, azimuth] = readingOf([x, 0, y, 0]);
  return [range, azimuth, random.uniform(-motion.maxSpeed, motion.maxSpeed)];
}
