import { type Column, integers, rowAt, type Track } from "./rows.js";

/** A track's Bernoulli component, but for its density. */
export const enum Belief {
  /** The probabilities that its target exists, and that it did and has gone. */
  Existence,
  Gone,
  /** The probability that it is an artefact of its source, if it exists. */
  Artefact,
  /** The probability that it exists, in view of a sensor that has seen it. */
  Presence,
  /** The time for which those hold. */
  Time,
  Born,
  /** The time of its newest report, and of the cycle that last brought one. */
  LastSeen,
  LastFed,
  /** The tempo T of parameters.ts and the wait for the next report, by the sensor that last fed it. */
  Tempo,
  Wait,
  Width,
}

/** What a track and one sensor have had to do with each other. */
export const enum View {
  /** The probability that the target will be in view at the next look, if it exists. */
  Visibility,
  LastLook,
  LastHit,
  Hits,
  /** The time between its last two reports. */
  Gap,
  /** The usual time between its reports, and how long the next may take without being a miss. */
  Interval,
  Wait,
  Width,
}

export class Beliefs {
  readonly rows: Float64Array;
  readonly views: Float64Array;
  /** How many sensors have seen a track, and which did last. */
  readonly sensorCount: Column<Track>;
  readonly lastSensor: Column<Track>;
  /** The sensor that a track may be an artefact of, and for a crossing of bearings a second one. */
  readonly source: Column<Track>;
  readonly secondSource: Column<Track>;
  /** Whether the sensor that last fed it has missed it since. */
  readonly isMissed: Column<Track>;
  /** Whether a newcomer is likelier than it, even where it is likeliest to be. */
  readonly isSpent: Column<Track>;
  /** The tracks whose standing the scan may have changed: all but the sure ones that it saw on time. */
  readonly changed: Column<number, Track>;
  changedCount = 0;

  constructor(
    private readonly capacity: number,
    sensors: number,
    private readonly priorVisibility: number,
  ) {
    this.rows = new Float64Array(capacity * Belief.Width);
    this.views = new Float64Array(capacity * sensors * View.Width);
    this.sensorCount = integers(capacity);
    this.lastSensor = integers(capacity);
    this.source = integers(capacity);
    this.secondSource = integers(capacity);
    this.isMissed = integers(capacity);
    this.isSpent = integers(capacity);
    this.changed = integers(capacity);
  }

  /** Where a view begins in `views`. One sensor's views lie together, as scans use them. */
  view(track: Track, sensor: number): number {
    return rowAt((sensor * this.capacity + track) * View.Width);
  }

  hasSeen(track: Track, sensor: number): boolean {
    return this.views[this.view(track, sensor) + View.Hits] > 0;
  }

  isSource(track: Track, sensor: number): boolean {
    return this.source[track] === sensor || this.secondSource[track] === sensor;
  }

  open(track: Track, sensor: number, sensors: number): void {
    this.rows.fill(0, track * Belief.Width, (track + 1) * Belief.Width);
    this.lastSensor[track] = this.source[track] = this.secondSource[track] = sensor;
    this.isMissed[track] = this.isSpent[track] = this.sensorCount[track] = 0;
    for (let each = 0; each < sensors; each++) this.clear(track, each);
  }

  /** Clears a sensor's view. What named it then names the sensor that saw the track last, if another has. */
  forget(track: Track, sensor: number, sensors: number): void {
    const { views } = this;
    let latest = sensor;
    let count = 0;
    this.clear(track, sensor);
    for (let each = 0; each < sensors; each++) {
      const view = this.view(track, each);
      if (views[view + View.Hits] > 0) count++;
      if (views[view + View.LastHit] > views[this.view(track, latest) + View.LastHit])
        latest = each;
    }
    this.sensorCount[track] = count;
    if (this.lastSensor[track] === sensor) this.lastSensor[track] = latest;
    if (this.source[track] === sensor) this.source[track] = latest;
    if (this.secondSource[track] === sensor) this.secondSource[track] = latest;
  }

  clear(track: Track, sensor: number): void {
    const { views } = this;
    const at = this.view(track, sensor);
    views[at + View.Visibility] = this.priorVisibility;
    views[at + View.LastLook] = views[at + View.LastHit] = Number.NEGATIVE_INFINITY;
    views[at + View.Hits] = views[at + View.Interval] = views[at + View.Wait] = 0;
  }
}
