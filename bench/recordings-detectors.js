// Real detectors' output, against the truth that their benchmarks' authors labelled.
import { join } from "node:path";
import { parseProfile } from "../dist/intake/parse-profile.js";
import { bestPairs } from "../dist/lab/score/matching.js";
import { Scorer } from "../dist/lab/score/scorer.js";
import { groupBy } from "../dist/util/group-by.js";
import { readNumbers, readRows, track } from "./replays.js";

/** A row is a frame, an id and a place. The truth ends with 1 if it counts, and 0 if it excuses a track. */
const COUNTS = 1;
const EXCUSES = 0;

/** @typedef {(a: number[], b: number[]) => number} Distance */
/** @typedef {{ mota: number, idf1: number }} Scores */

/** @type {Distance} */
function oneLessOverlap([, , ...a], [, , ...b]) {
  const common = (k) =>
    Math.max(Math.min(a[k] + a[k + 2], b[k] + b[k + 2]) - Math.max(a[k], b[k]), 0);
  const both = common(0) * common(1);
  return 1 - both / (a[2] * a[3] + b[2] * b[3] - both);
}

/** @type {(runs: { truth: number[][], tracks: number[][] }[], distanceOf: Distance, cutoff: number) => Scores} */
function motaAndIdf1(runs, distanceOf, cutoff) {
  const scorer = new Scorer(cutoff);
  for (const [run, { truth, tracks }] of runs.entries()) {
    const [real, shown] = [truth, tracks].map((rows) => groupBy(rows, ([frame]) => frame));
    for (const frame of [...new Set([...real.keys(), ...shown.keys()])].sort((a, b) => a - b)) {
      const [targets, claims] = [real.get(frame) ?? [], shown.get(frame) ?? []];
      const near = targets
        .flatMap((target, row) =>
          claims.map((claim) => ({
            target: target.at(-1) === COUNTS ? `${run} ${target[1]}` : `row ${row}`,
            track: `${run} ${claim[1]}`,
            distance: distanceOf(target, claim),
            role: target.at(-1),
          })),
        )
        .filter(({ distance }) => distance <= cutoff);
      const matches = bestPairs(near, ({ distance }) => distance, 2 * cutoff);
      const excused = matches.filter(({ role }) => role === EXCUSES).map(({ track }) => track);
      scorer.add({
        targets: targets.filter((target) => target.at(-1) === COUNTS).length,
        tracks: claims.length - excused.length,
        pairs: near.filter(({ role, track }) => role === COUNTS && !excused.includes(track)),
      });
    }
  }
  const { mota, idf1 } = scorer.scores();
  return { mota, idf1 };
}

/** @type {(videos: { detections: string, truth: number[][], fps: number }[]) => Promise<Scores>} */
export async function scoreBoxes(videos) {
  const runs = [];
  for (const { detections, truth, fps } of videos) {
    const tracks = await track([detections], { fps, everyFrame: true, outFormat: "mot" });
    runs.push({ truth, tracks: readNumbers(tracks) });
  }
  return motaAndIdf1(runs, oneLessOverlap, 0.5);
}

/** The peers report only what a frame has detected, so coasting rows are left out. @type {(drives: string[], metres: number) => Promise<Scores>} */
export async function scoreLidar(drives, metres) {
  const runs = [];
  for (const drive of drives) {
    const profile = parseProfile({ outputHz: 10, sensors: { lidar: { minConfidence: 0.9 } } });
    const tracks = readRows(await track([join(drive, "reports.csv")], { profile }))
      .filter(({ status }) => status === "confirmed")
      .map(({ t, track, x, y }) => [Math.round(10 * t), track, x, y].map(Number));
    runs.push({ truth: readNumbers(join(drive, "truth.txt")), tracks });
  }
  return motaAndIdf1(runs, (a, b) => Math.hypot(a[2] - b[2], a[3] - b[3]), metres);
}
