// Tables 2 and 3, and figures 2 to 4: the relaxation against the exact search.
import type { Highs } from "highs";
import { collectExactly, firstTracks } from "../../../fusion/multipath/exact.js";
import { collectByRelaxation, type RelaxedCover } from "../../../fusion/multipath/relaxation.js";
import type { TrackSet } from "../../../fusion/multipath/scene.js";
import { mean } from "../../../util/statistics.js";
import type { Random } from "../../random.js";
import type { Chart, Table } from "../../study-result.js";
import { isEasy, randomSets } from "./instances.js";
import { EXACT_UNIT_MS, ITERATIONS, type PaperRow, RELAXATION_UNIT_MS } from "./paper.js";
import { timed } from "./timed.js";

/** Drawing stops here, even if one kind of instance is still short. */
const MAX_DRAWS_PER_RUN = 500;
const MIN_DRAWS_PER_RUN = 10;
/** The paper states no threshold, but its converged runs end about 1% short of their bounds. */
const GAP = 0.01;

interface Trial {
  optimum: number;
  relaxed: RelaxedCover<TrackSet>;
  exactMs: number;
  relaxationMs: number;
}

export interface Sample {
  tracks: number;
  easy: Trial[];
  hard: Trial[];
  drawn: number;
  easyShare: number;
}

function trial(tracks: number, sets: TrackSet[]): Trial {
  const exact = timed(() => collectExactly(firstTracks(tracks), sets, Infinity));
  const limits = { iterations: ITERATIONS, gap: GAP, deadline: Infinity };
  const { result: relaxed, ms } = timed(() => collectByRelaxation(tracks, sets, limits));
  return { optimum: exact.result.profit, relaxed, exactMs: exact.ms, relaxationMs: ms };
}

/** Draws instances until there are `runs` of each kind. */
export function sample(highs: Highs, tracks: number, runs: number, random: Random): Sample {
  const easy: Trial[] = [];
  const hard: Trial[] = [];
  let [drawn, easyCount] = [0, 0];
  const isShort = (): boolean =>
    Math.min(easy.length, hard.length) < runs || drawn < MIN_DRAWS_PER_RUN * runs;
  for (; isShort() && drawn < MAX_DRAWS_PER_RUN * runs; drawn++) {
    const sets = randomSets(tracks, random);
    const kind = isEasy(highs, tracks, sets) ? easy : hard;
    if (kind === easy) easyCount++;
    if (kind.length < runs) kind.push(trial(tracks, sets));
  }
  return { tracks, easy, hard, drawn, easyShare: easyCount / drawn };
}

/** Of likelihoods, and not of their logarithms, as in the paper. */
const percentOf = (profit: number, whole: number): number => 100 * Math.exp(profit - whole);

const MEASURES: { title: string; digits: number; of(trial: Trial): number }[] = [
  { title: "Exact (ms)", digits: 1, of: ({ exactMs }) => exactMs },
  { title: "Relaxation (ms)", digits: 1, of: ({ relaxationMs }) => relaxationMs },
  {
    title: "Quality (%)",
    digits: 1,
    of: ({ relaxed, optimum }) => percentOf(relaxed.profit, optimum),
  },
  {
    title: "Estimated (%)",
    digits: 1,
    of: ({ relaxed }) => percentOf(relaxed.profit, relaxed.bound),
  },
  {
    title: "Converged (%)",
    digits: 0,
    of: ({ relaxed }) => (relaxed.bound - relaxed.profit <= GAP ? 100 : 0),
  },
  { title: "Iterations", digits: 1, of: ({ relaxed }) => relaxed.history.length },
];

export function comparisonTable(
  kind: "easy" | "hard",
  samples: Sample[],
  paper: PaperRow[],
): Table {
  return {
    title: `Table ${kind === "easy" ? 2 : 3}: ${kind} instances`,
    note: `Means, each followed by the paper's. Quality is the relaxation's likelihood over the optimum, and Estimated the same over its bound, after at most ${ITERATIONS} iterations. It has converged at a gap of ${100 * GAP}%.`,
    columns: [
      { title: "Tracks" },
      ...MEASURES.flatMap(({ title, digits }) => [
        { title, digits },
        { title: "Paper", digits: title.endsWith("(ms)") ? 0 : digits },
      ]),
    ],
    rows: samples.map((each, row) => {
      const [exact, relaxation, ...rest] = paper[row];
      const theirs = [exact && exact * EXACT_UNIT_MS, relaxation * RELAXATION_UNIT_MS, ...rest];
      const pairs = MEASURES.flatMap(({ of }, at) => [mean(each[kind].map(of)), theirs[at]]);
      return [each.tracks, ...pairs];
    }),
  };
}

export const easyShareTable = (samples: Sample[]): Table => ({
  title: "The share of easy instances",
  note: "An instance is easy if its linear programme has a whole solution. The slowest exact search is of both kinds.",
  columns: [
    { title: "Tracks" },
    { title: "Drawn" },
    { title: "Easy (%)", digits: 0 },
    { title: "Slowest exact (ms)", digits: 1 },
  ],
  rows: samples.map(({ tracks, drawn, easyShare, easy, hard }) => [
    tracks,
    drawn,
    100 * easyShare,
    [...easy, ...hard].reduce((most, { exactMs }) => Math.max(most, exactMs), 0),
  ]),
});

export const easyShareChart = (samples: Sample[]): Chart => ({
  title: "Figure 4: the share of easy instances",
  xAxis: { title: "Tracks" },
  yAxis: { title: "Easy (%)", digits: 0 },
  x: samples.map(({ tracks }) => tracks),
  curves: [{ name: "Easy", y: samples.map(({ easyShare }) => 100 * easyShare) }],
});

export function convergenceChart(title: string, { relaxed: { history }, optimum }: Trial): Chart {
  return {
    title,
    xAxis: { title: "Iteration" },
    yAxis: { title: "Log-likelihood", digits: 3 },
    x: history.map((_, at) => at + 1),
    curves: [
      { name: "Dual", y: history.map(({ dual }) => dual) },
      { name: "Primal", y: history.map(({ primal }) => primal) },
      { name: "Optimum", y: history.map(() => optimum) },
    ],
  };
}
