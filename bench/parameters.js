// Switches off each parameter that is named, or each of all, and says which scores that changes.
import { Random } from "../dist/lab/random.js";
import { PARAMETERS } from "../dist/tracker/parameters.js";
import { mean } from "../dist/util/statistics.js";
import { FEEDS } from "./parameters-feeds.js";
import { OFF } from "./parameters-off.js";
import { SWEEPS } from "./parameters-sweeps.js";
import { FOLDER } from "./recordings-folder.js";
import { RECORDINGS } from "./recordings-table.js";

const TRIALS = FOLDER === undefined ? SWEEPS : { ...SWEEPS, ...FEEDS, ...RECORDINGS };
/** These take longer than all the rest, so they judge only a parameter that the rest can spare. */
const LONG = ["barcelona", "solent", "dancetrack"].filter((name) => name in TRIALS);
const SHORT = Object.keys(TRIALS).filter((name) => !LONG.includes(name));
const LOWER_IS_BETTER = ["gospa", "numbers"];
const NUDGES = 4;
const STANDARD = { ...PARAMETERS };

/** @type {(trials: string[], changes: object) => Promise<{ trial: string, measure: string, score: number }[]>} */
async function scoresWith(trials, changes) {
  Object.assign(PARAMETERS, STANDARD, changes);
  const scores = [];
  for (const trial of trials) {
    for (const [measure, score] of Object.entries(await TRIALS[trial]()))
      scores.push({ trial, measure, score });
  }
  return scores;
}

/** Every parameter, moved by up to 3%. One under 1 may be a probability, so its odds are moved. */
function nudged(random) {
  const nudge = (value, factor) => (value * factor) / (value < 1 ? 1 + value * (factor - 1) : 1);
  return Object.fromEntries(
    Object.entries(STANDARD).map(([name, value]) => [
      name,
      nudge(value, random.uniform(0.97, 1.03)),
    ]),
  );
}

/**
 * Returns a function that lists the scores which some changes move by more than their noise. A
 * score's noise is how far it moves under nudges that should not matter, as close calls go the
 * other way: three standard deviations of that, and at least 0.5% of the score or 2% of GOSPA.
 */
async function judge(trials) {
  const standard = await scoresWith(trials, {});
  const runs = [];
  for (let seed = 0; seed < NUDGES; seed++)
    runs.push(await scoresWith(trials, nudged(new Random(seed))));
  const noise = standard.map(({ measure, score }, k) => {
    const deviation = Math.sqrt(mean(runs.map((run) => (run[k].score - score) ** 2)));
    return Math.max(3 * deviation, (measure === "gospa" ? 0.02 : 0.005) * Math.abs(score));
  });
  return async (changes) =>
    (await scoresWith(trials, changes)).flatMap(({ trial, measure, score }, k) => {
      const before = standard[k].score;
      const gain = ((LOWER_IS_BETTER.includes(measure) ? -1 : 1) * (score - before)) / noise[k];
      const text = `${trial} ${measure} ${before.toFixed(3)} → ${score.toFixed(3)}`;
      // A score that is no number, as when nothing is shown, counts as worse.
      return Math.abs(gain) <= 1 ? [] : [{ text, gain: Number.isNaN(gain) ? -Infinity : gain }];
    });
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARAMETERS);
const unknown = names.find((name) => !(name in PARAMETERS && name in OFF));
if (unknown !== undefined) {
  console.error(`"${unknown}" is not a parameter with a value in bench/parameters-off.js`);
  process.exit(2);
}
if (FOLDER === undefined)
  console.error("DECITRACK_RECORDINGS is not set, so only the sweeps are run");

console.log(
  "# Parameters\n\nThe scores that change by more than their noise, the clearest first.\n",
);
const onShort = await judge(SHORT);
let onLong;
for (const name of names) {
  const off = { [name]: OFF[name] };
  const changes = await onShort(off);
  if (!changes.some(({ gain }) => gain < 0)) {
    onLong ??= await judge(LONG);
    changes.push(...(await onLong(off)));
  }
  changes.sort((a, b) => Math.abs(b.gain) - Math.abs(a.gain));
  const list = (sign) =>
    changes.flatMap(({ gain, text }) => (sign * gain > 0 ? [text] : [])).join("; ") || "nothing";
  console.log(`- \`${name}\` at ${OFF[name]}\n  - Worse: ${list(-1)}\n  - Better: ${list(1)}`);
}
