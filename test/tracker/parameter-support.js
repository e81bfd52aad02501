import { Random } from "../../dist/lab/random.js";
import { decodeFrame } from "../../dist/model/decode-frame.js";
import { Encoder } from "../../dist/model/encoder.js";
import { decodeGauges } from "../../dist/model/gauges.js";
import { parseProfile } from "../../dist/model/parse-profile.js";
import { frameLength } from "../../dist/model/records.js";
import { Cycle } from "../../dist/tracker/cycle.js";
import { AREA, distance, mean, range } from "./support.js";

const SEEDS = 4;

/**
 * The mean of a scene's measure over several seeds. A scene has `sensors`, any other keys of a
 * `profile`, the `reports` of each step `until` its end, and a `measure` of the frames and statistics.
 */
export function measure(scene, parameters) {
  return mean(range(SEEDS).map((seed) => scene.measure(play(scene, parameters, new Random(seed)))));
}

function play({ sensors, profile: rest, until, every = 1, reports }, parameters, random) {
  const capacity = { tracks: 128, reportsPerCycle: 128, sensors: 4 };
  const profile = parseProfile({ area: AREA, capacity, sensors, ...rest });
  const cycle = new Cycle(profile, { parameters });
  const encoder = new Encoder(profile, (record) => cycle.admit(record, 0));
  const frame = new Float64Array(frameLength(capacity.tracks));
  const near = ({ x, y, ...others }, sigma = 10) => ({
    x: random.normal(x, sigma),
    y: random.normal(y, sigma),
    ...others,
  });
  const frames = [];
  let serial = 0;
  for (let t = 0; t <= until; t += every) {
    for (const report of reports(t, near, random)) encoder.encode({ t, ...report }, ++serial);
    cycle.time[0] = t;
    cycle.step();
    cycle.publish(frame);
    frames.push({ t, tracks: decodeFrame(frame, encoder.dictionary) });
  }
  return { frames, stats: decodeGauges(cycle.gauges, encoder.dictionary) };
}

// Sensors and their reports

/** A sensor of positions that states no clutter. */
export const clean = (position = 10, settings = {}) => ({
  clutterPerScan: 0,
  sigma: { position },
  ...settings,
});

/** One look of a sensor. It sees the reports that are not `false`, and may see nothing. */
export function look(sensor, ...reports) {
  const seen = reports.filter(Boolean);
  return seen.length === 0 ? [{ sensor }] : seen.map((report) => ({ sensor, ...report }));
}

/** Runs east until `start`, and then turns left for good. */
export const turn = (speed, acceleration, start) => (t) => {
  const radius = speed ** 2 / acceleration;
  const angle = (Math.max(t - start, 0) * speed) / radius;
  return {
    x: speed * Math.min(t - start, 0) + radius * Math.sin(angle),
    y: radius * (1 - Math.cos(angle)),
  };
};

// Measures

const since = (frames, from) => frames.filter(({ t }) => t >= from);
const rootMeanSquare = (values) => Math.sqrt(mean(values.map((value) => value ** 2)));

/** Of the track with the least error in each frame. A frame with no track makes it infinite. */
export const error =
  (of, from) =>
  ({ frames }) =>
    rootMeanSquare(since(frames, from).map(({ tracks }) => Math.min(...tracks.map(of))));

export const positionError = (path, from) => error((track) => distance(track, path(track.t)), from);

export const velocityError = (path, from) =>
  error(({ t, vx, vy }) => {
    const [before, after] = [path(t - 0.005), path(t + 0.005)];
    return Math.hypot(vx - 100 * (after.x - before.x), vy - 100 * (after.y - before.y));
  }, from);

/** The error in the standard deviations that the track claims, which is 1 for an honest ellipse. */
export const standardError = (path, from) =>
  error((track) => distance(track, path(track.t)) / Math.sqrt(track.covXX + track.covYY), from);

export const meanShown =
  (from = 0) =>
  ({ frames }) =>
    mean(since(frames, from).map(({ tracks }) => tracks.length));

export const numbersShown = ({ frames }) =>
  new Set(frames.flatMap(({ tracks }) => tracks.map(({ track }) => track))).size;

/** The seconds from a time until so many tracks are shown. */
export const waitFor =
  (count, from = 0) =>
  ({ frames }) =>
    (since(frames, from).find(({ tracks }) => tracks.length === count)?.t ?? Infinity) - from;

/** In metres, over all sensors. */
export const largestOffset = ({ stats }) =>
  Math.max(...Object.values(stats.sensors).map(({ bias }) => Math.hypot(bias.x, bias.y)));
