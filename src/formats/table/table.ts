import { inputFile } from "../../transports/input-files.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { type LineOptions, Lines, MAX_LINE_BYTES, type Shortcut } from "../text/lines.js";
import { Cells, SPACES, SPREADSHEET_ERROR } from "./cells.js";
import { Numbers } from "./numbers.js";

/** Commas come late, since they may be decimal marks between the other delimiters. */
const DELIMITERS = ["\t", ";", "|", ",", SPACES];
const MAX_TITLE_LINES = 100;
const MAX_LINES_IN_CELL = 20;
const SAMPLE_ROWS = 500;

export interface TableOptions extends LineOptions {
  /** Knows the table's first row, usually its header, from a title above it. Default: any row. */
  isFirstRow?(cells: string[], delimiter: string): boolean;
  /** What `isFirstRow` looks for, to finish "expected …". */
  expected?: string;
}

export interface TableHandler {
  /** `sample` has the rows that came with the first, and may be empty on a live stream. */
  begin(
    first: string[],
    line: number,
    numbers: Numbers,
    sample: string[][],
    delimiter: string,
  ): void;
  /** Each later row that is not empty or a comment. `cells` is used again for the next. */
  row(cells: Cells, line: number): void;
  /** For the lines that begin a row. */
  readonly shortcut?: Shortcut;
  problem(message: string, line: number): void;
  note?(message: string): void;
}

interface Line {
  text: string;
  number: number;
}

/** Cuts delimited text into rows, finding its encoding, its delimiter and where it starts. */
export class TableDecoder {
  private readonly lines: Lines;
  private readonly cells = new Cells();
  private delimiter = "";
  private title: Line | undefined;
  /** The first row and those in the same chunk, from which the ways of the table are learnt. */
  private opening: Line[] | undefined = [];
  /** The lines of a row whose quoted cell has not closed yet. */
  private open: Line[] = [];

  constructor(
    private readonly source: string,
    private readonly handler: TableHandler,
    private readonly options: TableOptions = {},
  ) {
    const line = (text: string, number: number): void => {
      if (this.opening === undefined) this.row(text, number);
      else if (this.opening.length > 0 || this.isFirstRow(text, number)) {
        this.opening.push({ text, number });
      }
    };
    const problem = (message: string, number: number): void => handler.problem(message, number);
    const note = (message: string): void => handler.note?.(message);
    const shortcut = (): Shortcut | undefined =>
      this.open.length === 0 ? handler.shortcut : undefined;
    this.lines = new Lines({ line, problem, note, shortcut }, options);
  }

  push(chunk: Buffer): void {
    this.lines.push(chunk);
    this.begin();
  }

  end(): void {
    this.lines.end();
    this.begin();
    while (this.open.length > 0) this.abandonQuote();
    if (this.opening !== undefined && this.title !== undefined) this.refuse(this.title);
  }

  private isFirstRow(text: string, number: number): boolean {
    const { isFirstRow } = this.options;
    if (/^[\s,;|"]*$/.test(text) || /^"?sep=."?\s*$/i.test(text)) return false;
    if (isFirstRow === undefined && isComment(text)) return false;
    const fits = (delimiter: string, least: number): boolean =>
      this.cells.split(uncommented(text), delimiter) &&
      this.cells.length >= least &&
      (isFirstRow?.(this.cells.toArray(), delimiter) ?? true);
    this.delimiter = DELIMITERS.find((each) => fits(each, 2)) ?? (fits(",", 1) ? "," : "");
    if (this.delimiter !== "") return true;
    // The line with most delimiters is likeliest to be the header that the user meant.
    const width = (line = ""): number => line.split(/[\t;|,]/).length;
    if (!this.title || width(text) > width(this.title.text)) this.title = { text, number };
    if (number > MAX_TITLE_LINES) this.refuse(this.title);
    return false;
  }

  private refuse({ text, number }: Line): never {
    const expected = this.options.expected ?? "a table";
    throw new InputError(
      `${this.source}, line ${number}: expected ${expected}, found ${quote(text)}`,
    );
  }

  private begin(): void {
    if (this.opening === undefined || this.opening.length === 0) return;
    const [first, ...rest] = this.opening;
    this.opening = undefined;
    const [header, ...sample] = [first, ...rest.slice(0, SAMPLE_ROWS)].map(({ text }) =>
      this.cells.split(uncommented(text), this.delimiter) ? this.cells.toArray() : [],
    );
    const numbers = new Numbers(this.delimiter === ";");
    for (const row of [header, ...sample]) for (const cell of row) numbers.learn(cell);
    const doubtful = [header, ...sample].flat().find((cell) => numbers.isDoubtful(cell));
    if (doubtful !== undefined) {
      this.handler.note?.(
        `${doubtful} is read as a decimal; if its point marks thousands, save the file without separators`,
      );
    }
    this.handler.begin(header, first.number, numbers, sample, this.delimiter);
    for (const { text, number } of rest) this.row(text, number);
  }

  private row(text: string, number: number): void {
    const { cells, open } = this;
    if (open.length === 0 && isComment(text)) return;
    const whole = open.length === 0 ? text : [...open.map((line) => line.text), text].join("\n");
    if (cells.split(whole, this.delimiter)) {
      if (!cells.isEmptyFrom(0)) this.handler.row(cells, open[0]?.number ?? number);
      if (open.length > 0) this.open = [];
      return;
    }
    open.push({ text, number });
    const tooLong = whole.length > (this.options.maxLineBytes ?? MAX_LINE_BYTES);
    if (tooLong || open.length > MAX_LINES_IN_CELL) this.abandonQuote();
  }

  /** A stray quotation mark costs its own row, and not those after it. */
  private abandonQuote(): void {
    const [first, ...rest] = this.open;
    this.open = [];
    this.handler.problem("a quotation mark is not closed", first.number);
    for (const { text, number } of rest) this.row(text, number);
  }
}

const isComment = (text: string): boolean => text.startsWith("#") && !SPREADSHEET_ERROR.test(text);

/** NumPy and gnuplot write a header as a comment. */
const uncommented = (text: string): string => (isComment(text) ? text.replace(/^# */, "") : text);

export interface Row {
  /** Where it stands, for messages: `costs.csv, line 3`. */
  place: string;
  line: number;
  /** Without padding or quotation marks. */
  cells: string[];
  /** A cell by the table's decimal mark: NaN if it is empty or no number. */
  number(index: number): number;
}

/**
 * The rows of a table in a file, or on standard input for "-", from its header or first row on.
 * A row that cannot be cut up, or a number that can be read two ways, is an InputError.
 */
export async function* readTable(
  path: string,
  { note, ...options }: TableOptions & { note?(message: string): void } = {},
): AsyncIterable<Row> {
  const file = inputFile(path);
  const rows: Row[] = [];
  let numbers: Numbers;
  const add = (cells: string[], line: number): void => {
    const place = `${file.name}, line ${line}`;
    const number = (index: number): number => {
      try {
        return numbers.parse(cells[index] ?? "");
      } catch (error) {
        throw new InputError(`${place}: ${(error as Error).message}`);
      }
    };
    rows.push({ place, line, cells, number });
  };
  const handler: TableHandler = {
    begin(first, line, learnt) {
      numbers = learnt;
      add(first, line);
    },
    row: (cells, line) => add(cells.toArray(), line),
    problem(message, line) {
      throw new InputError(`${file.name}, line ${line}: ${message}`);
    },
    note: (message) => note?.(`${file.name}: ${message}`),
  };
  const table = new TableDecoder(file.name, handler, { maxLineBytes: 1 << 24, ...options });
  for await (const chunk of file.bytes()) {
    table.push(chunk);
    yield* rows.splice(0);
  }
  table.end();
  yield* rows;
}
