import type { ShownTrack } from "../../packed-tracks.js";
import type { Camera } from "./camera.js";

/** Symbols nearer than this many pixels lie on top of one another. */
const REACH = 8;
/** Two tracks have room for a label on either side. */
const MIN_PILE = 3;
/** More than any screen's width, in cells. */
const ROW = 1 << 16;
const NEIGHBOURS = [0, -ROW, ROW].flatMap((row) => [row, row - 1, row + 1]);

/** The sets of tracks in sight that cannot be told apart at this scale, each about its first. */
export function pilesOf(tracks: ShownTrack[], camera: Camera): ShownTrack[][] {
  const reach = REACH * camera.scale;
  const byCell = new Map<number, ShownTrack[]>();
  for (const track of tracks) {
    const { x, y } = track;
    if (!camera.sees(x, y)) continue;
    const cell = Math.floor(camera.top(y) / REACH) * ROW + Math.floor(camera.left(x) / REACH);
    const home = NEIGHBOURS.find((step) => {
      const first = byCell.get(cell + step)?.[0];
      return first && Math.max(Math.abs(first.x - x), Math.abs(first.y - y)) <= reach;
    });
    if (home === undefined) byCell.set(cell, [track]);
    else byCell.get(cell + home)?.push(track);
  }
  return [...byCell.values()].filter((pile) => pile.length >= MIN_PILE);
}
