import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { type Row, readTable } from "../table/table.js";

/** Which of a matrix's rows and columns have names, in its first column and first row. */
export type Labels = "none" | "rows" | "columns" | "both";

export interface MatrixFile {
  costs: Float64Array[];
  /** The file's names, or else the numbers from 1. */
  rowNames: string[];
  columnNames: string[];
}

export interface MatrixOptions {
  /** Default: what the file shows. */
  labels?: Labels;
  encoding?: string;
}

/** A cell of the first row or the first column, which may hold a cost or a name. */
interface EdgeCell {
  place: string;
  column: number;
  text: string;
  /** NaN for what is no cost. */
  cost: number;
}

const MAX_CELLS = 25_000_000;
const FORBIDDEN = /^(|\+?inf(inity)?|∞|null)$/i;

/** Reads a table of costs, in which an empty cell, `inf` or `null` forbids a pair. */
export async function readMatrix(
  path: string,
  { labels, encoding }: MatrixOptions,
  note: (message: string) => void,
): Promise<MatrixFile> {
  let top: EdgeCell[] = [];
  const side: EdgeCell[] = [];
  const lines: Float64Array[] = [];
  let afterGap: string | undefined;
  for await (const row of readTable(path, { encoding, note })) {
    if (lines.length === 0) top = row.cells.map((_, column) => edgeCell(row, column));
    checkSize(row, lines.length + 1, top.length);
    if (row.line > lines.length + 1) afterGap ??= row.place;
    side.push(edgeCell(row, 0));
    lines.push(innerCosts(row, top.length, lines.length === 0));
  }
  if (lines.length === 0) throw new InputError(`${path}: expected a table of costs, found nothing`);

  const named = labels ?? labelsShown(top, side);
  const firstRow = named === "columns" || named === "both" ? 1 : 0;
  const firstColumn = named === "rows" || named === "both" ? 1 : 0;
  if (lines.length === firstRow || top.length === firstColumn) {
    throw new InputError(`${top[0].place}: expected costs, found only names`);
  }
  if (firstRow === 0) lines[0].set(top.slice(firstColumn).map(checkedCost), firstColumn);
  if (firstColumn === 0) {
    for (let row = firstRow; row < lines.length; row++) lines[row][0] = checkedCost(side[row]);
    if (afterGap !== undefined) {
      note(`${afterGap}: the line above is empty or a comment, and is not counted as a row`);
    }
  }
  const names = (cells: EdgeCell[], areNames: boolean): string[] =>
    cells.map(({ text }, index) => (areNames && text !== "" ? text : `${index + 1}`));
  return {
    costs: lines.slice(firstRow).map((line) => line.subarray(firstColumn)),
    rowNames: names(side.slice(firstRow), firstColumn === 1),
    columnNames: names(top.slice(firstColumn), firstRow === 1),
  };
}

function checkSize({ place, cells }: Row, rows: number, columns: number): void {
  if (cells.length < columns || cells.slice(columns).some((cell) => cell !== "")) {
    throw new InputError(
      `${place}: expected ${columns} cells as in the first row, found ${cells.length}`,
    );
  }
  if (rows * columns > MAX_CELLS) {
    throw new InputError(`${place}: a matrix may have at most ${MAX_CELLS} cells`);
  }
}

function costAt(row: Row, column: number): number {
  const value = row.number(column);
  if (Number.isFinite(value)) return value;
  return FORBIDDEN.test(row.cells[column]) ? Infinity : Number.NaN;
}

function edgeCell(row: Row, column: number): EdgeCell {
  return { place: row.place, column, text: row.cells[column], cost: costAt(row, column) };
}

/** The row's costs, with 0 in the places of the first row and column until those are understood. */
function innerCosts(row: Row, columns: number, isFirstRow: boolean): Float64Array {
  const line = new Float64Array(columns);
  if (isFirstRow) return line;
  for (let column = 1; column < columns; column++) {
    line[column] = costAt(row, column);
    if (Number.isNaN(line[column])) checkedCost(edgeCell(row, column));
  }
  return line;
}

function checkedCost({ place, column, text, cost }: EdgeCell): number {
  if (!Number.isNaN(cost)) return cost;
  throw new InputError(
    `${place}, cell ${column + 1}: expected a number, or nothing or inf to forbid the pair, found ${quote(text)}`,
  );
}

/** Words are names only where no number stands among them, so that a slip costs no row. */
const areWords = (cells: EdgeCell[]): boolean =>
  cells.some(({ cost, text }) => Number.isNaN(cost) && !/^(nan|-inf(inity)?)$/i.test(text)) &&
  !cells.some(({ cost }) => Number.isFinite(cost));

/** 0, 1, 2… or 1, 2, 3…, as a data frame numbers its rows and columns. */
const areCounted = (cells: EdgeCell[]): boolean =>
  cells.length > 1 && [0, 1].some((from) => cells.every(({ cost }, at) => cost === from + at));

function labelsShown([corner, ...top]: EdgeCell[], [, ...side]: EdgeCell[]): Labels {
  if (Number.isFinite(corner.cost)) return "none";
  const [hasHeader, hasNames] = [areWords(top), areWords(side)];
  if (hasHeader && hasNames) return "both";
  if (corner.text === "" && (hasHeader || hasNames)) return "both";
  const unsure = (what: string, ifNames: Labels, ifCosts: Labels): never => {
    throw new InputError(
      `${corner.place}: the numbers in ${what} may be names or costs; pass --labels ${ifNames} or --labels ${ifCosts}`,
    );
  };
  if (hasHeader)
    return areCounted(side) ? unsure("the first column", "both", "columns") : "columns";
  if (hasNames) return areCounted(top) ? unsure("the first row", "both", "rows") : "rows";
  if (areCounted(top) && areCounted(side)) {
    unsure("the first row and column", "both", "none");
  }
  if (!areWords([corner])) return "none";
  if (top.length === 0) return "columns";
  return side.length === 0 ? "rows" : "none";
}
