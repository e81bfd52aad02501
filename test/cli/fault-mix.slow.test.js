// One board through several lives of seeded faults. The seed fixes the faults, but not the timing.
// DECITRACK_FAULT_SEED and DECITRACK_FAULT_LIVES choose another mix, or a longer one.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer } from "node:net";
import { test } from "node:test";
import { Random } from "../../dist/lab/random.js";
import { until } from "../realtime/support.js";
import { needs, path, read, rowsOf, start, write } from "./support.js";

const SEED = Number(process.env.DECITRACK_FAULT_SEED ?? 1);
const LIVES = Number(process.env.DECITRACK_FAULT_LIVES ?? 3);
const profile = write("board.json", {
  outputHz: 10,
  capacity: { tracks: 256 },
  sensors: { ais: { clutterPerScan: 0 } },
});
const steppedClock = write(
  "clock.cjs",
  `const now = Date.now;
  let stepMs = 0;
  Date.now = () => now() + stepMs;
  process.on("SIGUSR2", () => { stepMs += 30000; });`,
);
const outputs = () =>
  readdirSync(path(""))
    .filter((name) => /^tracks\..*csv$/.test(name))
    .sort();
const linesOf = (name) => read(name).split("\n").slice(1, -1);

test(`seed ${SEED}: faults lose no row, track number or report`, needs("prlimit"), async (t) => {
  const random = new Random(SEED);
  let socket;
  const server = createServer((accepted) => {
    socket = accepted.on("error", () => {});
  }).listen(0, "127.0.0.1");
  t.after(() => server.close());
  await once(server, "listening");
  const args = [
    ...["run", "--in", `tcp://127.0.0.1:${server.address().port}`, "--profile", profile],
    ...["--out", path("tracks.csv"), "-", "--record", path("trip.flight"), "--keep", "0.02"],
    ...["--state", path("state"), "--stats", path("stats.json"), "--no-priority"],
  ];
  const wrap = ([node, ...rest]) => [node, "--require", steppedClock, ...rest];
  const identities = new Map();
  const written = new Map();
  let vessels = 0;

  for (let life = 1; life <= LIVES; life++) {
    socket = undefined;
    const run = start(args, { wrap });
    let sent = 0;
    const showVessel = async () => {
      const identity = `V${++vessels}V`;
      await until(() => {
        assert.equal(run.child.exitCode, null, run.err);
        if (run.out.includes(identity)) return true;
        if (socket === undefined) return false;
        socket.write(`${JSON.stringify({ sensor: "ais", identity, x: 3000 * vessels, y: 0 })}\n`);
        sent++;
        return new Promise((resolve) => setTimeout(resolve, 100, false));
      });
    };
    const limitFiles = (bytes) =>
      execFileSync("prlimit", [`--pid=${run.child.pid}`, `--fsize=${bytes}:`]);
    const faults = [
      async () => {
        limitFiles(Math.floor(random.uniform(0, 2000)));
        await showVessel();
        limitFiles("unlimited");
      },
      () => run.child.kill("SIGUSR2"),
      () => {
        socket.end();
        socket = undefined;
      },
    ];
    await showVessel();
    while (faults.length > 0) {
      await faults.splice(Math.floor(random.uniform(0, faults.length)), 1)[0]();
      await showVessel();
    }
    const isKilled = life === 1 || (life < LIVES && random.uniform(0, 1) < 0.5);
    // Every report is in by the second output after the last was sent.
    const rowsBefore = run.out.split("\n").length;
    await until(() => run.out.split("\n").length > rowsBefore + 2 * Math.min(vessels, 10));
    run.child.kill(isKilled ? "SIGKILL" : "SIGTERM");
    const { code, out, err } = await run.ended;

    for (const { track, identity } of rowsOf(out.slice(0, out.lastIndexOf("\n")))) {
      assert.equal(identities.get(track) ?? identity, identity, `track ${track} was used twice`);
      identities.set(track, identity);
    }
    const names = outputs();
    const onDisk = new Set(names.flatMap(linesOf));
    const numberOf = (name) => Number(name.split(".")[1]);
    // A short first life leaves only the file that is to be the first piece.
    const oldest = numberOf(names[0]) || 1;
    for (const [row, piece] of written) assert.ok(onDisk.has(row) || piece < oldest, `lost ${row}`);
    for (const [index, name] of names.entries()) {
      assert.match(read(name), /^(t,[^\0]*)?$/);
      for (const row of linesOf(name)) written.set(row, oldest + index);
    }
    if (isKilled) continue;
    assert.equal(code, 0, err);
    const { read: count, used, rejected, late, shed } = JSON.parse(read("stats.json")).reports;
    assert.deepEqual([count, used + rejected + late + shed], [sent, sent]);
    assert.equal(JSON.parse(read(".tracks.csv.pieces")).removed.pieces, oldest - 1);
  }
  assert.ok(written.size > 0 && identities.size >= vessels);
});
