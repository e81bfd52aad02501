// What a restarted tracker needs to resume its confirmed tracks. It holds one Gaussian for each,
// and nothing of the motion modes or the frames, so a change to the filter leaves stored states readable.
import type { FullProfile } from "../model/profile.js";
import { Gaussian, Mode, StateName } from "./generated/layouts.js";
import { Plane } from "./generated/plane.js";
import { Space } from "./generated/space.js";
import { Filter } from "./models/filter.js";
import { Frames } from "./models/frames.js";
import { stateOf } from "./models/motion.js";
import { Readout } from "./models/readout.js";
import { Belief, View } from "./tables/beliefs.js";
import { Estimate } from "./tables/estimates.js";
import type { Tables } from "./tables/index.js";
import { Outline } from "./tables/outlines.js";
import { copyRow, type Report, type Track } from "./tables/rows.js";
import { Label } from "./tables/sources.js";
import { Status } from "./tables/tracks.js";

/** It changes with the meaning of a field. To append a field, which older files give as NaN, needs no change. */
export const STATE_VERSION = 2;

export const enum Header {
  Time,
  NextNumber,
  ClassCount,
  TrackCount,
  Width,
}

/** Stored files depend on these places. */
export const enum Saved {
  Number,
  Existence,
  Presence,
  Hits,
  Born,
  LastSeen,
  LastFed,
  LastSensor,
  Wait,
  Count,
  Radius,
  IdentityKey,
  Artefact,
  Time,
  /** The probability that it is at rest, then the mean and covariance of its motion, as it is published. */
  Resting,
  Motion,
  /** The time of its height, or NaN, then the mean and covariance of that and of its climb. */
  HeightTime = Motion + 14,
  Height,
  Classes = Height + 5,
  /** Its identity, then its name. */
  Texts = Classes + 8,
  Aspect = Texts + 16,
  /** Its row of the table of outlines. */
  Outline,
  Width = Outline + 10,
}

const HEIGHT_FIELDS = [Space.Z, Space.Vz, Space.ZZ, Space.ZVz, Space.VzVz];

export function stateLength(profile: FullProfile): number {
  return Header.Width + profile.capacity.tracks * Saved.Width;
}

/** Saves a cycle's tracks between two steps, and fills a new cycle's tables before its first. */
export class Checkpoints {
  private readonly readout: Readout;

  constructor(private readonly tables: Tables) {
    this.readout = new Readout(tables);
  }

  /** Returns the length written. It allocates nothing. */
  save(into: Float64Array): number {
    const { tracks, scan, measurements } = this.tables;
    let count = 0;
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      if (tracks.status[track] !== Status.Tentative)
        this.saveTrack(track, into, Header.Width + count++ * Saved.Width);
    }
    into[Header.Time] = scan.now[0];
    into[Header.NextNumber] = tracks.numbers[0];
    into[Header.ClassCount] = measurements.classCount;
    into[Header.TrackCount] = count;
    return Header.Width + count * Saved.Width;
  }

  /** Restores as many tracks as there is room for, and returns how many did not fit. */
  restore(from: Float64Array): number {
    const { tracks, measurements, outlines } = this.tables;
    const count = Math.min(from[Header.TrackCount], tracks.slots.free);
    const nextNumber = Math.max(tracks.numbers[0], from[Header.NextNumber]);
    for (let i = 0; i < count; i++) {
      const saved = from.slice(
        Header.Width + i * Saved.Width,
        Header.Width + (i + 1) * Saved.Width,
      );
      const track = tracks.slots.next;
      tracks.open(0 as Report);
      tracks.number[track] = saved[Saved.Number];
      tracks.status[track] = Status.Dormant;
      this.restoreEstimate(track, saved);
      this.restoreBelief(track, saved);
      outlines.clear(track);
      if (saved[Saved.Outline + Outline.Weight] > 0)
        outlines.rows.set(saved.subarray(Saved.Outline, Saved.Width), track * Outline.Width);
    }
    tracks.numbers[0] = nextNumber;
    measurements.classCount = from[Header.ClassCount] | 0;
    return from[Header.TrackCount] - count;
  }

  private saveTrack(track: Track, into: Float64Array, at: number): void {
    const { readout } = this;
    const { tracks, beliefs } = this.tables;
    const { labels } = this.tables.sources;
    const { rows } = beliefs;
    const belief = track * Belief.Width;
    const label = track * Label.Width;
    readout.read(track);
    readout.extrapolate(track, readout.estimate, Estimate.Time);
    into[at + Saved.Number] = tracks.number[track];
    into[at + Saved.Existence] = rows[belief + Belief.Existence];
    into[at + Saved.Presence] = rows[belief + Belief.Presence];
    into[at + Saved.Hits] =
      beliefs.views[beliefs.view(track, beliefs.lastSensor[track]) + View.Hits];
    into[at + Saved.Born] = rows[belief + Belief.Born];
    into[at + Saved.LastSeen] = rows[belief + Belief.LastSeen];
    into[at + Saved.LastFed] = rows[belief + Belief.LastFed];
    into[at + Saved.LastSensor] = beliefs.lastSensor[track];
    into[at + Saved.Wait] = rows[belief + Belief.Wait];
    into[at + Saved.Count] = labels[label + Label.Count];
    into[at + Saved.Radius] = labels[label + Label.Radius];
    into[at + Saved.IdentityKey] = labels[label + Label.IdentityKey];
    into[at + Saved.Artefact] = rows[belief + Belief.Artefact];
    into[at + Saved.Time] = readout.estimate[Estimate.Time];
    into[at + Saved.Resting] = readout.estimate[Estimate.Weights + Mode.Rest];
    copyRow(readout.motion, 0, into, at + Saved.Motion, Plane.Ax);
    const { estimate, motion } = readout;
    into[at + Saved.HeightTime] = stateOf(estimate, 0).hasHeight
      ? estimate[Estimate.Time]
      : Number.NaN;
    for (let k = 0; k < HEIGHT_FIELDS.length; k++)
      into[at + Saved.Height + k] = motion[HEIGHT_FIELDS[k]];
    copyRow(estimate, Estimate.Classes, into, at + Saved.Classes, Saved.Texts - Saved.Classes);
    copyRow(labels, label + Label.Identity, into, at + Saved.Texts, Label.Width - Label.Identity);
    into[at + Saved.Aspect] = labels[label + Label.Aspect];
    copyRow(
      this.tables.outlines.rows,
      track * Outline.Width,
      into,
      at + Saved.Outline,
      Outline.Width,
    );
  }

  private restoreEstimate(track: Track, saved: Float64Array): void {
    const { estimates, sources, sensors, hypotheses, assignment } = this.tables;
    hypotheses.reset(track);
    assignment.difficulty[track] = 1;
    estimates.open(track);
    const at = estimates.at(track, 0);
    estimates.rows[at + Estimate.Time] = saved[Saved.Time];
    estimates.rows[at + Estimate.Weights + Mode.Rest] = Math.min(saved[Saved.Resting], 0.999);
    estimates.rows.set(saved.subarray(Saved.Classes, Saved.Texts), at + Estimate.Classes);
    const gaussian = new Float64Array(Gaussian.Width);
    gaussian.set(saved.subarray(Saved.Motion, Saved.HeightTime));
    estimates.rows[at + Estimate.State] = StateName.Plane;
    if (!Number.isNaN(saved[Saved.HeightTime])) {
      estimates.rows[at + Estimate.State] =
        saved[Saved.Aspect] > 0 ? StateName.Box : StateName.Space;
      estimates.rows[at + Estimate.HeightTime] = saved[Saved.HeightTime];
      for (const [k, field] of HEIGHT_FIELDS.entries()) gaussian[field] = saved[Saved.Height + k];
      gaussian[Space.Z] += gaussian[Space.Vz] * (saved[Saved.Time] - saved[Saved.HeightTime]);
    }
    new Frames(this.tables).begin(track, gaussian, Plane.X);
    new Filter(this.tables).resume(estimates.rows, at, gaussian);

    const label = track * Label.Width;
    sources.open(track, sensors.list.length);
    sources.labels[label + Label.IdentityKey] = saved[Saved.IdentityKey];
    sources.labels[label + Label.Count] = saved[Saved.Count];
    sources.labels[label + Label.Radius] = saved[Saved.Radius];
    sources.labels[label + Label.Aspect] = saved[Saved.Aspect];
    sources.labels.set(
      saved.subarray(Saved.Texts, Saved.Texts + Label.Width - Label.Identity),
      label + Label.Identity,
    );
  }

  private restoreBelief(track: Track, saved: Float64Array): void {
    const { beliefs, sensors, world } = this.tables;
    const { rows, views } = beliefs;
    const sensor = Math.min(saved[Saved.LastSensor], sensors.list.length - 1);
    const at = track * Belief.Width;
    const view = beliefs.view(track, sensor);
    const wait = Math.max(saved[Saved.Wait], sensors.list[sensor].period || 0) || world.time;
    beliefs.open(track, sensor, sensors.list.length);
    rows[at + Belief.Existence] = saved[Saved.Existence];
    rows[at + Belief.Gone] = 1 - saved[Saved.Existence];
    rows[at + Belief.Artefact] = saved[Saved.Artefact];
    rows[at + Belief.Presence] = saved[Saved.Presence];
    rows[at + Belief.Born] = saved[Saved.Born];
    rows[at + Belief.Time] = rows[at + Belief.LastSeen] = saved[Saved.LastSeen];
    rows[at + Belief.LastFed] = saved[Saved.LastFed];
    rows[at + Belief.Wait] = views[view + View.Wait] = wait;
    rows[at + Belief.Tempo] = Math.sqrt(world.time * wait);
    views[view + View.Visibility] = saved[Saved.Presence] / saved[Saved.Existence];
    views[view + View.LastHit] = views[view + View.LastLook] = saved[Saved.LastSeen];
    views[view + View.Hits] = saved[Saved.Hits];
  }
}
