// How many frames of a detector's boxes the library tracks in a second, as the crowd grows.
import { Tracker } from "../dist/index.js";
import { parseProfile } from "../dist/intake/parse-profile.js";
import { CASES } from "../dist/lab/cases.js";
import { Simulation } from "../dist/lab/simulator.js";
import { toMarkdown } from "../dist/lab/study-markdown.js";
import { mean, quantile } from "../dist/util/statistics.js";

/** Before this many frames, tracks are still starting and V8 is still compiling. */
const SETTLING_FRAMES = 300;
const TIMED_FRAMES = 900;
const { profile, options } = CASES.walkers;

/** @type {(targets: number) => number[]} */
function timeFrames(targets) {
  const simulation = new Simulation(parseProfile(profile), { ...options, targets });
  const frames = Array.from({ length: SETTLING_FRAMES + TIMED_FRAMES }, (_, frame) => {
    // Just after the frame's time, which the simulator rounds.
    const t = frame / profile.rateHz + 1e-6;
    return { t, boxes: simulation.advance(t).map(({ report }) => report) };
  });
  const tracker = new Tracker(profile);
  const samples = frames.map(({ t, boxes }) => {
    const start = performance.now();
    for (const box of boxes) tracker.push(box);
    tracker.step(t);
    const tracks = tracker.tracks().length;
    return { ms: performance.now() - start, boxes: boxes.length, tracks };
  });
  const settled = (key) => samples.slice(SETTLING_FRAMES).map((sample) => sample[key]);
  const ms = settled("ms");
  return [
    targets,
    mean(settled("boxes")),
    mean(settled("tracks")),
    1000 / mean(ms),
    quantile(ms, 0.99),
  ];
}

const table = {
  title: "Frames a second",
  note: "A frame is push for each box, step and tracks, on one core. The detector is not counted.",
  columns: [
    ...["People", "Boxes a frame", "Tracks", "Frames a second"].map((title) => ({
      title,
      digits: 0,
    })),
    { title: "99th percentile (ms)", digits: 2 },
  ],
  rows: [20, 50, 100].map(timeFrames),
};
const description = `The simulated walkers case, on Node ${process.versions.node}.`;
console.log(toMarkdown({ title: "Boxes", description, tables: [table], charts: [] }));
