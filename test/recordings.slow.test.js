import assert from "node:assert/strict";
import { test } from "node:test";
import { FOLDER } from "../bench/recordings-folder.js";
import { RECORDINGS } from "../bench/recordings-table.js";

/**
 * A little under the scores of `npm run bench -- recordings`, and further under where there are so
 * few targets that one swap shows. Raise a floor when its score rises.
 */
const FLOORS = {
  switzerland: { right: 0.99 },
  radar: { right: 0.99 },
  opensky: { right: 0.98 },
  barcelona: { right: 0.91 },
  solent: { right: 0.87 },
  "autoferry-2": { idf1: 0.5 },
  "autoferry-16": { idf1: 0.62 },
  joyride: { idf1: 0.92, recall: 0.95 },
  marce: { recall: 0.71 },
  crowd: { idf1: 0.93, recall: 0.93 },
  "crowd-noisy": { idf1: 0.78, recall: 0.76 },
  football: { idf1: 0.95, recall: 0.945 },
  "football-noisy": { idf1: 0.925, recall: 0.92 },
  mmwave: { idf1: 0.93 },
  "mmwave-dense": { idf1: 0.95, recall: 0.95 },
  legs: { idf1: 0.92 },
  mot15: { idf1: 0.7, mota: 0.69 },
  mot17: { idf1: 0.69, mota: 0.67 },
  dancetrack: { idf1: 0.52, mota: 0.845 },
  "kitti-car": { idf1: 0.89, mota: 0.795 },
  "kitti-pedestrian": { idf1: 0.755, mota: 0.57 },
};

// The recordings are not shipped, so even CI may lack them.
const skip = FOLDER === undefined && "DECITRACK_RECORDINGS is not set";

for (const [name, scoresOf] of Object.entries(RECORDINGS)) {
  test(`${name} is tracked as well as it has been`, { skip }, async () => {
    const scores = Object.entries(await scoresOf());
    const short = scores
      .map(([measure, score]) => ({ measure, score, floor: FLOORS[name][measure] }))
      .filter(({ score, floor }) => !(score >= floor));
    assert.deepEqual(short, []);
  });
}
