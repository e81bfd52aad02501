import { TrackField as Field, FrameField, frameLength } from "../model/records.js";
import { Plane } from "./generated/plane.js";
import { Space } from "./generated/space.js";
import { Classes } from "./models/classes.js";
import { stateOf } from "./models/motion.js";
import { publishOutline } from "./models/outline.js";
import { Readout } from "./models/readout.js";
import { Belief, View } from "./tables/beliefs.js";
import { Estimate } from "./tables/estimates.js";
import type { ReadOnlyTables } from "./tables/index.js";
import { Stature } from "./tables/outlines.js";
import { copyRow, type Track } from "./tables/rows.js";
import { Label } from "./tables/sources.js";

/** A track is coasting once its report is this many of its usual waits away. */
const enum Overdue {
  Waits = 1.5,
}

/** Writes the tracks that are shown as a frame. */
export class Publisher {
  private readonly readout: Readout;
  private readonly classes: Classes;

  constructor(private readonly tables: ReadOnlyTables) {
    this.readout = new Readout(tables);
    this.classes = new Classes(tables);
  }

  /** For the time of the cycle. Returns the frame's length. */
  write(frame: Float64Array, at: number): number {
    const { tracks, scan } = this.tables;
    let count = 0;
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      if (!tracks.isShown[track]) continue;
      const record = at + frameLength(count++);
      this.writeEstimate(track, frame, record);
      this.writeStanding(track, frame, record);
      this.followBox(track, frame, record);
      publishOutline(this.tables, track, frame, record);
    }
    frame[at + FrameField.Time] = scan.now[0];
    frame[at + FrameField.TrackCount] = count;
    return frameLength(count);
  }

  private writeEstimate(track: Track, frame: Float64Array, at: number): void {
    const { readout } = this;
    const { scan, world, beliefs, outlines } = this.tables;
    const { motion, estimate } = readout;
    readout.read(track);
    readout.extrapolate(track, scan.now, 0);
    frame[at + Field.X] = motion[Plane.X];
    frame[at + Field.Y] = motion[Plane.Y];
    frame[at + Field.Vx] = motion[Plane.Vx];
    frame[at + Field.Vy] = motion[Plane.Vy];
    frame[at + Field.CovXX] = motion[Plane.XX];
    frame[at + Field.CovXY] = motion[Plane.XY];
    frame[at + Field.CovYY] = motion[Plane.YY];
    for (let k = 0; beliefs.sensorCount[track] === 1 && k < 3; k++)
      frame[at + Field.CovXX + k] += outlines.statures[track * Stature.Width + Stature.XX + k];
    frame[at + Field.CovVxVx] = motion[Plane.VxVx];
    frame[at + Field.CovVxVy] = motion[Plane.VxVy];
    frame[at + Field.CovVyVy] = motion[Plane.VyVy];
    // A climb that nothing has measured is taken to level off as a manoeuvre ends.
    const level = Math.max(scan.now[0] - estimate[Estimate.HeightTime] - world.time, 0);
    frame[at + Field.Altitude] = stateOf(estimate, 0).hasHeight
      ? motion[Space.Z] - level * motion[Space.Vz]
      : Number.NaN;
    frame[at + Field.Climb] = motion[Space.Vz];
    this.classes.publish(estimate, 0, frame, at + Field.Classes);
  }

  /** A sure detector's box jumps because its object does, by more than any smooth motion would. */
  private followBox(track: Track, frame: Float64Array, at: number): void {
    const { sources, beliefs, scan } = this.tables;
    const { labels } = sources;
    const box = track * Label.Width;
    if (!(labels[box + Label.Confidence] > 0) || beliefs.isMissed[track]) return;
    const share = labels[box + Label.Confidence];
    const lead = scan.now[0] - labels[box + Label.BoxTime];
    frame[at + Field.X] +=
      share * (labels[box + Label.BoxX] + lead * frame[at + Field.Vx] - frame[at + Field.X]);
    frame[at + Field.Y] +=
      share * (labels[box + Label.BoxY] + lead * frame[at + Field.Vy] - frame[at + Field.Y]);
    frame[at + Field.Altitude] +=
      share * (labels[box + Label.BoxLevel] - frame[at + Field.Altitude]);
  }

  private writeStanding(track: Track, frame: Float64Array, at: number): void {
    const { tracks, beliefs, sensors, sources, assignment, scan } = this.tables;
    const { rows, views } = beliefs;
    const belief = track * Belief.Width;
    const labels = track * Label.Width;
    const isOverdue =
      scan.now[0] - rows[belief + Belief.LastFed] > Overdue.Waits * rows[belief + Belief.Wait];
    let sensorBits = 0;
    for (let sensor = sensors.count - 1; sensor >= 0; sensor--) {
      const view = beliefs.view(track, sensor);
      const isInView = views[view + View.Visibility] > 0.5 || sensor === beliefs.lastSensor[track];
      sensorBits = 2 * sensorBits + (isInView && views[view + View.Hits] > 0 ? 1 : 0);
    }
    frame[at + Field.Number] = tracks.number[track];
    frame[at + Field.Coasting] = beliefs.isMissed[track] || isOverdue ? 1 : 0;
    frame[at + Field.LastSeen] = rows[belief + Belief.LastSeen];
    frame[at + Field.Difficulty] = assignment.difficulty[track];
    frame[at + Field.SensorBits] = sensorBits;
    frame[at + Field.Count] = sources.labels[labels + Label.Count];
    frame[at + Field.Radius] = sources.labels[labels + Label.Radius];
    frame[at + Field.Aspect] = sources.labels[labels + Label.Aspect];
    const isStated = rows[belief + Belief.LastSeen] <= sources.labels[labels + Label.StatedUntil];
    frame[at + Field.StatedVx] = isStated ? sources.labels[labels + Label.StatedVx] : Number.NaN;
    frame[at + Field.StatedVy] = sources.labels[labels + Label.StatedVy];
    copyRow(
      sources.labels,
      labels + Label.Identity,
      frame,
      at + Field.Identity,
      Label.Width - Label.Identity,
    );
  }
}
