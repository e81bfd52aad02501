import type { ShownTrack } from "../packed-tracks.js";
import { type Budget, type Frame, type PastOutput, TRAIL_POINTS } from "../protocol.js";
import { withOwnShip } from "../trail-log.js";

const BUDGETS_KEPT = 120;
const RATE_SECONDS = 10;

export interface TrailPoint {
  t: number;
  x: number;
  y: number;
}

/** What the page remembers of the frames up to the one that it shows. */
export class History {
  trails = new Map<number, TrailPoint[]>();
  readonly budgets: { t: number; budget: Budget }[] = [];

  /** Frames come in order of time. A track that has ended is forgotten. */
  add({ t, own, budget }: Frame, tracks: ShownTrack[], trailSeconds: number): void {
    const trails = new Map<number, TrailPoint[]>();
    for (const { track, x, y } of withOwnShip(tracks, own)) {
      const trail = this.trails.get(track) ?? [];
      while (trail.length > 0 && trail[0].t < t - trailSeconds) trail.shift();
      const last = trail.at(-1);
      if (!last || t - last.t >= trailSeconds / TRAIL_POINTS) trail.push({ t, x, y });
      trails.set(track, trail);
    }
    this.trails = trails;
    if (budget && this.budgets.push({ t, budget }) > BUDGETS_KEPT) this.budgets.shift();
  }

  /** Puts the server's memory of the present tracks before the page's own. */
  recall(past: PastOutput[]): void {
    const recalled = new Map([...this.trails.keys()].map((track) => [track, [] as TrailPoint[]]));
    for (const { t, tracks, places } of past) {
      tracks.forEach((track, index) => {
        recalled.get(track)?.push({ t, x: places[2 * index], y: places[2 * index + 1] });
      });
    }
    const until = past.at(-1)?.t ?? Number.NEGATIVE_INFINITY;
    for (const [track, trail] of recalled) {
      trail.push(...(this.trails.get(track) ?? []).filter(({ t }) => t > until));
    }
    this.trails = recalled;
  }

  /** Reports a second, over some seconds or two of the sensor's scans, whichever is longer. */
  rate(sensor: number, period: number): number | undefined {
    const { budgets } = this;
    if (budgets.length < 2) return undefined;
    const now = budgets[budgets.length - 1];
    const since = now.t - Math.max(RATE_SECONDS, 2 * period);
    const then = budgets.findLast(({ t }) => t <= since) ?? budgets[0];
    const [before, after] = [then, now].map(({ budget }) => budget.sensors[sensor]?.reports ?? 0);
    return (after - before) / (now.t - then.t);
  }
}
