// Scenes that are drawn at random, and not written for any one parameter.
import { join } from "node:path";
import { CASES } from "../dist/lab/cases.js";
import { Random } from "../dist/lab/random.js";
import { compare } from "../dist/lab/score/points.js";
import { Scorer } from "../dist/lab/score/scorer.js";
import { writeScenario } from "../dist/lab/write-scenario.js";
import { loadProfile } from "../dist/session/profiles.js";
import { mean } from "../dist/util/statistics.js";
import { CRAFT, trackPlainScene } from "../test/tracker/plain-scene.js";
import { BEACON, EPOCH, MEETING, Passage, SIGHTED } from "../test/watch/passage.js";
import { score, temporary, track } from "./replays.js";

/** @typedef {{ gospaPerTarget: number, idf1: number, cutoff: number }} Scores */

/** @type {(name: string, seed: number) => Promise<Scores>} */
async function simulated(name, seed) {
  const [out, cutoff] = [temporary("case"), 50];
  writeScenario({ out, case: name, seed, seconds: 40, force: true });
  const profile = loadProfile(join(out, "profile.json"));
  const tracks = await track([join(out, "reports.csv")], { profile });
  return { ...(await score(join(out, "truth.csv"), tracks, cutoff)), cutoff };
}

/** @type {(seed: number) => Promise<Scores>} */
async function sailed(seed) {
  const passage = new Passage(new Random(seed), seed);
  const cutoff = 150;
  const scorer = new Scorer(cutoff);
  const point = (id, [x, y]) => ({ id, x, y });
  const output = (time, tracks) => {
    const t = time - EPOCH;
    if (t < 0 || t >= MEETING) return;
    const paths = [...passage.others, ...(t >= SIGHTED ? [passage.threat] : [])];
    const targets = paths.map((path, id) => point(id, path[t].at));
    const shown = tracks
      .filter(({ identity }) => identity !== BEACON)
      .map((row) => point(row.track, passage.placeOf(row)));
    scorer.add(compare(targets, shown, cutoff));
  };
  await track(passage.write(temporary("")), { observers: async () => [{ output }] });
  return { ...scorer.scores(), cutoff };
}

/** GOSPA is in cut-offs, so that scenes of every scale count alike. */
const sweep = (draws, scoresOf) => async () => {
  const runs = [];
  for (let seed = 0; seed < draws; seed++) runs.push(await scoresOf(seed));
  return {
    gospa: mean(runs.map(({ gospaPerTarget, cutoff }) => gospaPerTarget / cutoff)),
    idf1: mean(runs.map(({ idf1 }) => idf1)),
  };
};

/** @type {Record<string, () => Promise<Record<string, number>>>} */
export const SWEEPS = Object.fromEntries([
  ...Object.keys(CASES).map((name) => [`case-${name}`, sweep(1, (seed) => simulated(name, seed))]),
  ...CRAFT.map((craft) => [
    `plain-${craft.name}`,
    sweep(24, (seed) => trackPlainScene(craft, seed)),
  ]),
  ["passages", sweep(6, sailed)],
]);
