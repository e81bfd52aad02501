// The scenarios of section 6: objects with a place, a heading and a time of origin.
import type { SentEstimate } from "../../../fusion/hierarchy.js";
import type { Random } from "../../random.js";

const SPANS = [10_000, 10_000, 30, 10];
const SIGMAS = [2500, 2500, 10, 3];
export const PERIODS = [0, 0, 360, 0];
export const VOLUME = SPANS.reduce((product, span) => product * span);
export const FUSION_TIMES = Array.from({ length: 10 }, (_, index) => 20 * (index + 1));

// In each unit of time, for each source.
const MEASUREMENT_CHANCE = 1 / 10;
const REPORT_CHANCE = 1 / 20;
const FALSE_REPORT_CHANCE = 0.01;
const RELIABILITY = 0.5;

export interface Delivered extends SentEstimate {
  t: number;
  /** The object's index. Each false report has a negative number of its own. */
  origin: number;
}

export interface Scenario {
  objects: number[][];
  sources: number;
  networks: number;
}

const anywhere = (random: Random): number[] => SPANS.map((span) => random.uniform(0, span));

export function twoObjects(random: Random): Scenario {
  const apart = [1000, 1000, 6, 2];
  const first = SPANS.map((span, i) => random.uniform(0, span - apart[i]));
  return { objects: [first, first.map((value, i) => value + apart[i])], sources: 2, networks: 2 };
}

export function fortyObjects(random: Random, sources: number): Scenario {
  return { objects: Array.from({ length: 40 }, () => anywhere(random)), sources, networks: 4 };
}

/** All that reaches the centre. Each report is offered to every network, which may lose it. */
export function deliveries({ objects, sources, networks }: Scenario, random: Random): Delivered[] {
  const delivered: Delivered[] = [];
  const numbers = new Map<string, number>();
  let falseReports = 0;
  for (let source = 0; source < sources; source++) {
    const send = (t: number, origin: number, mean: number[], looks: number): void => {
      const variance = SIGMAS.map((sigma) => sigma ** 2 / looks);
      for (let network = 0; network < networks; network++) {
        if (!random.chance(RELIABILITY)) continue;
        const key = `${source} ${network} ${origin}`;
        if (!numbers.has(key)) numbers.set(key, numbers.size);
        const [from, by, trackId] = [source, network, numbers.get(key)].map(String);
        delivered.push({ source: from, network: by, trackId, mean, variance, t, origin });
      }
    };
    const tracks = objects.map(() => ({ sums: SPANS.map(() => 0), looks: 0 }));
    for (let t = 1; t <= Math.max(...FUSION_TIMES); t++) {
      for (const [origin, track] of tracks.entries()) {
        if (random.chance(MEASUREMENT_CHANCE)) {
          track.sums = track.sums.map(
            (sum, i) => sum + random.normal(objects[origin][i], SIGMAS[i]),
          );
          track.looks++;
        }
        const { sums, looks } = track;
        if (looks > 0 && random.chance(REPORT_CHANCE))
          send(
            t,
            origin,
            sums.map((sum) => sum / looks),
            looks,
          );
      }
      if (random.chance(FALSE_REPORT_CHANCE)) send(t, -++falseReports, anywhere(random), 1);
    }
  }
  return delivered;
}

export const deliveredBy = (all: Delivered[], time: number): Delivered[] =>
  all.filter(({ t }) => t <= time);
