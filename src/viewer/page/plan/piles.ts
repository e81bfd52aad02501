import type { ShownTrack } from "../../packed-tracks.js";
import { isHazard } from "../hazards.js";
import type { Camera, Place } from "./camera.js";

/** Symbols nearer than this many pixels lie on top of one another. */
const REACH = 8;
/** Two tracks have room for a label on either side. */
const MIN_PILE = 3;
/** More than any screen's width, in cells. */
const ROW = 1 << 16;
const NEIGHBOURS = [0, -ROW, ROW].flatMap((row) => [row, row - 1, row + 1]);

/**
 * The sets of tracks in sight that cannot be told apart at this scale, each about its first. A hazard
 * always stands alone.
 */
export function pilesOf(tracks: ShownTrack[], camera: Camera): ShownTrack[][] {
  const reach = REACH * camera.scale;
  const byCell = new Map<number, ShownTrack[]>();
  for (const track of tracks) {
    const { x, y } = track;
    if (!camera.sees(track) || isHazard(track)) continue;
    const [left, top] = camera.pixelOf(track);
    const cell = Math.floor(top / REACH) * ROW + Math.floor(left / REACH);
    const home = NEIGHBOURS.find((step) => {
      const first = byCell.get(cell + step)?.[0];
      return first && Math.max(Math.abs(first.x - x), Math.abs(first.y - y)) <= reach;
    });
    if (home === undefined) byCell.set(cell, [track]);
    else byCell.get(cell + home)?.push(track);
  }
  return [...byCell.values()].filter((pile) => pile.length >= MIN_PILE);
}

/** The track nearest a pile's centre, and how far the others lie from it at most. */
export function extentOf(pile: ShownTrack[]): { middle: ShownTrack; spread: number } {
  const apart = (a: Place, b: Place): number => Math.hypot(a.x - b.x, a.y - b.y);
  const centre = {
    x: pile.reduce((sum, { x }) => sum + x, 0) / pile.length,
    y: pile.reduce((sum, { y }) => sum + y, 0) / pile.length,
  };
  const middle = pile.reduce((a, b) => (apart(b, centre) < apart(a, centre) ? b : a));
  return { middle, spread: Math.max(...pile.map((track) => apart(track, middle))) };
}
