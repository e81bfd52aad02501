import { closeSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { textCell } from "../formats/table/text-cell.js";
import { parseProfile } from "../intake/parse-profile.js";
import type { FullProfile, SensorKind } from "../model/profile.js";
import type { Report } from "../model/report.js";
import { loadProfile } from "../session/profiles.js";
import { refuseOverwrites } from "../session/side-files.js";
import { systemReason } from "../transports/system-errors.js";
import { InputError } from "../util/errors.js";
import { CASES } from "./cases.js";
import { profileJson, refuseUsersFiles } from "./scenario-folder.js";
import { Simulation, type SimulationOptions, type TruthState } from "./simulator.js";
import { isAirborne } from "./world/airspace.js";
import { withImageDefaults } from "./world/detector.js";

const REPORT_COLUMNS = [
  "t",
  "arrival",
  "sensor",
  "x",
  "y",
  "vx",
  "vy",
  "range",
  "azimuth",
  "rangeRate",
  "sensorX",
  "sensorY",
  "sensorVx",
  "sensorVy",
  "trackId",
  "identity",
  "class",
  "count",
  "radius",
] as const satisfies (keyof Report)[];
const TRUTH_COLUMNS = [
  "t",
  "id",
  "x",
  "y",
  "vx",
  "vy",
  "class",
] as const satisfies (keyof TruthState)[];
const ORIGIN_COLUMNS = ["report", "id"];
const VERTICAL_COLUMNS = ["alt", "climb"] as const satisfies (keyof TruthState)[];
/** Columns that only a scenario with a sensor of some kind has. */
const COLUMNS_BY_KIND: Partial<Record<SensorKind, (keyof Report)[]>> = {
  pose: [...VERTICAL_COLUMNS, "elevation", "yaw", "pitch", "roll"],
  box: ["left", "top", "width", "height", "confidence"],
};
/** Times and angles need more places than metres do. */
const FINE_COLUMNS = new Set(["t", "arrival", "azimuth", "elevation", "yaw", "pitch", "roll"]);

type Row = Partial<Record<string, string | number>>;

class CsvFile {
  rows = 0;
  private readonly descriptor: number;

  constructor(
    path: string,
    private readonly columns: readonly string[],
  ) {
    this.descriptor = openSync(path, "w");
    writeFileSync(this.descriptor, `${columns.join(",")}\n`);
  }

  write(rows: object[]): void {
    const lines = rows.map(
      (row) => `${this.columns.map((name) => cell(row as Row, name)).join(",")}\n`,
    );
    writeFileSync(this.descriptor, lines.join(""));
    this.rows += rows.length;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

function cell(row: Row, column: string): string | number {
  const value = row[column] ?? "";
  if (typeof value === "string") return textCell(value);
  const scale = FINE_COLUMNS.has(column) ? 1e6 : 1e3;
  return Math.round(value * scale) / scale;
}

export interface ScenarioRequest {
  out: string;
  seconds: number;
  seed: number;
  /** The name of a case, which stands unless a profile is given. */
  case: string;
  profile?: string;
  targets?: number;
  spacing?: number;
  topSpeed?: number;
  ideal?: boolean;
  /** Replaces files that the simulator did not write. */
  force?: boolean;
}

function plan(request: ScenarioRequest): { profile: FullProfile; options: SimulationOptions } {
  const { profile: named, seed, targets, spacing, topSpeed, ideal } = request;
  const ready = named === undefined ? CASES[request.case] : undefined;
  const profile = withImageDefaults(
    named === undefined ? parseProfile(ready?.profile) : loadProfile(named),
  );
  const options = { ...ready?.options, seed };
  if (targets !== undefined) options.targets = targets;
  if (spacing !== undefined) options.spacing = [spacing, spacing];
  if (topSpeed !== undefined) options.topSpeed = topSpeed;
  if (ideal) options.quirks = {};
  // The profile that is written beside the reports has to be fit to track them.
  const { capacity, motion, sensors } = profile;
  capacity.tracks = Math.max(capacity.tracks, 2 * (targets ?? 0));
  const perCycle = Math.min(262144, Object.keys(sensors).length * (targets ?? 0));
  capacity.reportsPerCycle = Math.max(capacity.reportsPerCycle, perCycle);
  motion.maxSpeed = Math.max(motion.maxSpeed, topSpeed ?? 0);
  return { profile, options };
}

/**
 * Writes profile.json, reports.csv, truth.csv (at each output instant) and origins.csv (the target
 * behind each numbered report that has one). Returns the number of reports.
 */
export function writeScenario(request: ScenarioRequest): number {
  const { out: folder, seconds } = request;
  refuseOverwrites([request.profile], [join(folder, "profile.json")]);
  if (!request.force) {
    refuseUsersFiles(folder, {
      "reports.csv": REPORT_COLUMNS,
      "truth.csv": TRUTH_COLUMNS,
      "origins.csv": ORIGIN_COLUMNS,
    });
  }
  const { profile, options } = plan(request);
  const simulation = new Simulation(profile, options);
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "profile.json"), profileJson(profile));
  } catch (error) {
    throw new InputError(`cannot write to the folder ${folder}: ${systemReason(error)}`);
  }
  const kinds = new Set(Object.values(profile.sensors).map(({ kind }) => kind));
  const further = [...kinds].flatMap((kind) => COLUMNS_BY_KIND[kind] ?? []);
  const vertical = isAirborne(profile) ? VERTICAL_COLUMNS : [];
  const reports = new CsvFile(join(folder, "reports.csv"), [...REPORT_COLUMNS, ...further]);
  const origins = new CsvFile(join(folder, "origins.csv"), ORIGIN_COLUMNS);
  const truth = new CsvFile(join(folder, "truth.csv"), [...TRUTH_COLUMNS, ...vertical]);
  let t = 0;
  // In steps of a cycle, so that a slow output does not make a large batch.
  const advanceTo = (end: number): void => {
    do {
      t = Math.min(end, t + 1 / profile.rateHz);
      const batch = simulation.advance(t);
      origins.write(
        batch.flatMap(({ origin: id }, k) => (id ? { report: reports.rows + k + 1, id } : [])),
      );
      reports.write(batch.map(({ report }) => report));
    } while (t < end);
  };
  try {
    for (let output = 0; output / profile.outputHz <= seconds; output++) {
      advanceTo(output / profile.outputHz);
      truth.write(simulation.truth());
    }
    advanceTo(seconds);
  } finally {
    for (const file of [reports, origins, truth]) file.close();
  }
  return reports.rows;
}
