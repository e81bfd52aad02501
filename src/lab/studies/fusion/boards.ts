// Three boards, each with its own sensor and its own plane, and a centre that hears them.

import { Publisher } from "../../../formats/centre/publisher.js";
import { distanceSquared, type Vector } from "../../../fusion/centre/moving.js";
import { loadSolver } from "../../../fusion/tuples/solve.js";
import { parseProfile } from "../../../intake/parse-profile.js";
import { Tracker } from "../../../learn/tracker.js";
import { Plane } from "../../../model/geodesy.js";
import type { Area, Profile, SensorProfile } from "../../../model/profile.js";
import type { Report } from "../../../model/report.js";
import type { Track } from "../../../model/track.js";
import { CENTRE_DEFAULTS } from "../../../session/centre/defaults.js";
import { Station } from "../../../session/centre/station.js";
import { mean } from "../../../util/statistics.js";
import { compare, type Point } from "../../score/points.js";
import { Scorer, type Scores } from "../../score/scorer.js";
import { Simulation, type SimulationOptions } from "../../simulator.js";

const ORIGIN = { lat: 60, lon: 10 };
const HALF_SIDE = 1500;
const CUTOFF = 50;
const SETTLING_SECONDS = 10;
const SIGMAS = { west: 8, middle: 10, east: 12 };

export interface BoardsCase extends SimulationOptions {
  /** Of the area's width, the share that each board sees. At a third, they only just meet. */
  coverage: number;
  seconds: number;
  /** Whether the centre learns the boards' offsets. */
  estimateBias?: boolean;
}

export interface BoardsResult {
  boards: Scores[];
  centre: Scores;
  /** Of one tracker that is given the reports of all three sensors. */
  single: Scores;
  /** What the centre had learnt by the end. */
  offsets: Record<string, Vector>;
  /** The mean normalised squared error of the fused positions. Over 2, they are overconfident. */
  nees: number;
}

export async function threeBoards(options: BoardsCase): Promise<BoardsResult> {
  const plane = new Plane(ORIGIN);
  const halfWidth = options.coverage * HALF_SIDE;
  const sensorAt = (x: number, position: number): SensorProfile => ({
    kind: "position",
    period: 0.5,
    pd: 0.9,
    clutterPerScan: 1,
    sigma: { position },
    coverage: { area: [x - halfWidth, -HALF_SIDE, x + halfWidth, HALF_SIDE] },
  });
  const area: Area = [-HALF_SIDE, -HALF_SIDE, HALF_SIDE, HALF_SIDE];
  const shared: Profile = { area, motion: { maxSpeed: 35, maxAcceleration: 5 } };
  const boards = Object.entries(SIGMAS).map(([name, sigma], index) => {
    const x = (index - 1) * (HALF_SIDE - halfWidth);
    const own = { origin: plane.unproject(x, 0), sensors: { [name]: sensorAt(0, sigma) } };
    return {
      name,
      sensor: sensorAt(x, sigma),
      tracker: new Tracker({ ...shared, ...own }),
      publisher: new Publisher({ source: name, level: 0, zoom: 0 }),
      scorer: new Scorer(CUTOFF),
    };
  });
  const sensors = Object.fromEntries(boards.map(({ name, sensor }) => [name, sensor]));
  const world = new Simulation(parseProfile({ ...shared, sensors }), { quirks: {}, ...options });
  const station = new Station({
    ...CENTRE_DEFAULTS,
    origin: ORIGIN,
    estimateBias: options.estimateBias ?? CENTRE_DEFAULTS.estimateBias,
    solve: await loadSolver({}),
    budgetMs: Infinity,
    note() {},
  });

  const single = new Tracker({ ...shared, origin: ORIGIN, sensors });
  const singleScorer = new Scorer(CUTOFF);
  const scorer = new Scorer(CUTOFF);
  const errors: number[] = [];
  const pointOf = ({ track, lat = 0, lon = 0 }: Track): Point => ({
    id: String(track),
    ...plane.project(lat, lon),
  });
  for (let cycle = 1; cycle <= 10 * options.seconds; cycle++) {
    const t = cycle / 10;
    for (const sent of world.advance(t)) {
      const { x, y, ...rest } = sent.report;
      const report: Report =
        x === undefined || y === undefined ? rest : { ...rest, ...plane.unproject(x, y) };
      boards.find(({ name }) => name === report.sensor)?.tracker.push(report);
      single.push(report);
    }
    for (const { tracker } of boards) tracker.step(t);
    single.step(t);
    if (cycle % 10 !== 0) continue;
    const outputs = boards.map(({ name, tracker, publisher }) => {
      const tracks = tracker.tracks();
      for (const { payload } of publisher.encode(t, tracks)) station.receive(name, payload, t);
      return tracks;
    });
    const fused = station.picture(t);
    if (t <= SETTLING_SECONDS) continue;
    const truth = world.truth().map(({ id, x, y }) => ({ id: String(id), x, y }));
    for (const [index, tracks] of outputs.entries()) {
      boards[index].scorer.add(compare(truth, tracks.map(pointOf), CUTOFF));
    }
    scorer.add(compare(truth, fused.map(pointOf), CUTOFF));
    singleScorer.add(compare(truth, single.tracks().map(pointOf), CUTOFF));
    errors.push(...fused.flatMap((track) => normalisedError(track, truth) ?? []));
  }
  return {
    boards: boards.map((board) => board.scorer.scores()),
    centre: scorer.scores(),
    single: singleScorer.scores(),
    offsets: station.offsets.latest(),
    nees: mean(errors),
  };
}

/** From the nearest target, if there is one near. */
function normalisedError({ x, y, covXX, covXY, covYY }: Track, truth: Point[]): number | undefined {
  const [dx, dy] = truth
    .map((target) => [x - target.x, y - target.y])
    .reduce((a, b) => (Math.hypot(b[0], b[1]) < Math.hypot(a[0], a[1]) ? b : a));
  if (Math.hypot(dx, dy) > CUTOFF) return undefined;
  return distanceSquared({ x: dx, y: dy, xx: covXX, xy: covXY, yy: covYY });
}
