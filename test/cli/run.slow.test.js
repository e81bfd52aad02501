import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { platform } from "../../dist/realtime/platform.js";
import { readStateFile } from "../../dist/realtime/stored/state-file.js";
import { crowd, lonerNumbers, loners, PROFILE, scanner, until } from "../realtime/support.js";
import {
  decitrack,
  metricsOf,
  needs,
  onTerminal,
  path,
  profile,
  read,
  reportsCsv,
  rowsOf,
  start,
  write,
} from "./support.js";

const long = write("long.csv", reportsCsv(600));
const lastTracks = (csv) => {
  const rows = rowsOf(csv.slice(0, csv.lastIndexOf("\n") + 1));
  return rows.filter(({ t }) => t === rows.at(-1).t);
};

/** Sends scans with no times down standard input, for as long as the command runs. */
function feed({ child, ended }, places) {
  const scan = scanner();
  const lines = () => scan(undefined, places()).map((report) => `${JSON.stringify(report)}\n`);
  const timer = setInterval(() => child.stdin.write(lines().join("")), 100);
  ended.then(() => clearInterval(timer));
}

/** The address that a run has said it serves its metrics at. */

/** A connection that is kept could time out just as it is used again. */
const get = (url) => fetch(url, { headers: { connection: "close" } });

async function metric(url, name) {
  const text = await (await get(`${url}/metrics`)).text();
  return Number(new RegExp(`^decitrack_${name} (.*)`, "m").exec(text)?.[1] ?? 0);
}

async function serve(t, onSocket) {
  const server = createServer((socket) => onSocket(socket.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  return `tcp://127.0.0.1:${server.address().port}`;
}

// Most of the time goes in waiting for the clock, so the runs overlap.
describe("a live run", { concurrency: 3 }, () => {
  test(
    "on one core with no privileges, a file is paced to its end, and its recording replays",
    needs("taskset", "prlimit", "setpriv"),
    async () => {
      const file = write(
        "short.csv",
        reportsCsv(1.5, (t) => [...loners(t), ...crowd()], 1000),
      );
      const options = [
        "--profile",
        profile,
        "--record",
        path("flight"),
        "--stats",
        path("stats.json"),
      ];
      const unprivileged = process.getuid() === 0 ? ["setpriv", "--bounding-set=-sys_nice"] : [];
      const core = String(platform.lastAllowedCore());
      const wrap = (command) => [
        "taskset",
        "-c",
        core,
        "prlimit",
        "--rtprio=0",
        ...unprivileged,
        ...command,
      ];
      const { code, out, err } = await start(["run", "--in", file, ...options], { wrap }).ended;
      assert.equal(code, 0);
      assert.equal(err.match(/real-time priority was refused/g).length, 1);
      assert.ok(lastTracks(out)[0].t >= 1001.5 && lonerNumbers(lastTracks(out)));
      const { reports, threads } = JSON.parse(read("stats.json"));
      assert.equal(reports.read, 16 * 33);
      assert.deepEqual(threads, { pinned: true, priority: false });
      assert.equal((await decitrack(["track", path("flight")])).out, out);
    },
  );

  test("a terminal shows one status line, and Ctrl-C exits cleanly", needs("script"), async () => {
    const args = [
      "demo",
      "--no-view",
      "--profile",
      profile,
      "--targets",
      "5",
      "--stats",
      path("demo.json"),
    ];
    const run = start(args, { wrap: onTerminal });
    const line = /\r.\[K[1-9] tracks \| \d+ reports\/s \| cycle [\d.]+ of 100 ms \| \d+ miss/;
    await until(() => line.test(run.out));
    run.child.stdin.write("\x03");
    const { code, out } = await run.ended;
    assert.equal(code, 0);
    assert.doesNotMatch(out, /covXX|miss(es)?\r\n/);
    assert.ok(JSON.parse(read("demo.json")).cycles > 0);
  });

  test("a process that is stopped for two seconds skips those cycles, and keeps its tracks", async () => {
    const run = start(["run", "--in", long, "--profile", profile, "--stats", path("stop.json")]);
    const numbers = await until(() => lonerNumbers(lastTracks(run.out)));
    run.child.kill("SIGSTOP");
    await sleep(2100);
    const stoppedAt = lastTracks(run.out)[0].t;
    run.child.kill("SIGCONT");
    await until(() => lastTracks(run.out)[0].t > stoppedAt + 2.5);
    run.child.kill("SIGTERM");
    const { code, out } = await run.ended;
    const times = rowsOf(out).map(({ t }) => t);
    assert.equal(code, 0);
    assert.ok(
      times.some((t, row) => t - times[row - 1] > 1.5),
      "the cycles were not made up for",
    );
    assert.deepEqual(lonerNumbers(lastTracks(out)), numbers);
    const { skippedCycles, deadlineMisses, faults } = JSON.parse(read("stop.json"));
    assert.ok(skippedCycles >= 15 && deadlineMisses >= skippedCycles);
    assert.deepEqual(faults, { loopRestarts: 0, solverRestarts: 0, clockSteps: 0 });
  });

  test("a killed process resumes its tracks from the state file, and reuses no number", async () => {
    const args = ["run", "--profile", profile, "--state", path("state"), "--in"];
    const first = start([...args, long]);
    const numbers = await until(() => lonerNumbers(lastTracks(first.out)));
    const seenAt = lastTracks(first.out)[0].t;
    await until(() => readStateFile(path("state")).clock.time > seenAt);
    first.child.kill("SIGKILL");
    const highest = Math.max(...rowsOf((await first.ended).out).map(({ track }) => track));

    const oneMore = reportsCsv(600, (t) => [...loners(t), { x: -2000, y: 0 }]);
    const second = start([...args, write("more.csv", oneMore)]);
    const newcomer = await until(() => lastTracks(second.out).find(({ x }) => x < 0));
    second.child.kill("SIGINT");
    const { code, out, err } = await second.ended;
    assert.equal(code, 0);
    assert.match(err, /resuming its tracks/);
    assert.deepEqual(lonerNumbers(lastTracks(out)), numbers);
    assert.ok(newcomer.track > highest);
  });

  test("with a stalled consumer and a full disk, it tracks on and counts the drops", {
    skip: !existsSync("/dev/full"),
  }, async () => {
    const capacity = { tracks: 1024, reportsPerCycle: 1024 };
    const wide = write("wide.json", { ...PROFILE, outputHz: 20, capacity });
    const grid = Array.from({ length: 400 }, (_, k) => ({
      x: 200 * (k % 20),
      y: 10 * (k - (k % 20)),
    }));
    const options = ["--out-format", "ndjson", "--record", "/dev/full", "--metrics", "0"];
    const run = start(["run", "--in", "-", "--profile", wide, ...options], { isRead: false });
    const url = await metricsOf(run);
    await until(async () => (await get(`${url}/health`)).status === 200);
    feed(run, () => grid);
    await until(async () => (await metric(url, "dropped_outputs_total")) > 2);
    assert.ok((await metric(url, "unrecorded_cycles_total")) > 0);
    run.child.kill("SIGTERM");
    const { code, err } = await run.ended;
    assert.equal(code, 0);
    assert.match(err, /standard output: dropping output[\s\S]*\d+ outputs dropped/);
    assert.match(err, /recording stops here[\s\S]*\d+ cycles not recorded/);
  });

  test("own ship's GPS, a radar and a plotter may each have a port, with no profile", async (t) => {
    // What is wrong with a feed is said while its first report is still awaited.
    let isGarbled = true;
    const repeat = (body) => (socket) => {
      const sum = Buffer.from(body).reduce((a, b) => a ^ b);
      const sentence = `$${body}*${sum.toString(16).toUpperCase().padStart(2, "0")}\r\n`;
      const timer = setInterval(
        () => socket.write(isGarbled ? sentence.replace(",", ",1") : sentence),
        200,
      );
      socket.resume().on("close", () => clearInterval(timer));
    };
    let plotted = "";
    const gps = await serve(t, repeat("GPGLL,5000.000,N,00100.000,W,,A"));
    const radar = await serve(t, repeat("RATTM,07,2.00,90.0,T,0.0,0.0,T,,,N,,T,,,A"));
    const plotter = await serve(t, (socket) => socket.on("data", (text) => (plotted += text)));
    const run = start(["run", "--in", gps, radar, "--out", `${plotter}?format=nmea`]);
    await until(() => /checksum/.test(run.err));
    isGarbled = false;
    const [, range, bearing] = await until(() => /TTM,\d+,([\d.]+),([\d.]+),T/.exec(plotted));
    run.child.kill("SIGTERM");
    assert.equal((await run.ended).code, 0);
    assert.match(run.err, /using "marine"/);
    assert.ok(Math.abs(range - 2) < 0.02 && Math.abs(bearing - 90) < 0.5);
  });
});
