// What a restarted tracker needs to resume its confirmed tracks. It holds one Gaussian for each,
// and nothing of the motion modes, so a change to the filter leaves stored states readable.
import type { FullProfile } from "../model/profile.js";
import type { Cycle } from "./cycle.js";
import type { Scene } from "./scene.js";
import { Estimate, Gaussian } from "./tables/estimates.js";
import { LABEL_WORDS, View } from "./tables/tracks.js";

export const STATE_VERSION = 1;

const enum Header {
  Time,
  NextNumber,
  ClassCount,
  TrackCount,
  Width,
}

const enum Saved {
  Number,
  Existence,
  Presence,
  Hits,
  Born,
  LastSeen,
  LastFed,
  LastSensor,
  Interval,
  Count,
  Radius,
  IdentityKey,
  IdentityHits,
  Time,
  /** The probability that it stands still, then the mean and covariance of its motion. */
  Stillness,
  Motion,
  /** Its altitude, then its classes. */
  Attributes = Motion + 14,
  Labels = Attributes + 14,
  Width = Labels + 16,
}

const ATTRIBUTES = Saved.Labels - Saved.Attributes;

export function stateLength(profile: FullProfile): number {
  return Header.Width + profile.capacity.tracks * Saved.Width;
}

/** Returns the length written. It allocates nothing. */
export function saveState({ scene }: Cycle, into: Float64Array): number {
  const { tracks } = scene;
  let count = 0;
  for (let i = 0; i < tracks.slots.count; i++) {
    const track = tracks.slots.list[i];
    if (tracks.confirmed[track])
      saveTrack(scene, track, into, Header.Width + count++ * Saved.Width);
  }
  into[Header.Time] = scene.now[0];
  into[Header.NextNumber] = tracks.numbers[0];
  into[Header.ClassCount] = scene.filter.classes.classCount;
  into[Header.TrackCount] = count;
  return Header.Width + count * Saved.Width;
}

/** Fills a new cycle, as far as its capacity goes. Returns how many tracks did not fit. */
export function restoreState({ scene }: Cycle, from: Float64Array): number {
  const { tracks } = scene;
  const count = Math.min(from[Header.TrackCount], tracks.slots.free);
  const nextNumber = Math.max(tracks.numbers[0], from[Header.NextNumber]);
  for (let i = 0; i < count; i++) restoreTrack(scene, from, Header.Width + i * Saved.Width);
  tracks.numbers[0] = nextNumber;
  scene.filter.classes.classCount = from[Header.ClassCount] | 0;
  return from[Header.TrackCount] - count;
}

function saveTrack(
  { tracks, estimates, filter, pool }: Scene,
  track: number,
  into: Float64Array,
  at: number,
): void {
  const { data } = estimates;
  const row = pool.latest(track);
  const estimate = row * Estimate.Width;
  const motion = filter.predictor.combine(row);
  into[at + Saved.Number] = tracks.number[track];
  into[at + Saved.Existence] = tracks.existence[track];
  into[at + Saved.Presence] = tracks.presence[track];
  into[at + Saved.Hits] = tracks.hits[track];
  into[at + Saved.Born] = tracks.born[track];
  into[at + Saved.LastSeen] = tracks.lastSeen[track];
  into[at + Saved.LastFed] = tracks.lastFed[track];
  into[at + Saved.LastSensor] = tracks.lastSensor[track];
  into[at + Saved.Interval] = tracks.interval[track];
  into[at + Saved.Count] = tracks.count[track];
  into[at + Saved.Radius] = tracks.radius[track];
  into[at + Saved.IdentityKey] = tracks.identityKey[track];
  into[at + Saved.IdentityHits] = tracks.identityHits[track];
  into[at + Saved.Time] = data[estimate + Estimate.Time];
  into[at + Saved.Stillness] = data[estimate + Estimate.Still + Gaussian.Weight];
  for (let i = 0; i < Gaussian.Weight; i++) into[at + Saved.Motion + i] = data[motion + i];
  for (let i = 0; i < ATTRIBUTES; i++)
    into[at + Saved.Attributes + i] = data[estimate + Estimate.AltitudeTime + i];
  for (let i = 0; i < LABEL_WORDS; i++)
    into[at + Saved.Labels + i] = tracks.labels[track * LABEL_WORDS + i];
}

function restoreTrack(
  { tracks, estimates, sensors, filter }: Scene,
  from: Float64Array,
  at: number,
): void {
  const saved = from.subarray(at, at + Saved.Width);
  const track = tracks.open(sensors.list.length);
  const sensor = Math.min(saved[Saved.LastSensor], sensors.list.length - 1);
  tracks.confirmed[track] = 1;
  tracks.number[track] = saved[Saved.Number];
  tracks.existence[track] = saved[Saved.Existence];
  tracks.presence[track] = saved[Saved.Presence];
  tracks.hits[track] = saved[Saved.Hits];
  tracks.born[track] = saved[Saved.Born];
  tracks.lastSeen[track] = tracks.identitySeen[track] = saved[Saved.LastSeen];
  tracks.lastFed[track] = saved[Saved.LastFed];
  tracks.lastSensor[track] = sensor;
  tracks.interval[track] = saved[Saved.Interval];
  tracks.count[track] = saved[Saved.Count];
  tracks.radius[track] = saved[Saved.Radius];
  tracks.identityKey[track] = saved[Saved.IdentityKey];
  tracks.identityHits[track] = saved[Saved.IdentityHits];
  tracks.labels.set(saved.subarray(Saved.Labels), track * LABEL_WORDS);
  tracks.views[tracks.view(track, sensor) + View.Visibility] =
    saved[Saved.Presence] / saved[Saved.Existence];
  tracks.views[tracks.view(track, sensor) + View.LastHit] = saved[Saved.LastSeen];

  const { data } = estimates;
  const estimate = tracks.estimate[track] * Estimate.Width;
  const stillness = Math.min(saved[Saved.Stillness], 0.999);
  data[estimate + Estimate.Time] = saved[Saved.Time];
  data.set(saved.subarray(Saved.Attributes, Saved.Labels), estimate + Estimate.AltitudeTime);
  filter.acceleration.start(estimate);
  for (const mode of [Estimate.Still, Estimate.Cruise, Estimate.Turn]) {
    data.set(saved.subarray(Saved.Motion, Saved.Attributes), estimate + mode);
    data[estimate + mode + Gaussian.Weight] =
      mode === Estimate.Still ? stillness : (1 - stillness) / 2;
  }
}
