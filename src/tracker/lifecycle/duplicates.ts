import type { Scene } from "../scene.js";
import { Estimate, Gaussian as G } from "../tables/estimates.js";
import { Grid } from "../tables/grid.js";
import { Slot } from "../tables/slots.js";
import { View } from "../tables/tracks.js";
import type { Endings } from "./endings.js";

/** Two tracks are alike if their positions, and their velocities, are within this squared distance. */
const ALIKE = 9;
/** One sensor that reports both has resolved them, unless they are within this many of its sigmas. */
const UNRESOLVED_SIGMAS = 1.7;
/** The spread of one hull's echoes, in the sensor's variance: more for a track that others deny. */
const EXTENT = 0.5;
const SUSPECT_EXTENT = 2;
/** They are merged once found alike this many times running, with new reports in between. */
const STRIKES = 3;
const MAX_NEIGHBOURS = 32;
const YOUNG_HITS = 30;
/** A track holds a class with confidence at these odds against the others. */
const SURE_CLASS = 100;

/** Merges two tracks of one target: two sensors that never joined, or two echoes of one hull. */
export class Duplicates {
  private readonly grid: Grid;
  /** By track: its combined Gaussian at the time of the cycle. */
  private readonly states: Float64Array;
  /** By track: the number of the older track that it is like, how often, and when it last was. */
  private readonly twin: Float64Array;
  private readonly strikes: Int32Array;
  private readonly struck: Float64Array;
  private readonly candidates: Int32Array;
  private readonly isGone: Uint8Array;

  constructor(
    private readonly scene: Scene,
    private readonly endings: Endings,
  ) {
    const { capacity } = scene.tracks;
    this.grid = new Grid(capacity);
    this.states = new Float64Array(capacity * G.Width);
    this.twin = new Float64Array(capacity);
    this.strikes = new Int32Array(capacity);
    this.struck = new Float64Array(capacity);
    this.candidates = new Int32Array(capacity);
    this.isGone = new Uint8Array(capacity);
  }

  merge(): void {
    const count = this.listCandidates();
    for (let i = 0; i < count; i++) {
      const track = this.candidates[i];
      if (!this.isGone[track]) this.strike(track, this.findTwin(track));
    }
  }

  private listCandidates(): number {
    const { grid, states, candidates } = this;
    const { tracks, filter, estimates, now } = this.scene;
    let count = 0;
    let narrowness = 0;
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      if (!tracks.published[track] && !(tracks.confirmed[track] && tracks.outvoted[track]))
        continue;
      const at = track * G.Width;
      const row = tracks.estimate[track];
      const state = filter.predictor.combine(row);
      const dt = now[0] - estimates.data[row * Estimate.Width + Estimate.Time];
      for (let field = 0; field < G.Weight; field++)
        states[at + field] = estimates.data[state + field];
      states[at + G.X] += dt * states[at + G.U];
      states[at + G.Y] += dt * states[at + G.V];
      states[at + G.XX] += dt * dt * states[at + G.UU];
      states[at + G.YY] += dt * dt * states[at + G.VV];
      narrowness += 1 / Math.sqrt(states[at + G.XX] + states[at + G.YY]);
      candidates[count++] = track;
      this.isGone[track] = 0;
    }
    grid.cellSize = (16 * count) / narrowness;
    grid.clear(count);
    for (let i = 0; i < count; i++) {
      grid.x = states[candidates[i] * G.Width + G.X];
      grid.y = states[candidates[i] * G.Width + G.Y];
      grid.add(candidates[i]);
    }
    return count;
  }

  /** An older track that may be of the same target. */
  private findTwin(track: number): number {
    const { grid, states } = this;
    const { tracks, sensors } = this.scene;
    const at = track * G.Width;
    const hull =
      Math.sqrt(ALIKE * (tracks.outvoted[track] ? SUSPECT_EXTENT : EXTENT)) *
      sensors.list[tracks.lastSensor[track]].sigmaPosition;
    grid.x = states[at + G.X];
    grid.y = states[at + G.Y];
    grid.halfWidth = grid.halfHeight =
      Math.sqrt(2 * ALIKE * Math.max(states[at + G.XX], states[at + G.YY])) + hull;
    for (let i = grid.search(MAX_NEIGHBOURS) - 1; i >= 0; i--) {
      const other = grid.found[i];
      if (
        this.isGone[other] ||
        !tracks.published[other] ||
        tracks.number[other] >= tracks.number[track]
      )
        continue;
      if (
        this.isAlike(track, other) &&
        !this.differInLabels(track, other) &&
        (tracks.outvoted[track] || !this.areResolved(track, other))
      )
        return other;
    }
    return Slot.None;
  }

  private isAlike(track: number, other: number): boolean {
    const { states } = this;
    const { tracks, sensors } = this.scene;
    const a = track * G.Width;
    const b = other * G.Width;
    const sigma = sensors.list[tracks.lastSensor[track]].sigmaPosition;
    const extent = (tracks.outvoted[track] ? SUSPECT_EXTENT : EXTENT) * sigma * sigma;
    const x = states[a + G.X] - states[b + G.X];
    const y = states[a + G.Y] - states[b + G.Y];
    const xx = states[a + G.XX] + states[b + G.XX] + extent;
    const xy = states[a + G.XY] + states[b + G.XY];
    const yy = states[a + G.YY] + states[b + G.YY] + extent;
    const u = (states[a + G.U] - states[b + G.U]) ** 2 / (states[a + G.UU] + states[b + G.UU]);
    const v = (states[a + G.V] - states[b + G.V]) ** 2 / (states[a + G.VV] + states[b + G.VV]);
    return (
      (yy * x * x - 2 * xy * x * y + xx * y * y) / (xx * yy - xy * xy) < ALIKE && u + v < ALIKE
    );
  }

  private differInLabels(track: number, other: number): boolean {
    const { tracks, estimates } = this.scene;
    const { data } = estimates;
    const a = tracks.estimate[track] * Estimate.Width;
    const b = tracks.estimate[other] * Estimate.Width;
    const height = (data[a + Estimate.Altitude] - data[b + Estimate.Altitude]) ** 2;
    const hasHeights = !Number.isNaN(
      data[a + Estimate.AltitudeTime] + data[b + Estimate.AltitudeTime],
    );
    const classA = this.sureClass(a);
    const classB = this.sureClass(b);
    return (
      Math.abs(tracks.identityKey[track] - tracks.identityKey[other]) > 0 ||
      Number.isNaN(tracks.count[track]) !== Number.isNaN(tracks.count[other]) ||
      (classA !== Slot.None && classB !== Slot.None && classA !== classB) ||
      (hasHeights &&
        height >
          ALIKE * (data[a + Estimate.AltitudeVariance] + data[b + Estimate.AltitudeVariance]))
    );
  }

  private sureClass(estimate: number): number {
    const { data } = this.scene.estimates;
    const isSure = data[estimate + Estimate.ClassWeights] > SURE_CLASS;
    return isSure ? data[estimate + Estimate.Classes] | 0 : Slot.None;
  }

  /** Whether some sensor reports both, and tells them apart by number or by distance. */
  private areResolved(track: number, other: number): boolean {
    const { states } = this;
    const { tracks, sensors } = this.scene;
    const { views } = tracks;
    const x = states[track * G.Width + G.X] - states[other * G.Width + G.X];
    const y = states[track * G.Width + G.Y] - states[other * G.Width + G.Y];
    for (let index = 0; index < sensors.count; index++) {
      const sensor = sensors.list[index];
      const a = tracks.view(track, index);
      const b = tracks.view(other, index);
      if (!(Math.abs(views[a + View.LastHit] - views[b + View.LastHit]) < 3.5 * sensor.period))
        continue;
      if (Math.abs(views[a + View.SourceKey] - views[b + View.SourceKey]) > 0) return true;
      const sigma = sensor.measuresFromSite ? sensor.sigmaRange : sensor.sigmaPosition;
      // A clutter-free sensor has no second echoes, and two old tracks are two targets that have met.
      const mayEcho = sensor.clutterPerScan > 0 && tracks.hits[track] < YOUNG_HITS;
      if (!mayEcho || x * x + y * y > (UNRESOLVED_SIGMAS * sigma) ** 2) return true;
    }
    return false;
  }

  private strike(track: number, other: number): void {
    const { states, twin, strikes, struck } = this;
    const { tracks, now } = this.scene;
    if (other === Slot.None || twin[track] !== tracks.number[other]) {
      twin[track] = other === Slot.None ? 0 : tracks.number[other];
      strikes[track] = 0;
    }
    if (
      other === Slot.None ||
      Math.min(tracks.lastFed[track], tracks.lastFed[other]) <= struck[track]
    )
      return;
    struck[track] = now[0];
    if (++strikes[track] < STRIKES) return;
    const spread = states[track * G.Width + G.XX] + states[track * G.Width + G.YY];
    const isSharper = spread < states[other * G.Width + G.XX] + states[other * G.Width + G.YY];
    const loser = !tracks.outvoted[track] && isSharper ? other : track;
    this.isGone[loser] = 1;
    twin[track] = 0;
    this.endings.merge(track + other - loser, loser);
  }
}
