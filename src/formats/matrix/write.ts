import type { Assignment } from "../../assign/index.js";
import { writeOutput } from "../../transports/file.js";
import { textCell } from "../table/text-cell.js";
import type { MatrixFile } from "./read.js";

/** A line for each row of the matrix, with no column or cost for a row left out. */
function pairLines(matrix: MatrixFile, { rowToColumn }: Assignment): string[] {
  return rowToColumn.map((column, row) => {
    const name = textCell(matrix.rowNames[row]);
    if (column < 0) return `${name},,\n`;
    return `${name},${textCell(matrix.columnNames[column])},${matrix.costs[row][column]}\n`;
  });
}

function* csv(matrix: MatrixFile, answers: Assignment[], ranked: boolean): Iterable<string> {
  yield `${ranked ? "rank,total," : ""}row,column,cost\n`;
  for (const [index, answer] of answers.entries()) {
    const prefix = ranked ? `${index + 1},${answer.cost},` : "";
    yield prefix + pairLines(matrix, answer).join(prefix);
  }
}

/** Writes to a file, or to standard output for "-": CSV, unless JSON is asked for or named. */
export async function writeAnswers(
  path: string,
  matrix: MatrixFile,
  answers: Assignment[],
  { json = /\.(nd)?jsonl?$/i.test(path), ranked }: { json?: boolean; ranked: boolean },
): Promise<void> {
  const texts = json
    ? answers.map((answer) => `${JSON.stringify(answer)}\n`)
    : csv(matrix, answers, ranked);
  await writeOutput(path, texts);
}

/** For a person: how large the matrix was taken to be, and how good the answer is. */
export function summary({ rowNames, columnNames }: MatrixFile, answer: Assignment): string {
  const rounded = (value: number): number => Number(value.toPrecision(12));
  const pairs = answer.rowToColumn.filter((column) => column >= 0).length;
  const quality = answer.optimal ? "optimal" : `within ${rounded(answer.gap)} of the optimum`;
  const size = `${rowNames.length} by ${columnNames.length}`;
  return `${size}, ${pairs} paired, total ${rounded(answer.cost)}, ${quality}`;
}
