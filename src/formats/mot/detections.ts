// MOTChallenge's rows: frame, id, left, top, width, height and score, with no header.
import { Cells, SPACES } from "../table/cells.js";

export const BOX_CELLS = ["left", "top", "width", "height"] as const;
export const FIRST_BOX_CELL = 2;
export const SCORE_CELL = 6;
/** The format's mark for a cell that has no value. */
export const NO_VALUE = -1;

/** Some tools write a header all the same. */
export const MOT_HEADER = /^\W*frame\w*\W+\w*id\W+(bb[a-z]*[_ ]?)?left/im;

const numberIn = (cell: string): number => Number(cell.replace(",", ".").replace("−", "-") || "x");

export const startsWithFrame = (cells: string[]): boolean =>
  cells.length >= SCORE_CELL && Number.isInteger(numberIn(cells[0]));

/** A table of numbers could be anything, so a row must also lack an id or a place in the world. */
function isDetection(cells: string[]): boolean {
  const numbers = cells.filter((cell) => cell !== "").map(numberIn);
  const world = numbers.slice(SCORE_CELL + 1);
  const hasNoWorld = world.length === 3 && world.every((value) => value === NO_VALUE);
  const isMarked = numbers[1] === NO_VALUE || hasNoWorld;
  return isMarked && startsWithFrame(cells) && numbers.every(Number.isFinite);
}

/** Whether some line of a sample is a detection, by any delimiter. */
export function holdsDetections(text: string): boolean {
  const cells = new Cells();
  return text
    .split(/[\r\n]+/, 100)
    .some((line) =>
      [",", ";", "\t", "|", SPACES].some(
        (gap) => cells.split(line, gap) && isDetection(cells.toArray()),
      ),
    );
}
