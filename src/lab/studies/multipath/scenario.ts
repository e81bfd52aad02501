// Aircraft seen through an ionosphere that is known only roughly.
import { MirrorModel } from "../../../fusion/multipath/mirror.js";
import type { RadarProblem, RadarSite, RadarTrack } from "../../../fusion/multipath/types.js";
import { RADIANS } from "../../../model/geodesy.js";
import type { Random } from "../../random.js";

const SITE: RadarSite = { transmitter: [100_000, 0], boresight: 0 };
const HEIGHTS = [110_000, 260_000];
const HEIGHT_SIGMAS = [3000, 10_000];
/** Of range, azimuth and the rate of each. */
const TRACK_SIGMAS = [2000, 0.2, 2, 0.001];
/** The middle of the square that the aircraft are in, 20° off the boresight. */
const CENTRE = [1_500_000 * Math.sin(20 * RADIANS), 1_500_000 * Math.cos(20 * RADIANS)];
/** The chance that a path gives a track of an aircraft. */
const PATH_CHANCE = 0.7;

export interface Traffic {
  tracks: number;
  /** Of the square. */
  sideMetres: number;
  /** The width of the range of each component of velocity: small for aircraft that fly together. */
  velocitySpread: number;
}

export interface Scenario {
  problem: RadarProblem;
  /** By track, whose id is its place here. Tracks of one aircraft share its `state`. */
  truth: { state: number[]; path: string }[];
}

const diagonal = (sigmas: number[]): number[][] =>
  sigmas.map((sigma, row) => sigmas.map((_, column) => (row === column ? sigma ** 2 : 0)));

/** One true ionosphere bends every ray, so the tracks' errors are not independent as assumed. */
export function scenario(traffic: Traffic, random: Random): Scenario {
  const model = new MirrorModel(SITE);
  const heights = HEIGHTS.map((height, layer) => random.normal(height, HEIGHT_SIGMAS[layer]));
  const about = (middle: number, width: number): number =>
    middle + width * random.uniform(-0.5, 0.5);
  const seen: (Scenario["truth"][number] & { mean: number[] })[] = [];
  while (seen.length < traffic.tracks) {
    const position = CENTRE.map((middle) => about(middle, traffic.sideMetres));
    const state = [...position, about(0, traffic.velocitySpread), about(0, traffic.velocitySpread)];
    for (const path of random.shuffle([...model.paths])) {
      const exact = model.toRadar(path, state, heights);
      if (exact === null || !random.chance(PATH_CHANCE) || seen.length === traffic.tracks) continue;
      seen.push({
        state,
        path,
        mean: exact.map((value, at) => random.normal(value, TRACK_SIGMAS[at])),
      });
    }
  }
  const truth = random.shuffle(seen);
  const aircraft = new Set(truth.map(({ state }) => state)).size;
  return {
    truth,
    problem: {
      gamma: (traffic.sideMetres * traffic.velocitySpread) ** 2 / aircraft,
      site: SITE,
      ionosphere: { mean: HEIGHTS, cov: diagonal(HEIGHT_SIGMAS) },
      tracks: truth.map(({ mean }, id): RadarTrack => ({ id, mean, cov: diagonal(TRACK_SIGMAS) })),
    },
  };
}
