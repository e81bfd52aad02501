import { loadHighs } from "../../../fusion/tuples/linear.js";
import { Random } from "../../random.js";
import type { Study } from "../../study-result.js";
import {
  comparisonTable,
  convergenceChart,
  easyShareChart,
  easyShareTable,
  sample,
} from "./collection.js";
import { accuracyTable, timeTable } from "./geometry.js";
import { TABLE_2, TABLE_3, TRACK_COUNTS } from "./paper.js";

const CHARTED_TRACKS = 8;

export const run: Study = async ({ seed, runs, progress }) => {
  const [instances, scenes] = [runs ?? 10, runs ?? 50];
  const highs = await loadHighs();
  const random = new Random(seed);
  const samples = TRACK_COUNTS.map((tracks) => {
    progress?.(`random likelihoods, ${tracks} tracks`);
    return sample(highs, tracks, instances, random.fork());
  });
  progress?.("accuracy from radar coordinates");
  const accuracy = accuracyTable(seed, scenes);
  progress?.("time from radar coordinates");
  const time = timeTable(seed, scenes);
  const { easy, hard } = samples[TRACK_COUNTS.indexOf(CHARTED_TRACKS)];
  return {
    title: "Multipath track association",
    description: `After Rutten, Maskell, Briers and Gordon, "Multipath track association for over-the-horizon radar using Lagrangian relaxation": 4 paths, ${instances} instances of each kind, ${scenes} scenes of each kind of traffic, seed ${seed}. A time is the lesser of elapsed and processor time.`,
    tables: [
      comparisonTable("easy", samples, TABLE_2),
      comparisonTable("hard", samples, TABLE_3),
      easyShareTable(samples),
      accuracy,
      time,
    ],
    charts: [
      convergenceChart(`Figure 2: an easy instance of ${CHARTED_TRACKS} tracks`, easy[0]),
      convergenceChart(`Figure 3: a hard instance of ${CHARTED_TRACKS} tracks`, hard[0]),
      easyShareChart(samples),
    ],
  };
};
