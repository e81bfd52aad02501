import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import type { CreateDecoder, DecodeOptions, Events } from "../decoder.js";
import { CheckedRows } from "../reports/checked-rows.js";
import {
  type Column,
  checkUnits,
  describeColumns,
  findColumns,
  hasBox,
  withUnits,
} from "../reports/columns.js";
import { isDayNumber, settleDayNumbers } from "../reports/day-numbers.js";
import { Extras, settleRow } from "../reports/extras.js";
import { SPREADSHEET_DAYS } from "../reports/fields.js";
import { FrameTimes } from "../reports/frame-times.js";
import { PlainRows } from "../reports/plain-rows.js";
import { setPosition } from "../reports/position-cell.js";
import { Times } from "../reports/times.js";
import {
  type Draft,
  describeTransponders,
  hasPlace,
  MAX_PLAIN_TIME,
  rejectRow,
  Values,
} from "../reports/values.js";
import { Cells, SPACES } from "../table/cells.js";
import { Numbers } from "../table/numbers.js";
import { TableDecoder, type TableHandler } from "../table/table.js";
import { PlainLines } from "./plain-lines.js";

const EXPECTED =
  "a header that names a time and a position, such as t,x,y or time,lat,lon (--column names others)";
const MAX_COLUMNS = 4096;

export const createDecoder: CreateDecoder = (events, options) => {
  const rows = new CheckedRows(events, options);
  const table = new TableDecoder(events.source, new ReportRows(events, rows, options), {
    encoding: options.encoding,
    expected: EXPECTED,
    isFirstRow: (cells, delimiter) =>
      cells.length <= MAX_COLUMNS && isHeader(cells, delimiter === SPACES, options),
  });
  return {
    push(chunk) {
      table.push(chunk);
      rows.pause();
    },
    end() {
      table.end();
      rows.end();
    },
  };
};

/** Whether some line of a sample is a header, by any delimiter. */
export const hasHeader = (text: string, options: DecodeOptions): boolean =>
  text
    .split(/[\r\n]+/, 100)
    .some((line) =>
      [/[\t;|,]/, /\s+/].some((gap) =>
        isHeader(line.split(gap, MAX_COLUMNS), gap.test(" "), options),
      ),
    );

function isHeader(cells: string[], areWords: boolean, options: DecodeOptions): boolean {
  const columns = findColumns(cells, options.columns);
  const fields = new Set(columns.map(({ field }) => field));
  const hasPoint = (fields.has("x") && fields.has("y")) || (fields.has("lat") && fields.has("lon"));
  // A title such as "Lat and lon by time" has the words too, but among many others.
  const isProse = cells.some((cell) => /^(and|of|by|in|from|for|the|with)$/i.test(cell));
  const hasCell = fields.has("position") && fields.has("t") && !areWords;
  return (hasPoint || hasCell || fields.has("azimuth") || hasBox(columns)) && !isProse;
}

class ReportRows implements TableHandler {
  shortcut: PlainLines | undefined;
  private header: string[] = [];
  private delimiter = "";
  private columns: Column[] = [];
  private date: Column | undefined;
  private sample: string[][] = [];
  private isSettled = false;
  private values = new Values(new Numbers(), new Times());
  private extras: Extras;
  private readonly frames: FrameTimes;

  constructor(
    private readonly events: Events,
    private readonly rows: CheckedRows,
    private readonly options: DecodeOptions,
  ) {
    this.extras = new Extras(events, this.values);
    this.frames = new FrameTimes(events, options);
  }

  begin(
    header: string[],
    line: number,
    numbers: Numbers,
    sample: string[][],
    delimiter: string,
  ): void {
    this.delimiter = delimiter;
    this.header = header;
    this.sample = sample;
    this.values = new Values(numbers, new Times(this.options.dates));
    const columns = this.useHeadings(header, line);
    for (const { index, quantity, field } of columns) {
      if (quantity !== "time" && field !== "date") continue;
      for (const row of sample) this.values.times.learn(row[index] ?? "");
    }
    this.extras = new Extras(this.events, this.values);
    for (const column of this.columns.filter(({ isExtra }) => isExtra)) {
      for (const row of sample) this.extras.learn(column, row[column.index] ?? "");
    }
    describeTransponders(this.events, columns);
  }

  row(cells: Cells, line: number): void {
    if (!this.isSettled && this.settle(cells.toArray(), line)) return;
    try {
      this.rows.report(this.read(cells, line), this.columns, line, () =>
        Object.fromEntries(this.header.map((heading, index) => [heading, cells.at(index)])),
      );
    } catch (error) {
      // Files joined end to end repeat their header.
      if (this.header.every((heading, index) => heading === cells.at(index))) return;
      rejectRow(this.rows, error, line);
    }
  }

  problem(message: string, line: number): void {
    this.rows.problem(message, "line", line);
  }

  note(message: string): void {
    this.events.note(message);
  }

  /** Says how the columns are read. True if the first row holds their units, and so no report. */
  private settle(firstRow: string[], line: number): boolean {
    const headings = withUnits(this.header, firstRow, this.options.columns);
    const description = describeColumns(headings, this.useHeadings(headings, line));
    if (description !== undefined) this.events.note(description);
    for (const column of this.columns.filter(({ quantity }) => quantity === "time")) {
      const times = [firstRow, ...this.sample].map((row) =>
        Number.parseFloat(row[column.index]?.replace(",", ".")),
      );
      settleDayNumbers(column, times, this.events);
    }
    this.isSettled = true;
    this.shortcut = this.plainLines();
    return headings !== this.header;
  }

  private plainLines(): PlainLines | undefined {
    const { values, delimiter, options } = this;
    if (delimiter === SPACES || this.date !== undefined || options.objectsOnly) return undefined;
    const cells = new Cells();
    const readLabel = (written: string, column: Column): unknown => {
      const draft: Draft = {};
      cells.split(written, delimiter);
      if (!cells.isEmpty(0)) values.setText(draft, column, cells.at(0));
      return draft[column.field];
    };
    const rows = new PlainRows(this.rows, this.extras, values, readLabel, !options.live);
    const layout = rows.layoutOf(this.columns, this.header.length);
    return (
      layout &&
      new PlainLines(
        rows,
        layout,
        delimiter.charCodeAt(0),
        values.numbers,
        options.timesOnly === true,
      )
    );
  }

  private useHeadings(headings: string[], line: number): Column[] {
    const { events, options } = this;
    const columns = findColumns(headings, options.columns);
    try {
      this.check(headings, columns);
      this.frames.begin(columns);
    } catch (error) {
      throw new InputError(`${events.source}, line ${line}: ${(error as Error).message}`);
    }
    this.date = columns.find(({ field }) => field === "date");
    this.columns = columns.filter(
      ({ field, quantity }) =>
        field !== "date" && (!options.timesOnly || quantity === "time" || field === "frame"),
    );
    return columns;
  }

  private check(header: string[], columns: Column[]): void {
    checkUnits(columns);
    for (const [field, wanted] of Object.entries(this.options.columns ?? {})) {
      if (wanted === "" || columns.some(({ heading }) => heading === wanted)) continue;
      throw new InputError(
        `--column ${field}: no column ${quote(wanted)} in ${quote(header.join())}`,
      );
    }
    for (const { heading, isExtra } of columns) {
      if (isExtra || header.indexOf(heading) === header.lastIndexOf(heading)) continue;
      throw new InputError(`two columns are named ${quote(heading)}`);
    }
    if (!this.options.live && !columns.some(({ field }) => field === "t" || field === "frame")) {
      throw new InputError(`no time in ${quote(header.join())}; name it with --column t=NAME`);
    }
  }

  private read(cells: Cells, line: number): Draft {
    const { header } = this;
    if (!this.options.timesOnly && !cells.isEmptyFrom(header.length)) {
      throw new InputError(`expected ${header.length} cells, found ${cells.length}`);
    }
    const draft: Draft = {};
    let hasGaps = false;
    for (const column of this.columns) {
      const { index } = column;
      if (cells.isEmpty(index)) continue;
      if (column.isExtra) {
        this.extras.set(draft, column, cells.at(index), line);
        continue;
      }
      try {
        if (!this.setCell(draft, column, cells)) hasGaps = true;
      } catch (error) {
        this.extras.forgive(column, error, line);
      }
    }
    this.extras.checkOptional(draft, this.columns, line);
    settleRow(draft, this.columns);
    this.frames.settle(draft, line);
    if (draft.t === undefined && !this.options.live)
      throw new InputError("t: expected a time, found nothing");
    if (hasGaps && !hasPlace(draft) && draft.sensor === undefined && !this.options.timesOnly) {
      throw new InputError("the position is marked as missing");
    }
    return draft;
  }

  /** Returns false if the cell says that there is no value. */
  private setCell(draft: Draft, column: Column, cells: Cells): boolean {
    const { values } = this;
    const { index, quantity, field } = column;
    if (field === "position") return setPosition(draft, column, cells.at(index), values);
    const value = quantity === "text" ? Number.NaN : values.numbers.parse(cells.at(index));
    const isPlain = quantity === "time" ? value < MAX_PLAIN_TIME : Number.isFinite(value);
    if (!isPlain) return values.setText(draft, column, this.textOf(cells, column));
    const day = this.date && field === "t" && value < 1 ? Number(cells.at(this.date.index)) : 0;
    if (isDayNumber(day))
      values.setNumber(draft, { ...column, unit: SPREADSHEET_DAYS }, day + value);
    else values.setNumber(draft, column, value);
    return true;
  }

  private textOf(cells: Cells, column: Column): string {
    const text = cells.at(column.index);
    const needsDate = column.field === "t" && /^\d\d?:/.test(text);
    return this.date && needsDate ? `${cells.at(this.date.index)} ${text}` : text;
  }
}
