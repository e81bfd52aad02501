// The real recordings, from the folder that DECITRACK_RECORDINGS names.
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { readOpenSky, readSolent, scoreAnonymous } from "./recordings-anonymous.js";
import { scoreBoxes, scoreLidar } from "./recordings-detectors.js";
import { scoreFerry } from "./recordings-ferry.js";
import { recording } from "./recordings-folder.js";
import { scorePaths } from "./recordings-paths.js";
import { readNumbers, readRows } from "./replays.js";

const sequences = (path) => readdirSync(recording(path)).map((name) => recording(path, name));

async function meanOf(folders, score) {
  let idf1 = 0;
  for (const folder of folders) idf1 += (await score(folder)).idf1 / folders.length;
  return { idf1 };
}

const mot15 = (folder) => ({
  detections: join(folder, "det.txt"),
  truth: readNumbers(join(folder, "gt.txt")).map((row) => row.slice(0, 7)),
  fps: 25,
});
const mot17 = (folder) => ({
  detections: join(folder, "det.txt"),
  truth: readNumbers(join(folder, "truth.txt")),
  fps: { "05": 14, 13: 25 }[basename(folder)] ?? 30,
});
const dancetrack = (folder) => ({
  detections: join(folder, "det.txt.gz"),
  truth: readNumbers(join(folder, "truth.txt.gz")),
  fps: 20,
});

/**
 * Each tracks a recording and returns its scores, for all of which 1 is best.
 * @type {Record<string, () => Promise<Record<string, number>>>}
 */
export const RECORDINGS = {
  switzerland: () => scoreAnonymous(readRows(recording("anonymous/switzerland.csv.gz"))),
  radar: () => scoreAnonymous(readRows(recording("anonymous/radar.csv.gz"))),
  opensky: () => scoreAnonymous(readOpenSky(recording("opensky/OpenSky_Plane_States.csv"))),
  barcelona: () => scoreAnonymous(readRows(recording("anonymous/barcelona.csv.gz"))),
  solent: () => scoreAnonymous(readSolent(recording("solent/SolentAIS_20160112_130211.csv"))),
  "autoferry-2": () => scoreFerry(recording("autoferry"), 2),
  "autoferry-16": () => scoreFerry(recording("autoferry"), 16),
  joyride: () => scorePaths(recording("joyride/1"), 1, 100),
  // Most of its echoes have no truth, so IDF1 says nothing.
  marce: async () => ({ recall: (await scorePaths(recording("marce/01_005"), 1, 300)).recall }),
  crowd: () => scorePaths(recording("crowd/students01"), 2.5, 0.5),
  "crowd-noisy": () => scorePaths(recording("crowd-noisy/students01"), 2.5, 0.5),
  football: () => scorePaths(recording("football/real-barcelona"), 10, 2),
  "football-noisy": () => scorePaths(recording("football-noisy/real-barcelona"), 10, 2),
  mmwave: () => meanOf(sequences("mmwave"), (folder) => scorePaths(folder, 10, 1)),
  "mmwave-dense": () => scorePaths(recording("mmwave-dense/one"), 10, 1),
  legs: () => meanOf(sequences("legs"), (folder) => scorePaths(folder, 10, 0.5)),
  mot15: () => scoreBoxes(sequences("mot15").map(mot15)),
  mot17: () => scoreBoxes(sequences("mot17").map(mot17)),
  dancetrack: () => scoreBoxes(sequences("dancetrack").map(dancetrack)),
  "kitti-car": () => scoreLidar(sequences("kitti/car"), 2),
  "kitti-pedestrian": () => scoreLidar(sequences("kitti/pedestrian"), 1),
};
