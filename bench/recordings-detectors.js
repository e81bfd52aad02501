// Real detectors' output, against the truth that their benchmarks' authors labelled.
import { readdirSync, writeFileSync } from "node:fs";
import { bestPairs } from "../dist/lab/score/matching.js";
import { Scorer } from "../dist/lab/score/scorer.js";
import { groupBy } from "../dist/model/group-by.js";
import { decitrack, readNumbers, readRows, recording, temporary } from "./recordings-support.js";

/** A row is a frame, an id and a place. The truth ends with 1 if it counts, and 0 if it excuses a track. */
const COUNTS = 1;
const EXCUSES = 0;
const FRAME_RATES = { "05": 14, 13: 25 };

/** @typedef {(a: number[], b: number[]) => number} Distance */

/** @type {Distance} */
function oneLessOverlap([, , ...a], [, , ...b]) {
  const common = (k) =>
    Math.max(Math.min(a[k] + a[k + 2], b[k] + b[k + 2]) - Math.max(a[k], b[k]), 0);
  const both = common(0) * common(1);
  return 1 - both / (a[2] * a[3] + b[2] * b[3] - both);
}

/** @type {(runs: { truth: number[][], tracks: number[][] }[], distanceOf: Distance, cutoff: number) => number[]} */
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
  return [100 * mota, 100 * idf1];
}

/** @type {() => number[]} */
export function scoreBoxes() {
  const out = temporary("boxes.txt");
  const runs = readdirSync(recording("mot17")).map((name) => {
    const options = ["--fps", `${FRAME_RATES[name] ?? 30}`, "--out-format", "mot", "--out", out];
    decitrack("track", recording("mot17", name, "det.txt"), ...options);
    return { truth: readNumbers(recording("mot17", name, "truth.txt")), tracks: readNumbers(out) };
  });
  return motaAndIdf1(runs, oneLessOverlap, 0.5);
}

/** The peers report only what a frame has detected, so coasting rows are left out. @type {(kind: string, metres: number) => number[]} */
export function scoreLidar(kind, metres) {
  const [profile, out] = ["lidar.json", "tracks.csv"].map(temporary);
  writeFileSync(
    profile,
    JSON.stringify({ outputHz: 10, sensors: { lidar: { minConfidence: 0.9 } } }),
  );
  const runs = readdirSync(recording("kitti", kind)).map((name) => {
    decitrack(
      "track",
      recording("kitti", kind, name, "reports.csv"),
      "--profile",
      profile,
      "--out",
      out,
    );
    const tracks = readRows(out)
      .filter(({ status }) => status === "confirmed")
      .map(({ t, track, x, y }) => [Math.round(10 * t), track, x, y].map(Number));
    return { truth: readNumbers(recording("kitti", kind, name, "truth.txt")), tracks };
  });
  return motaAndIdf1(runs, (a, b) => Math.hypot(a[2] - b[2], a[3] - b[3]), metres);
}
