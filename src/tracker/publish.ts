import { TrackField as Field, FrameField, frameLength } from "../model/records.js";
import type { Scene } from "./scene.js";
import { Estimate, Gaussian as G } from "./tables/estimates.js";
import { rowAt } from "./tables/rows.js";
import { LABEL_WORDS, View } from "./tables/tracks.js";

/** A track is coasting once its report is this many of its usual waits away. */
const OVERDUE = 1.5;

/** Writes the published tracks as a frame for the time of the cycle, and returns its length. */
export function publish(scene: Scene, frame: Float64Array, at: number): number {
  const { tracks } = scene;
  let count = 0;
  for (let i = 0; i < tracks.slots.count; i++) {
    const track = tracks.slots.list[i];
    if (!tracks.published[track]) continue;
    const record = at + frameLength(count++);
    writeMotion(scene, track, frame, record);
    writeStanding(scene, track, frame, record);
  }
  frame[at + FrameField.Time] = scene.now[0];
  frame[at + FrameField.TrackCount] = count;
  return frameLength(count);
}

function writeMotion(scene: Scene, track: number, frame: Float64Array, at: number): void {
  const { predictor, classes } = scene.filter;
  const { data } = scene.estimates;
  const row = scene.pool.latest(track);
  const estimate = rowAt(row * Estimate.Width);
  predictor.time = scene.now[0];
  const state = predictor.combine(predictor.forecast(row));
  frame[at + Field.X] = data[state + G.X];
  frame[at + Field.Y] = data[state + G.Y];
  frame[at + Field.Vx] = data[state + G.U];
  frame[at + Field.Vy] = data[state + G.V];
  frame[at + Field.CovXX] = data[state + G.XX];
  frame[at + Field.CovXY] = data[state + G.XY];
  frame[at + Field.CovYY] = data[state + G.YY];
  frame[at + Field.CovVxVx] = data[state + G.UU];
  frame[at + Field.CovVxVy] = data[state + G.UV];
  frame[at + Field.CovVyVy] = data[state + G.VV];
  const sinceAltitude = scene.now[0] - data[estimate + Estimate.AltitudeTime];
  frame[at + Field.Altitude] =
    data[estimate + Estimate.Altitude] +
    Math.min(sinceAltitude, 30) * data[estimate + Estimate.Climb];
  classes.publish(row, frame, at + Field.Classes);
}

function writeStanding(scene: Scene, track: number, frame: Float64Array, at: number): void {
  const { tracks, sensors } = scene;
  const { period, isTransponder } = sensors.list[tracks.lastSensor[track]];
  const wait = Math.max(period, isTransponder ? tracks.interval[track] : 0);
  const isOverdue = scene.now[0] - tracks.lastFed[track] > OVERDUE * wait;
  let sensorBits = 0;
  for (let sensor = sensors.count - 1; sensor >= 0; sensor--) {
    const view = tracks.view(track, sensor);
    const hasSeen = tracks.views[view + View.LastHit] > Number.NEGATIVE_INFINITY;
    const feeds =
      hasSeen &&
      (tracks.views[view + View.Visibility] > 0.5 || sensor === tracks.lastSensor[track]);
    sensorBits = 2 * sensorBits + (feeds ? 1 : 0);
  }
  frame[at + Field.Number] = tracks.number[track];
  frame[at + Field.Coasting] = tracks.missed[track] || isOverdue ? 1 : 0;
  frame[at + Field.LastSeen] = tracks.lastSeen[track];
  frame[at + Field.Difficulty] = tracks.difficulty[track];
  frame[at + Field.SensorBits] = sensorBits;
  frame[at + Field.Count] = tracks.count[track];
  frame[at + Field.Radius] = tracks.radius[track];
  for (let word = 0; word < LABEL_WORDS; word++)
    frame[at + Field.Identity + word] = tracks.labels[track * LABEL_WORDS + word];
}
