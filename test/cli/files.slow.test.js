import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdirSync, readdirSync, truncateSync } from "node:fs";
import { createServer } from "node:net";
import { test } from "node:test";
import { Player } from "../../dist/realtime/stored/player.js";
import { openSink } from "../../dist/session/sinks.js";
import { track } from "../formats/support/tracks.js";
import { decitrack, needs, path, profile, read, reportsCsv, start, write } from "./support.js";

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
