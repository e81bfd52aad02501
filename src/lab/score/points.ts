import type { Pair } from "./matching.js";
import type { Instant } from "./scorer.js";

/** A target or a track, in metres. Places on the earth have a third coordinate. */
export interface Point {
  id: string;
  x: number;
  y: number;
  z?: number;
  /** It counts in the distance between two points that both have it. */
  alt?: number;
}

/** Finds the near pairs by a sweep along x, without trying every pair. */
export function compare(targets: Point[], tracks: Point[], cutoff: number): Instant {
  const byX = (a: Point, b: Point): number => a.x - b.x;
  const sorted = tracks.toSorted(byX);
  const pairs: Pair[] = [];
  let first = 0;
  for (const { id, x, y, z = 0, alt } of targets.toSorted(byX)) {
    while (first < sorted.length && sorted[first].x <= x - cutoff) first++;
    for (let index = first; index < sorted.length && sorted[index].x < x + cutoff; index++) {
      const track = sorted[index];
      if (Math.abs(track.y - y) >= cutoff) continue;
      const above = alt === undefined || track.alt === undefined ? 0 : track.alt - alt;
      const distance = Math.hypot(track.x - x, track.y - y, (track.z ?? 0) - z, above);
      if (distance < cutoff) pairs.push({ target: id, track: track.id, distance });
    }
  }
  return { targets: targets.length, tracks: tracks.length, pairs };
}
