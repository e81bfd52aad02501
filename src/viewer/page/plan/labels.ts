import type { ShownTrack } from "../../packed-tracks.js";
import { hazardsAmong, isHazard } from "../hazards.js";
import { labelOf } from "../moment.js";
import { colour } from "../theme.js";
import type { Place } from "./camera.js";
import { pilesOf } from "./piles.js";
import { markOf } from "./pointers.js";
import { type Sheet, styled } from "./sheet.js";

const CELL = 4;
const HEIGHT = 12;
const GAP = 10;
const WIDE_GAP = 16;
const SELECTED_GAP = 22;
/** Half the side of the square that no label may enter, about a track and about own ship. */
const SYMBOL = 4;
const SHIP = 12;
/** More than this would hide the picture, and nobody could read them. */
const MAX_LABELS = 120;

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

/**
 * Labels as many tracks as have room, clear of every symbol. The selected one always has room,
 * hazards choose next, and a pile is labelled with its count.
 */
export function drawLabels(
  sheet: Sheet,
  tracks: ShownTrack[],
  { selected, own }: { selected?: ShownTrack; own?: Place },
): void {
  const { pen, camera } = sheet;
  const taken = new Occupancy(camera.width, camera.height);
  const reserve = (place: Place, half: number): void => {
    const [left, top] = camera.pixelOf(place);
    taken.take(left - half, top - half, 2 * half, 2 * half, true);
  };
  for (const track of tracks) reserve(markOf(track, camera), SYMBOL);
  if (own !== undefined) reserve(own, SHIP);
  let room = MAX_LABELS;
  const label = (track: ShownTrack, text: string, gap: number, isForced = false): void => {
    const [x, y] = camera.pixelOf(markOf(track, camera));
    const { width } = pen.measureText(text);
    const centred = Math.max(Math.min(x - width / 2, camera.width - width), 0);
    const spots = [
      [x + gap, y - HEIGHT / 2],
      [x - gap - width, y - HEIGHT / 2],
      [centred, y - gap - HEIGHT],
      [centred, y + gap],
    ];
    const take = (force: boolean): number[] | undefined =>
      spots.find(([left, top]) => taken.take(left, top, width, HEIGHT, force));
    const spot = take(false) ?? (isForced ? take(true) : undefined);
    if (spot === undefined) return;
    pen.strokeText(text, spot[0], spot[1] + 1);
    pen.fillText(text, spot[0], spot[1] + 1);
    room--;
  };
  const piles = pilesOf(tracks, camera);
  const piled = new Set(piles.flat());
  const halo = { strokeStyle: colour("plan"), lineWidth: 3, lineJoin: "round" } as const;
  styled(sheet, { ...halo, fillStyle: colour("selected"), textBaseline: "top" }, () => {
    if (selected) label(selected, labelOf(selected), SELECTED_GAP, true);
    pen.fillStyle = colour("alarm");
    for (const track of hazardsAmong(tracks)) {
      if (room > 0 && track !== selected) label(track, labelOf(track), WIDE_GAP);
    }
    pen.fillStyle = colour("label");
    for (const pile of piles) if (room > 0) label(pile[0], `${pile.length} tracks`, WIDE_GAP);
    for (const track of tracks) {
      if (room <= 0 || track === selected || piled.has(track) || isHazard(track)) continue;
      label(track, labelOf(track), GAP);
    }
  });
}
