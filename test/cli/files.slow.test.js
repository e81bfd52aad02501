import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdirSync, readdirSync, truncateSync } from "node:fs";
import { createServer } from "node:net";
import { test } from "node:test";
import { Player } from "../../dist/realtime/stored/player.js";
import { openSink } from "../../dist/session/sinks.js";
import { track } from "../formats/support/tracks.js";
import { until } from "../realtime/support.js";
import {
  decitrack,
  metricsOf,
  needs,
  path,
  profile,
  read,
  reportsCsv,
  start,
  write,
} from "./support.js";

const LIVE = { live: true, note() {} };
const reports = write("reports.csv", reportsCsv(2.5));
const RUN = ["run", "--profile", profile, "--no-priority"];
const contents = (folder) =>
  Object.fromEntries(readdirSync(path(folder)).map((name) => [name, read(`${folder}/${name}`)]));

async function send(sink, t) {
  sink.write(t, [track({ t })]);
  await sink.drained();
}

test("pieces are whole documents within the budget, and a user's file stays", async () => {
  mkdirSync(path("budget"));
  write("budget/a.0002.json", "mine");
  const sink = await openSink(path("budget/a.json"), { ...LIVE, keep: 0.01 });
  for (let t = 0; t < 150; t++) await send(sink, t);
  await sink.close();
  const { "a.0002.json": mine, ".a.json.pieces": ledger, ...pieces } = contents("budget");
  const names = Object.keys(pieces).sort();
  const times = names.flatMap((name) => JSON.parse(pieces[name]).map(({ t }) => t));
  assert.equal(mine, "mine");
  assert.deepEqual(
    times,
    times.map((_, k) => 150 - times.length + k),
  );
  assert.ok(Object.values(pieces).join("").length < 11_000);
  assert.equal(JSON.parse(ledger).removed.pieces, Number(names[0].split(".")[1]) - 3);
});

/** One run's worth of outputs, and what it said. */
async function writeLife(name, outputs) {
  const notes = [];
  const sink = await openSink(path(name), { ...LIVE, keep: 0.01, note: (say) => notes.push(say) });
  for (let t = 0; t < outputs; t++) await send(sink, t);
  await sink.close();
  return notes.join("\n");
}

test("--keep removes an earlier run's output, and never a file that it did not write", async () => {
  mkdirSync(path("found"));
  write("found/a.json", "mine");
  assert.match(await writeLife("found/a.json", 1), /kept as a.0001.json for good/);
  assert.match(await writeLife("found/a.json", 1), /now a.0002.json, until --keep needs the room/);
  const edited = read("found/a.json").replace('"t":0', '"t":7');
  write("found/a.json", edited);
  assert.match(await writeLife("found/a.json", 100), /kept as a.0003.json for good/);
  const left = contents("found");
  assert.deepEqual(
    [1, 2, 3].map((number) => left[`a.000${number}.json`]),
    ["mine", undefined, edited],
  );
});

test("restarts on a full disk hide no piece, and /health tells", needs("prlimit"), async () => {
  mkdirSync(path("crammed"));
  await writeLife("crammed/a.json", 2);
  const files = ["--out", path("crammed/a.json"), "--state", path("crammed/state")];
  const wrap = (command) => ["prlimit", "--fsize=0", ...command];
  const run = start([...RUN, "--in", "-", ...files, "--keep", "0.01", "--metrics", "0"], { wrap });
  const url = await metricsOf(run);
  const health = async () => (await fetch(`${url}/health`)).json();
  await until(async () => /saves of the state failed/.test((await health()).losses));
  run.child.kill("SIGKILL");
  await run.ended;
  await writeLife("crammed/a.json", 100);
  const pieces = Object.keys(contents("crammed")).filter((name) => /^a\.\d/.test(name));
  const { kept } = JSON.parse(read("crammed/.a.json.pieces"));
  assert.equal(pieces.length, kept.length);
  assert.ok(!pieces.includes("a.0001.json"));
});

test("a file in use is refused, and copytruncate leaves a header and no NULs", async () => {
  const sink = await openSink(path("held.json"), LIVE);
  await send(sink, 1);
  for (const live of [true, false]) {
    await assert.rejects(openSink(path("held.json"), { ...LIVE, live }), /is in use/);
  }
  truncateSync(path("held.json"));
  await send(sink, 2);
  await sink.close();
  assert.deepEqual(
    JSON.parse(read("held.json")).map(({ t }) => t),
    [2],
  );
});

test("a start that finds its port in use changes no file", async (t) => {
  const server = createServer().listen(0, "127.0.0.1");
  t.after(() => server.close());
  await once(server, "listening");
  mkdirSync(path("busy"));
  const files = ["out", "record", "stats"].flatMap((flag) => [
    `--${flag}`,
    write(`busy/${flag}`, flag),
  ]);
  const before = contents("busy");
  const source = `tcp-listen://127.0.0.1:${server.address().port}`;
  const { code } = await decitrack([
    ...RUN,
    "--in",
    source,
    ...files,
    "--state",
    path("busy/state"),
  ]);
  assert.deepEqual([code, contents("busy")], [2, before]);
});

test("a recording in pieces replays whole bit for bit, and each piece alone", async () => {
  const files = ["--out", "-", "--record", path("trip.flight"), "--rotate", "1"];
  const live = await decitrack([...RUN, "--in", reports, ...files]);
  assert.equal((await decitrack(["track", path("trip.flight")])).out, live.out);
  const pieces = readdirSync(path("")).filter((name) => /^trip\.\d/.test(name));
  assert.ok(pieces.length > 0);
  for (const name of pieces) {
    assert.equal([...new Player(path(name), LIVE).outputs()].at(-1).tracks.length, 3);
  }
  const before = read(pieces[0]);
  for (const flag of ["--out", "--links", "--stats", "--report"]) {
    const { code, err } = await decitrack(["track", path("trip.flight"), flag, path(pieces[0])]);
    assert.deepEqual([code, read(pieces[0])], [2, before]);
    assert.match(err, /is an input/);
  }
});

test("a disk that is full at the start stops no other output", needs("prlimit"), async () => {
  const files = ["--out", path("full.csv"), "-", "--record", path("full.flight"), "--seconds", "1"];
  const wrap = (command) => ["prlimit", "--fsize=0", ...command];
  const { code, out, err } = await start([...RUN, "--in", reports, ...files], { wrap }).ended;
  assert.equal(code, 0, err);
  assert.ok(out.split("\n").length > 3);
  assert.match(err, /outputs dropped/);
});

test("simulate replaces its own files, and a user's only when forced", async () => {
  const simulate = (...more) =>
    decitrack(["simulate", "--out", path("sim"), "--seconds", "0", ...more]);
  assert.deepEqual([(await simulate()).code, (await simulate()).code], [0, 0]);
  write("sim/reports.csv", "t,x,y\n");
  assert.deepEqual([(await simulate()).code, read("sim/reports.csv")], [2, "t,x,y\n"]);
  assert.equal((await simulate("--force")).code, 0);
});
