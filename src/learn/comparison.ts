// What two sensors' accounts of the same objects say of their clocks and of their errors.
import { median, quantile } from "../util/statistics.js";
import { type Chain, distance, firstAt, nearest, type Place, thin } from "./plots.js";

const PROBES = 200;
const MAX_CHAINS = 400;
const MIN_MATCHES = 8;
const ROUNDS = 3;
/** A chain is not drawn across a gap of more than this many of its usual ones. */
const MAX_GAPS = 3;

interface Probe extends Place {
  object: number;
  t: number;
  vx: number;
  vy: number;
}

/** One sensor's objects, as a function of time. */
type Scene = (t: number) => Place[];

export function sceneOf(chains: Chain[], period: number): Scene {
  const longest = chains.toSorted((a, b) => b.length - a.length).slice(0, MAX_CHAINS);
  return (t) =>
    longest.flatMap((chain) => {
      const next = firstAt(chain, t);
      const [a, b] = [chain[next - 1], chain[next]];
      if (a === undefined || b === undefined || b.t - a.t > MAX_GAPS * period) return [];
      const share = (t - a.t) / (b.t - a.t);
      return { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
    });
}

/** Some of a sensor's plots from the time of another's, each with its object's velocity over the plots round it. */
export function probesOf(chains: Chain[], others: Chain[]): Probe[] {
  const start = others.reduce((least, [{ t }]) => Math.min(least, t), Number.POSITIVE_INFINITY);
  const end = others.reduce((most, chain) => Math.max(most, chain[chain.length - 1].t), start);
  const all = chains.flatMap((chain, object) =>
    chain.flatMap(({ t }, k) => (t >= start && t <= end ? { chain, object, k } : [])),
  );
  return thin(all, PROBES).flatMap(({ chain, object, k }) => {
    const { t, x, y } = chain[k];
    const [a, b] = [chain[Math.max(k - 4, 0)], chain[Math.min(k + 4, chain.length - 1)]];
    return b.t > a.t
      ? { object, t, x, y, vx: (b.x - a.x) / (b.t - a.t), vy: (b.y - a.y) / (b.t - a.t) }
      : [];
  });
}

/** How far each probe is from the nearest object of a scene, with its clock put back by so much. */
function misses(probes: Probe[], scene: Scene, ahead: number): number[] {
  return probes.flatMap((probe) => {
    const match = nearest(scene(probe.t - ahead), probe);
    return match === undefined ? [] : distance(match, probe);
  });
}

/**
 * The seconds by which the probes' clock is ahead of the scene's, or 0. It is sought from each of the
 * guesses, of which the first is in use. `error` is what noise alone would miss by.
 */
export function clockOffsetOf(
  all: Probe[],
  scene: Scene,
  error: number,
  period: number,
  [inUse, ...guesses]: number[],
): number {
  const probes = all.filter(({ vx, vy }) => 8 * period * Math.hypot(vx, vy) > 4 * error);
  const missAt = (ahead: number): number => quantile(misses(probes, scene, ahead), 0.4);
  const found = [...new Set([inUse, ...guesses])].map((guess) =>
    lagFrom(guess, probes, scene, error),
  );
  const [{ ahead, after }] = found
    .map((each) => ({ ahead: each, after: Number.isNaN(missAt(each)) ? Infinity : missAt(each) }))
    .sort((a, b) => a.after - b.after);
  const before = missAt(0);
  // One or two objects may just show the sensors different ends, unless the lag is far more than that.
  const isWide = new Set(probes.map(({ object }) => object)).size > 2 || before > 10 * error;
  const isConfirmed = missAt(inUse) < 0.6 * before;
  return (isConfirmed || (isWide && after < 2 * error)) && !(after >= 0.6 * before) ? ahead : 0;
}

/** A clock puts each object behind itself on its own path, by a time that is the same for all. */
function lagFrom(guess: number, probes: Probe[], scene: Scene, error: number): number {
  let ahead = guess;
  for (let round = 0; round < ROUNDS; round++) {
    const lags = probes.flatMap((probe) => {
      const { vx, vy } = probe;
      const speed = Math.hypot(vx, vy);
      const offsets = scene(probe.t - ahead).map(({ x, y }) => ({
        x: ((x - probe.x) * vx + (y - probe.y) * vy) / speed,
        y: ((x - probe.x) * vy - (y - probe.y) * vx) / speed,
      }));
      // The velocity's own error grows with the distance along the path.
      const onPath = offsets.filter(({ x, y }) => Math.abs(y) < 3 * error + Math.abs(x) / 10);
      const match = nearest(onPath, { x: 0, y: 0 });
      return match === undefined ? [] : match.x / speed;
    });
    if (lags.length < Math.max(MIN_MATCHES, probes.length / 4)) return 0;
    ahead += median(lags);
  }
  return ahead;
}

/**
 * The standard deviation of the difference between two sensors' positions of one object, if they share
 * objects: that is, if many probes have one match that is far nearer than the next.
 */
export function scatterBetween(
  probes: Probe[],
  scene: Scene,
  ahead: number,
  reach: number,
): number | undefined {
  const clear = probes.flatMap((probe) => {
    const [first, second = Number.POSITIVE_INFINITY] = scene(probe.t - ahead)
      .map((place) => distance(place, probe))
      .sort((a, b) => a - b);
    return first < reach && 4 * first < second ? first : [];
  });
  // Matches by chance spread over all the reach, and true ones gather well inside it.
  const bound = 4 * quantile(clear, 0.25);
  const near = clear.filter((miss) => miss <= bound);
  if (bound > reach || near.length < Math.max(MIN_MATCHES, probes.length / 12)) return undefined;
  // Three quarters of a circular Gaussian lie within √(2 ln 4) of its standard deviation.
  return quantile(near, 0.75) / Math.sqrt(4 * Math.LN2);
}

/** The length of a shift by which several objects all lie beside the scene's, if there is one. */
export function shiftBetween(probes: Probe[], scene: Scene, error: number): number | undefined {
  const shifts = probes.flatMap((probe) => {
    const places = scene(probe.t);
    const match = nearest(places, probe);
    // From afar, all of a scene lies at about the same shift.
    if (!match || places.every((other) => distance(other, match) < distance(probe, match)))
      return [];
    return { x: probe.x - match.x, y: probe.y - match.y, object: probe.object };
  });
  const usual = { x: median(shifts.map(({ x }) => x)), y: median(shifts.map(({ y }) => y)) };
  const length = Math.hypot(usual.x, usual.y);
  const alike = shifts.filter((shift) => distance(shift, usual) < 3 * error + length / 10);
  const objects = new Set(alike.map(({ object }) => object)).size;
  return length > 5 * error && objects > 2 && 2 * alike.length > shifts.length ? length : undefined;
}
