// What a study returns: plain data, which is printed as Markdown or drawn in a report.

export interface Column {
  /** With its unit: "Time (ms)". */
  title: string;
  /** Decimal places for its numbers. Default: up to four significant digits. */
  digits?: number;
}

export interface Table {
  title: string;
  /** A sentence or two on how to read it. */
  note?: string;
  columns: Column[];
  /** null is a figure that does not apply. */
  rows: (string | number | null)[][];
}

export interface Axis extends Column {
  log?: boolean;
}

/** Curves over shared x values. */
export interface Chart {
  title: string;
  note?: string;
  xAxis: Axis;
  yAxis: Axis;
  /** In rising order. */
  x: number[];
  curves: { name: string; y: (number | null)[] }[];
}

export interface StudyResult {
  title: string;
  /** The paper, the scenario and the number of runs. */
  description: string;
  tables: Table[];
  charts: Chart[];
}

export interface StudyOptions {
  seed: number;
  /** Monte Carlo runs for each case. Each study has its own default. */
  runs?: number;
  /** Told of each step as it starts. */
  progress?(message: string): void;
}

/** A study's module exports one of these as `run`. */
export type Study = (options: StudyOptions) => StudyResult | Promise<StudyResult>;
