import type { ShownTrack } from "../../packed-tracks.js";
import { labelOf } from "../moment.js";
import { colour } from "../theme.js";
import { pilesOf } from "./piles.js";
import { type Sheet, styled } from "./sheet.js";

const CELL = 4;
const HEIGHT = 12;
const GAP = 10;
const WIDE_GAP = 16;
const SYMBOL = 4;
/** More than this would hide the picture, and nobody could read them. */
const MAX_LABELS = 120;
const MAX_CHARACTERS = 22;

/** Which parts of the view are taken, in coarse cells. */
class Occupancy {
  private readonly columns: number;
  private readonly cells: Uint8Array;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    this.columns = Math.ceil(width / CELL) + 1;
    this.cells = new Uint8Array(this.columns * (Math.ceil(height / CELL) + 1));
  }

  /** Takes a box if it is free and in sight, or in any case with `force`. */
  take(left: number, top: number, width: number, height: number, force = false): boolean {
    if (left < 0 || top < 0 || left + width > this.width || top + height > this.height)
      return false;
    const { cells, columns } = this;
    const [from, to] = [Math.floor(left / CELL), Math.ceil((left + width) / CELL)];
    const [first, end] = [Math.floor(top / CELL), Math.ceil((top + height) / CELL)];
    for (let row = first; row < end && !force; row++) {
      for (let at = row * columns + from; at < row * columns + to; at++)
        if (cells[at]) return false;
    }
    for (let row = first; row < end; row++) cells.fill(1, row * columns + from, row * columns + to);
    return true;
  }
}

function shortened(label: string): string {
  const characters = [...label];
  if (characters.length <= MAX_CHARACTERS) return label;
  return `${characters.slice(0, MAX_CHARACTERS - 1).join("")}…`;
}

/**
 * Labels as many tracks as have room, clear of every symbol. The selected one always has room, and
 * a pile is labelled with its count.
 */
export function drawLabels(sheet: Sheet, tracks: ShownTrack[], selected?: ShownTrack): void {
  const { pen, camera } = sheet;
  const taken = new Occupancy(camera.width, camera.height);
  for (const { x, y } of tracks) {
    taken.take(camera.left(x) - SYMBOL, camera.top(y) - SYMBOL, 2 * SYMBOL, 2 * SYMBOL, true);
  }
  let room = MAX_LABELS;
  const label = (track: ShownTrack, text: string, gap: number, force = false): void => {
    const [x, top] = [camera.left(track.x), camera.top(track.y) - HEIGHT / 2];
    const { width } = pen.measureText(text);
    const left = [x + gap, x - gap - width].find((at) => taken.take(at, top, width, HEIGHT, force));
    if (left === undefined) return;
    pen.strokeText(text, left, top + 1);
    pen.fillText(text, left, top + 1);
    room--;
  };
  const piles = pilesOf(tracks, camera);
  const piled = new Set(piles.flat());
  const halo = { strokeStyle: colour("plan"), lineWidth: 3, lineJoin: "round" } as const;
  styled(sheet, { ...halo, fillStyle: colour("selected"), textBaseline: "top" }, () => {
    if (selected !== undefined) label(selected, shortened(labelOf(selected)), WIDE_GAP, true);
    pen.fillStyle = colour("label");
    for (const pile of piles) if (room > 0) label(pile[0], `${pile.length} tracks`, WIDE_GAP);
    for (const track of tracks) {
      if (room <= 0 || track === selected || piled.has(track)) continue;
      label(track, shortened(labelOf(track)), GAP);
    }
  });
}
