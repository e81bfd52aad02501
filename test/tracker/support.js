import assert from "node:assert/strict";
import { test } from "node:test";
import { Encoder } from "../../dist/intake/encoder.js";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { Random } from "../../dist/lab/random.js";
import { decodeFrame } from "../../dist/model/decode-frame.js";
import { decodeGauges } from "../../dist/model/gauges.js";
import { frameLength } from "../../dist/model/records.js";
import { Cycle } from "../../dist/tracker/cycle.js";

export const AREA = [-5000, -5000, 5000, 5000];
export const DEGREES = 180 / Math.PI;

/** A tracker with no learner, which shows its tables and which report fed which track. */
export class Rig {
  /** By the number that `push` returned. */
  links = new Map();
  /** Every track number that has been published after a `run` step. */
  shown = new Set();
  #pushed = 0;

  /** `options` are the cycle's. */
  constructor(profile = {}, seed = 1, options = {}) {
    this.profile = parseProfile({ area: AREA, ...profile });
    this.random = new Random(seed);
    this.cycle = new Cycle(this.profile, {
      link: (report, track) => this.links.set(report, track),
      ...options,
    });
    this.tables = this.cycle.tables;
    this.encoder = new Encoder(this.profile, (record) => this.cycle.admit(record, 0));
    this.frame = new Float64Array(frameLength(this.profile.capacity.tracks));
  }

  push(report) {
    this.encoder.encode(report, ++this.#pushed);
    return this.#pushed;
  }

  step(t) {
    this.cycle.time[0] = t;
    this.cycle.step();
  }

  tracks() {
    this.cycle.publish(this.frame);
    return decodeFrame(this.frame, this.encoder.dictionary);
  }

  stats() {
    return decodeGauges(this.cycle.gauges, this.encoder.dictionary);
  }

  /** Steps from one time through another, with the reports that `scan` gives. Returns the tracks. */
  run(from, to, scan, every = 1) {
    let tracks = [];
    for (let k = 0; from + k * every <= to + 1e-6; k++) {
      const t = from + k * every;
      for (const report of scan(t)) this.push({ t, ...report });
      this.step(t);
      tracks = this.tracks();
      for (const { track } of tracks) this.shown.add(track);
    }
    return tracks;
  }

  /** A contact near a point. */
  near({ x, y }, sigma = 10) {
    return { x: this.random.normal(x, sigma), y: this.random.normal(y, sigma) };
  }

  /** A radar's plot of a point, with errors of 5 m and 0.1°. */
  plot({ x, y }, site = { x: 0, y: 0 }) {
    const range = this.random.normal(Math.hypot(x - site.x, y - site.y), 5);
    return { range, azimuth: this.bearing({ x, y }, site).azimuth };
  }

  bearing({ x, y }, site, sigma = 0.1) {
    const azimuth = this.random.normal(Math.atan2(x - site.x, y - site.y) * DEGREES, sigma);
    return { azimuth: (azimuth + 360) % 360 };
  }
}

export const line =
  (x, y, vx = 0, vy = 0) =>
  (t) => ({ x: x + vx * t, y: y + vy * t });
export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
export const range = (count) => [...Array(count).keys()];

export function nearestTo(point, tracks) {
  return tracks.reduce((best, next) =>
    distance(next, point) < distance(best, point) ? next : best,
  );
}

export function only(tracks) {
  assert.equal(tracks.length, 1, `expected one track, found ${JSON.stringify(tracks)}`);
  return tracks[0];
}

export function assertNear(actual, expected, tolerance) {
  assert.ok(
    Math.abs(actual - expected) <= tolerance,
    `${actual} is not ${expected} ± ${tolerance}`,
  );
}

/** A test that must hold for each of so many seeds. It names all those that fail. */
export function testDraws(name, count, check, options = {}) {
  test(name, options, () => {
    const failures = range(count).flatMap((seed) => {
      try {
        check(new Random(seed), seed);
        return [];
      } catch (error) {
        return [`seed ${seed}: ${error.message}`];
      }
    });
    assert.ok(failures.length === 0, `${failures.length} of ${count} fail\n${failures.join("\n")}`);
  });
}
