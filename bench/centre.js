// The tracks a second that one centre takes, from the bytes of messages to those of its own output,
// and the time that the paper's hardest case takes. `--json` prints the figures as JSON.

import { Publisher } from "../dist/formats/centre/publisher.js";
import { loadSolver } from "../dist/fusion/tuples/solve.js";
import { Random } from "../dist/lab/random.js";
import { deliveries, fortyObjects } from "../dist/lab/studies/fusion/scenario.js";
import { PAPER, trials } from "../dist/lab/studies/fusion/trials.js";
import { toMarkdown } from "../dist/lab/study-markdown.js";
import { placeOnEarth } from "../dist/model/decode-frame.js";
import { Plane } from "../dist/model/geodesy.js";
import { CENTRE_DEFAULTS } from "../dist/session/centre/defaults.js";
import { Station } from "../dist/session/centre/station.js";
import { median, quantile } from "../dist/util/statistics.js";

const BOARDS = 50;
const WARM_SECONDS = 2;
const SECONDS = 5;
/** Square metres for each target. */
const ROOM = 1e6;
const plane = new Plane({ lat: 50, lon: 0 });
const solve = await loadSolver({});

/** Counts the collector's and the compiler's threads too. @type {() => number} */
function processorMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** @type {(number: number, x: number, y: number, random: Random) => import("../dist/index.js").Track} */
function trackNear(number, x, y, random) {
  const [vx, vy] = [random.normal(10, 1), random.normal(0, 1)];
  const track = {
    ...{ t: 0, track: number, x: random.normal(x, 5), y: random.normal(y, 5), vx, vy },
    ...{ covXX: 25, covXY: 0, covYY: 25, covVxVx: 1, covVxVy: 0, covVyVy: 1 },
    ...{ speed: Math.hypot(vx, vy), course: (Math.atan2(vx, vy) * 180) / Math.PI },
    ...{ status: "confirmed", lastSeen: 0, difficulty: 1, sensors: ["radar"] },
    classes: [{ class: "car", probability: 0.9 }],
  };
  placeOnEarth(track, plane);
  return track;
}

/** Each target is sent by `overlap` boards once a second. @type {(targets: number, overlap: number) => number[]} */
function throughput(targets, overlap) {
  const random = new Random(1);
  const side = Math.sqrt(targets * ROOM);
  const places = Array.from({ length: targets }, () => [
    random.uniform(0, side),
    random.uniform(0, side),
  ]);
  const boards = Array.from(
    { length: BOARDS },
    (_, k) => new Publisher({ source: `${k}`, level: 0, zoom: 0 }),
  );
  const output = new Publisher({ source: "centre", level: 1, zoom: 0 });
  const station = new Station({ ...CENTRE_DEFAULTS, solve, budgetMs: 400, note() {} });
  const times = [];
  let fused = [];
  for (let t = 0; t < WARM_SECONDS + SECONDS; t++) {
    const seen = boards.map(() => []);
    for (const [number, [x, y]] of places.entries()) {
      for (let k = 0; k < overlap; k++) {
        seen[(Math.floor((BOARDS * x) / side) + k) % BOARDS].push(
          trackNear(number, x + 10 * t, y, random),
        );
      }
    }
    const payloads = boards
      .flatMap((board, k) => board.encode(t, seen[k]))
      .map(({ payload }) => Buffer.from(payload));
    const startMs = processorMs();
    for (const payload of payloads) station.receive("boards", payload, t);
    fused = station.picture(t);
    output.encode(t, fused);
    times.push(processorMs() - startMs);
  }
  const ms = median(times.slice(WARM_SECONDS));
  return [targets, overlap, targets * overlap, fused.length, ms, (1000 * targets * overlap) / ms];
}

/** @type {(time: number) => number[]} */
function hardestCase(time) {
  const random = new Random(1);
  const runs = Array.from({ length: 30 }, () => deliveries(fortyObjects(random, 7), random));
  const told = { ...PAPER, gate: undefined };
  const times = trials(runs, time, { ...told, solve, budgetMs: 80 })
    .slice(10)
    .map(({ ms }) => ms);
  const startMs = processorMs();
  trials(runs, time, { ...told, solve, budgetMs: 0 });
  return [time, (processorMs() - startMs) / runs.length, median(times), quantile(times, 1)];
}

/** @type {(...titles: string[]) => import("../dist/lab/study-result.js").Column[]} */
const columns = (...titles) => titles.map((title) => ({ title, digits: 0 }));

const result = {
  title: "The fusion centre",
  description: `${BOARDS} boards, one picture a second, and one target to a square kilometre.`,
  tables: [
    {
      title: "Tracks a second",
      columns: columns(
        "Targets",
        "Boards for each",
        "Tracks in",
        "Tracks out",
        "Processor (ms)",
        "Tracks a second on one core",
      ),
      rows: [throughput(5000, 2), throughput(10_000, 1), throughput(2500, 4)],
    },
    {
      title: "7 sources, 4 networks and 40 objects, with 80 ms allowed",
      columns: columns(
        "Scenario's time",
        "First answer, processor (ms)",
        "Median (ms)",
        "Longest (ms)",
      ),
      rows: [40, 100, 200].map(hardestCase),
    },
  ],
};
process.stdout.write(
  process.argv.includes("--json") ? `${JSON.stringify(result)}\n` : toMarkdown(result),
);
