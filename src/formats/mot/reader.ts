// MOTChallenge detections (Milan and others, "MOT16: A Benchmark for Multi-Object Tracking").
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import type { CreateDecoder, Events } from "../decoder.js";
import type { InputReport } from "../input.js";
import { rejectRow } from "../reports/values.js";
import type { Cells } from "../table/cells.js";
import { Numbers } from "../table/numbers.js";
import { TableDecoder, type TableHandler } from "../table/table.js";
import {
  BOX_CELLS,
  FIRST_BOX_CELL,
  MOT_HEADER,
  NO_VALUE,
  SCORE_CELL,
  startsWithFrame,
} from "./detections.js";
import { Frames } from "./frames.js";

const MAX_LINE_BYTES = 1024;
/** Scores are on another scale if more than this share of them lie outside 0 to 1. */
const STRAY_SHARE = 0.1;

export const createDecoder: CreateDecoder = (events, { camera, encoding }) =>
  new TableDecoder(events.source, new Detections(events, new Frames(events, camera)), {
    encoding,
    maxLineBytes: MAX_LINE_BYTES,
    expected: "MOTChallenge's frame, id, left, top, width, height and score",
    isFirstRow: startsWithFrame,
  });

const isProbability = (score: number): boolean => score >= 0 && score <= 1;

class Detections implements TableHandler {
  private numbers = new Numbers();
  private hasMargins = false;

  constructor(
    private readonly events: Events,
    private readonly frames: Frames,
  ) {}

  begin(first: string[], line: number, numbers: Numbers, sample: string[][]): void {
    const { events } = this;
    this.numbers = numbers;
    this.frames.declare("MOTChallenge detections");
    const scores = [first, ...sample]
      .map((row) => Number(row[SCORE_CELL]?.replace(",", ".")))
      .filter((score) => Number.isFinite(score) && score !== NO_VALUE);
    const strays = scores.filter((score) => !isProbability(score));
    this.hasMargins = strays.length > STRAY_SHARE * scores.length;
    if (this.hasMargins) events.note("scores are not from 0 to 1, and are read as log odds");
    this.take(first, line);
  }

  row(cells: Cells, line: number): void {
    this.take(cells.toArray(), line);
  }

  problem(message: string, line: number): void {
    this.events.problem(message, "line", line);
  }

  note(message: string): void {
    this.events.note(message);
  }

  private take(cells: string[], line: number): void {
    try {
      const frame = this.number(cells[0], "frame");
      const box = this.detection(cells, line);
      this.events.report(Object.assign(this.frames.scan(frame, "line", line), box), "line", line);
    } catch (error) {
      // Files joined end to end repeat their header.
      if (!MOT_HEADER.test(cells.join())) rejectRow(this.events, error, line);
    }
  }

  private detection(cells: string[], line: number): InputReport {
    const [left, top, width, height] = BOX_CELLS.map((name, index) =>
      this.number(cells[FIRST_BOX_CELL + index], name),
    );
    if (width <= 0 || height <= 0) {
      throw new InputError(`the box has no area: it is ${width} by ${height} pixels`);
    }
    const score = cells[SCORE_CELL] ? this.number(cells[SCORE_CELL], "score") : NO_VALUE;
    const confidence = this.confidenceOf(score, line);
    return { left, top, width, height, confidence };
  }

  private confidenceOf(score: number, line: number): number | undefined {
    if (score === NO_VALUE) return undefined;
    if (this.hasMargins) return 1 / (1 + Math.exp(-score));
    if (isProbability(score)) return score;
    const message = `line ${line}: scores outside 0 to 1, such as ${score}, are held to that range`;
    this.events.noteOnce("score", message);
    return score < 0 ? 0 : 1;
  }

  private number(cell: string | undefined, name: string): number {
    const value = cell ? this.numbers.parse(cell) : Number.NaN;
    if (Number.isFinite(value)) return value;
    throw new InputError(`${name}: expected a number, found ${cell ? quote(cell) : "nothing"}`);
  }
}
