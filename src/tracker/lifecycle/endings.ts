import { Gauge } from "../../model/gauges.js";
import type { Window } from "../association/window.js";
import type { Scene } from "../scene.js";
import { Estimate, Gaussian } from "../tables/estimates.js";
import { LABEL_WORDS, View } from "../tables/tracks.js";

/** A confirmed track is published while its presence is above this. */
export const MIN_PRESENCE = 0.5;
/** By default a track coasts for this long, in seconds and in periods of its sensor. */
const COAST_SECONDS = 30;
const COAST_PERIODS = 6;
/** A moored vessel reports every three minutes, and one report may be lost. */
const MOORED_SECONDS = 400;
/** An unpublished track is kept for its number's sake: this many periods, or longer with an identity. */
const DORMANT_PERIODS = 90;
const DORMANT_IDENTITY_SECONDS = 1800;

/** Takes tracks out of the picture, for a while or for good. */
export class Endings {
  private readonly maxCoast: number;

  constructor(
    private readonly scene: Scene,
    private readonly window: Window,
  ) {
    this.maxCoast = scene.profile.maxCoast ?? Number.NaN;
  }

  end(track: number): void {
    const { tracks } = this.scene;
    this.window.decide(track);
    tracks.identityKey[track] = Number.NaN;
    tracks.close(track);
  }

  /** Makes two tracks one: the keeper's estimate, with the number of the one that was shown first. */
  merge(keeper: number, other: number): void {
    const { tracks, sensors, gauges } = this.scene;
    const { views } = tracks;
    if (
      !tracks.confirmed[keeper] ||
      (tracks.confirmed[other] && tracks.number[other] < tracks.number[keeper])
    ) {
      tracks.number[keeper] = tracks.number[other];
    }
    tracks.confirmed[keeper] |= tracks.confirmed[other];
    tracks.bearingsOnly[keeper] &= tracks.bearingsOnly[other];
    const isNameless = Number.isNaN(tracks.identityKey[keeper]);
    const named = !Number.isNaN(tracks.identityKey[other]) && isNameless ? other : keeper;
    tracks.identityKey[keeper] = tracks.identityKey[named];
    tracks.identityHits[keeper] = tracks.identityHits[named];
    tracks.identitySeen[keeper] = tracks.identitySeen[named];
    tracks.labels.copyWithin(keeper * LABEL_WORDS, named * LABEL_WORDS, (named + 1) * LABEL_WORDS);
    for (let sensor = 0; sensor < sensors.count; sensor++) {
      const kept = tracks.view(keeper, sensor);
      const lost = tracks.view(other, sensor);
      if (views[lost + View.LastHit] > views[kept + View.LastHit])
        views.copyWithin(kept, lost, lost + View.Width);
    }
    this.end(other);
    gauges[Gauge.TracksMerged]++;
  }

  /** Decides which tracks are published, and ends those unseen for too long. Silence is all it uses. */
  age(): void {
    const { tracks, sensors, estimates, gauges } = this.scene;
    const now = this.scene.now[0];
    let published = 0;
    for (let i = tracks.slots.count - 1; i >= 0; i--) {
      const track = tracks.slots.list[i];
      const sensor = sensors.list[tracks.lastSensor[track]];
      const unseen = now - tracks.lastFed[track];
      const hasIdentity = !Number.isNaN(tracks.identityKey[track]);
      const isStill =
        estimates.data[tracks.estimate[track] * Estimate.Width + Estimate.Still + Gaussian.Weight] >
        0.5;
      const usual = Math.max(COAST_SECONDS, COAST_PERIODS * sensor.period);
      const ownPace = Math.min(
        isStill ? MOORED_SECONDS : 3 * tracks.interval[track],
        MOORED_SECONDS,
      );
      const coast = this.maxCoast > 0 ? this.maxCoast : Math.max(usual, hasIdentity ? ownPace : 0);
      const kept = Math.max(
        2 * coast,
        DORMANT_PERIODS * sensor.period,
        hasIdentity && tracks.confirmed[track] ? DORMANT_IDENTITY_SECONDS : 0,
      );
      const isVouchedFor = now < tracks.vouched[track];
      const isShown =
        tracks.confirmed[track] === 1 &&
        tracks.presence[track] > MIN_PRESENCE &&
        !tracks.outvoted[track] &&
        (unseen <= coast || isVouchedFor);
      tracks.published[track] = isShown ? 1 : 0;
      if (isShown) published++;
      else if (unseen > kept) this.end(track);
    }
    gauges[Gauge.Tracks] = tracks.slots.count;
    gauges[Gauge.ConfirmedTracks] = published;
  }
}
