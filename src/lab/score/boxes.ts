// Scores boxes in MOTChallenge's rows. The distance between two is 1 less their overlap (IoU).
import { BOX_CELLS, FIRST_BOX_CELL, SCORE_CELL } from "../../formats/mot/detections.js";
import type { Row } from "../../formats/table/table.js";
import { InputError } from "../../util/errors.js";
import type { Pair } from "./matching.js";

export type Box = Record<(typeof BOX_CELLS)[number], number>;

/** The benchmark's own limit for MOTA and IDF1. */
export const BOX_CUTOFF = 0.5;

/** Truth has a 0 in place of a score for a box that is to be left out. */
export function boxIn(row: Row): { box: Box; isIgnored: boolean } {
  const [left, top, width, height] = BOX_CELLS.map((_, side) => row.number(FIRST_BOX_CELL + side));
  if (!(Number.isFinite(left + top + width + height) && width >= 0 && height >= 0)) {
    throw new InputError(`${row.place}: expected a frame, an id, left, top, width and height`);
  }
  return { box: { left, top, width, height }, isIgnored: row.number(SCORE_CELL) === 0 };
}

function overlap(a: Box, b: Box): number {
  const wide = Math.min(a.left + a.width, b.left + b.width) - Math.max(a.left, b.left);
  const high = Math.min(a.top + a.height, b.top + b.height) - Math.max(a.top, b.top);
  if (wide <= 0 || high <= 0) return 0;
  return (wide * high) / (a.width * a.height + b.width * b.height - wide * high);
}

type Boxed = { id: string; box?: Box };

export const overlapping = (targets: Boxed[], tracks: Boxed[]): Pair[] =>
  targets.flatMap(({ id: target, box: real }) =>
    tracks.flatMap(({ id: track, box: shown }) => {
      const share = real && shown ? overlap(real, shown) : 0;
      return share > 0 ? { target, track, distance: Math.max(1 - share, 0) } : [];
    }),
  );
