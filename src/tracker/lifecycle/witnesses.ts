import { MIN_VISIBILITY } from "../association/gate.js";
import type { Scene } from "../scene.js";
import { Vote } from "../tables/sensor.js";
import { View } from "../tables/tracks.js";

const PROBATION_SECONDS = 30;
/** A sensor speaks for a track for this many of its usual waits after its last report. */
const VOTE_WAITS = 6;
/** A sensor gives a track's reports to another as a rule from this count on. */
const STEADY_OUTBIDS = 4;

/**
 * Weighs the sensors that see a track against those that do not. Real clutter repeats: a wake or a
 * second echo can pass any test that one sensor sets. So a track is outvoted, and not shown:
 *
 * - until it has lasted, if one cluttered sensor alone sees it and another has always missed it;
 * - while one cluttered sensor alone sees it and two others keep missing it;
 * - while most sensors keep giving its reports to a neighbour, whose twin it then is.
 */
export class Witnesses {
  private readonly maxDelay: number = Number.NaN;

  constructor(private readonly scene: Scene) {
    this.maxDelay = scene.profile.maxDelay;
  }

  /** Sets whether a track is outvoted, and its presence by the sensor that sees it best. */
  ask(track: number): void {
    const { scan, tracks, sensors } = this.scene;
    const { views } = tracks;
    let visibility = 0;
    let votes = 0;
    let feeders = 0;
    let deniers = 0;
    let outbidders = 0;
    let isDoubted = false;
    for (let sensor = 0; sensor < sensors.count; sensor++) {
      const view = tracks.view(track, sensor);
      const sees = views[view + View.Visibility];
      if (sees < MIN_VISIBILITY) deniers++;
      if (sees < 0.5 && views[view + View.Outbids] >= STEADY_OUTBIDS) outbidders++;
      if (views[view + View.LastHit] === Number.NEGATIVE_INFINITY) {
        if (views[view + View.Misses] > 1) isDoubted = true;
        continue;
      }
      const { vote, period } = sensors.list[sensor];
      const silence = scan.end - views[view + View.LastHit] - this.maxDelay;
      visibility = Math.max(visibility, sees);
      if (sees > 0.5 && silence < VOTE_WAITS * Math.max(period, tracks.interval[track])) {
        votes += vote;
        feeders++;
      }
    }
    const isOnProbation = isDoubted && scan.end - tracks.born[track] < PROBATION_SECONDS;
    const isDenied = votes <= Vote.Cluttered && (deniers >= 2 || isOnProbation);
    const isTwin = outbidders >= Math.max(2, feeders);
    tracks.outvoted[track] = isDenied || isTwin ? 1 : 0;
    tracks.presence[track] = tracks.existence[track] * visibility;
  }
}
