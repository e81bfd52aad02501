// The one score: the log-likelihood that a model gives to all of a sensor's plots, each predicted from
// those before it, less the one that they would have if all were clutter.
import { ReportField as Field } from "../model/records.js";
import { StateName } from "../tracker/generated/layouts.js";
import { PARAMETERS } from "../tracker/parameters.js";
import { Stage, type StageProbe } from "../tracker/probe.js";
import type { ReadOnlyTables } from "../tracker/tables/index.js";
import { Block, Measurement as M, Row } from "../tracker/tables/measurements.js";
import { type Report, Slot } from "../tracker/tables/rows.js";
import { Status } from "../tracker/tables/tracks.js";
import { clamp, mean } from "../util/statistics.js";
import { boxOf, type Plot } from "./plots.js";

/** The cells along each side of the map of clutter. */
const CELLS = 16;
/** No model can foresee the plots of the first looks. */
const FIRST_LOOKS = 2;
/** The share of plots that any model may take for newcomers'. */
const NEW_SHARE = 0.01;
/** Tracks with gates as wide as the gaps in clutter gain a little on its map. This factor takes that back. */
const TRACK_WORTH = 0.6;

/**
 * The density of a false plot at each plot. It is the same for all models, and is a map of where the
 * plots lie, so that a model gains nothing by finding where clutter gathers.
 */
export function placeDensities(plots: Plot[]): number[] {
  const [west, south, east, north] = boxOf(plots);
  const cell = (share: number): number => clamp(Math.floor(CELLS * share), 0, CELLS - 1);
  const cells = plots.map(
    ({ x, y }) => CELLS * cell((x - west) / (east - west)) + cell((y - south) / (north - south)),
  );
  const counts = new Float64Array(CELLS * CELLS);
  for (const each of cells) counts[each]++;
  // Half of it is even, and a plot does not count towards its own.
  const crowding = cells.map(
    (each) => (1 + ((counts[each] - 1) * counts.length) / plots.length) / 2,
  );
  return crowding.map((share) => share / ((east - west) * (north - south)));
}

const OTHER_KEYS = ["vx", "vy", "rangeRate", "altitude", "climb"] as const;

export function clutterVariance(plots: Plot[], key: (typeof OTHER_KEYS)[number]): number {
  const values = plots.map((plot) => plot[key]).filter(Number.isFinite);
  const centre = mean(values);
  return 1 + mean(values.map((value) => (value - centre) ** 2));
}

/** The same with all else that a plot measures. */
export function clutterDensities(plots: Plot[]): number[] {
  const others = OTHER_KEYS.map((key) => ({
    key,
    density: 1 / Math.sqrt(2 * Math.PI * Math.E * clutterVariance(plots, key)),
  }));
  return placeDensities(plots).map((place, k) =>
    others.reduce(
      (product, { key, density }) => (Number.isNaN(plots[k][key]) ? product : product * density),
      place,
    ),
  );
}

/** Adds up the score of a cycle that is fed the plots, with their places in the list for serials. */
export class Score implements StageProbe {
  total = 0;
  /** The numbers of the tracks that have been confirmed. */
  readonly confirmed = new Set<number>();
  tables: ReadOnlyTables | undefined;
  private looks = 0;
  private lastScan = Number.NEGATIVE_INFINITY;

  /** @param perLook The mean number of plots in a look. */
  constructor(
    private readonly densities: number[],
    private readonly perLook: number,
  ) {}

  enter(stage: Stage): void {
    const { tables } = this;
    if (stage === Stage.Update && tables !== undefined) this.addScan(tables);
  }

  private addScan(tables: ReadOnlyTables): void {
    const { scan, tracks, gates } = tables;
    const { period, clutterPerScan } = scan.sensor;
    const share = clamp((scan.end - this.lastScan) / period, 0, 1);
    this.lastScan = scan.end;
    this.looks += share;
    if (this.looks <= FIRST_LOOKS) return;
    const unforeseen = clutterPerScan + PARAMETERS.births + NEW_SHARE * this.perLook;
    this.total += share * (this.perLook - unforeseen);
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      this.total += share * Math.log(1 - gates.existence[track] * gates.detection[track]);
      if (tracks.status[track] !== Status.Tentative) this.confirmed.add(tracks.number[track]);
    }
    for (const [report, odds] of oddsOfReports(tables).entries()) {
      const density = this.densities[scan.records[scan.at[report as Report] + Field.Serial]];
      const foreseen = odds && (TRACK_WORTH * odds * intensityAt(tables, report)) / density;
      this.total += Math.log((unforeseen + foreseen) / this.perLook);
    }
  }
}

/** For each report, the odds that it is of the track that took it, or of one that took none. */
function oddsOfReports({ scan, pairs, assignment }: ReadOnlyTables): Float64Array {
  const odds = new Float64Array(scan.count);
  for (let i = 0; i < pairs.gatedCount; i++) {
    const track = pairs.gated[i];
    const chosen = assignment.chosen[track];
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++)
      if (chosen === pair || chosen === Slot.None)
        odds[pairs.report[pair]] += assignment.odds[pair];
  }
  return odds;
}

/** The intensity of false and new reports, against which the cycle has worked out a report's odds. */
function intensityAt({ measurements: { rows } }: ReadOnlyTables, report: number): number {
  const z = report * M.Width;
  const rank = rows[z + M.Velocity + Block.Rank];
  const information = (rows[z + M.Velocity + Block.XX] + rows[z + M.Velocity + Block.YY]) / rank;
  let peak = (information / (2 * Math.PI)) ** (rank / 2);
  peak /= 2 * Math.PI * Math.sqrt(rows[z + M.Major] * rows[z + M.Minor]);
  for (const row of rows[z + M.State] === StateName.Plane ? [] : [z + M.Height, z + M.Climb]) {
    if (rows[row + Row.Information] > 0)
      peak /= Math.sqrt(2 * Math.PI * (rows[row + Row.Span] + 2 / rows[row + Row.Information]));
  }
  return peak / rows[z + M.Peak];
}
