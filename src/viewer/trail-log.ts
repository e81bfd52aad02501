import type { PlainTrack } from "./packed-tracks.js";
import { type PastOutput, type ShownShip, TRAIL_POINTS } from "./protocol.js";
import { round } from "./rounding.js";

/** The page's lengths of trail, in seconds, but for the shortest, which it soon fills by itself. */
const SPANS = [15, 120, 600, 3600];
/** Stands for own ship among the trails. No track has this number. */
const OWN_SHIP = 2 ** 32 - 1;

/** All that leaves a trail. */
export const withOwnShip = (tracks: PlainTrack[], own: ShownShip | undefined): PlainTrack[] =>
  own ? [...tracks, { track: OWN_SHIP, x: own.x, y: own.y }] : tracks;

interface Snapshot {
  t: number;
  tracks: Uint32Array;
  /** x, y. */
  places: Float32Array;
}

function snapshotOf(t: number, tracks: PlainTrack[]): Snapshot {
  const places = new Float32Array(2 * tracks.length);
  for (const [index, { x, y }] of tracks.entries()) {
    places[2 * index] = x;
    places[2 * index + 1] = y;
  }
  return { t, tracks: Uint32Array.from(tracks, ({ track }) => track), places };
}

/** Where the tracks have been, for a page that has just opened. It takes 1.5 kB a track. */
export class TrailLog {
  private readonly spans = SPANS.map((seconds) => ({ seconds, kept: [] as Snapshot[] }));

  add(t: number, tracks: PlainTrack[]): void {
    let snapshot: Snapshot | undefined;
    for (const { seconds, kept } of this.spans) {
      const elapsed = t - (kept.at(-1)?.t ?? Number.NEGATIVE_INFINITY);
      if (elapsed < 0) kept.length = 0;
      else if (elapsed < seconds / TRAIL_POINTS) continue;
      snapshot ??= snapshotOf(t, tracks);
      if (kept.push(snapshot) > TRAIL_POINTS) kept.shift();
    }
  }

  /** Evenly spaced outputs, oldest first, that reach back this far if the run does. */
  past(seconds: number): PastOutput[] {
    const { spans } = this;
    const { kept } = spans.find((span) => span.seconds >= seconds) ?? spans[spans.length - 1];
    return kept.map(({ t, tracks, places }) => ({
      t,
      tracks: [...tracks],
      places: Array.from(places, (metres) => round(metres, 2)),
    }));
  }
}
