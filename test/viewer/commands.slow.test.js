import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { titleOf } from "../../dist/cli/view-options.js";
import { openFeeds, runLive } from "../../dist/session/live.js";
import { showSession } from "../../dist/viewer/live.js";
import { servePage } from "../../dist/viewer/server.js";
import { contentsOf, decitrack, scratchFolder, start } from "./support.js";

const folder = scratchFolder();
const file = (name) => join(folder, name);
const tableOf = ({ tables }, title) => tables.find((table) => table.title.startsWith(title));

test("a report's scores are those that score gives, and its tracks those written", async () => {
  await decitrack("simulate", "--out", folder, "--seconds", "8", "--targets", "10");
  const { status, stderr } = await decitrack(
    ...["track", file("reports.csv"), "--profile", file("profile.json"), "--out", file("t.csv")],
    ...["--truth", file("truth.csv"), "--report", file("report.html"), "--cutoff", "80"],
  );
  assert.equal(status, 0, stderr);
  const scored = await decitrack("score", file("truth.csv"), file("t.csv"), "--cutoff", "80");
  const expected = JSON.parse(scored.stdout);
  const report = contentsOf(readFileSync(file("report.html"), "utf8"));
  const found = Object.fromEntries(tableOf(report, "Scores").rows);
  assert.ok(expected.matched > 20);
  assert.deepEqual([found.Matched, found.IDF1], [expected.matched, expected.idf1]);
  assert.ok(Math.abs(found["GOSPA per target (m)"] - expected.gospaPerTarget) < 0.01);
  const written = readFileSync(file("t.csv"), "utf8").trim().split("\n").length - 1;
  assert.equal(report.frames.flatMap(({ tracks }) => tracks.rows).length, written);
  assert.equal(report.frames[4].truth.length, 2 * 10);
});

test("a soak's report has its verdict, its scores and every cycle's time", async () => {
  const args = ["--replay", "--seconds", "5", "--targets", "5", "--report", "-"];
  const { stdout, stderr } = await decitrack("soak", ...args);
  const report = contentsOf(stdout);
  assert.equal(tableOf(report, "Verdict").title, `Verdict: ${/PASS|FAIL$/m.exec(stderr)}`);
  assert.ok(Object.fromEntries(tableOf(report, "Scores").rows).Matched > 10);
  const timed = report.histograms[0].bins.reduce((sum, { count }) => sum + count, 0);
  assert.equal(timed, Object.fromEntries(tableOf(report, "Run").rows).Cycles);
});

test("the demo serves its page on loopback unasked, with the truth", async (t) => {
  const demo = start(["demo", "--targets", "5", "--no-priority"]);
  t.after(demo.stop);
  const address = await demo.address;
  assert.match(address, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  let update = { edition: "" };
  while (!update.picture?.frame.truth) {
    update = await (await fetch(`${address}update?after=${update.edition}`)).json();
  }
  assert.equal(update.picture.frame.truth.length, 2 * 5);
  assert.equal(update.picture.frame.budget.deadlineMs, 100);
});

test("the page is told that a replay has ended, and not that a live feed has", async (t) => {
  const input = file("brief.csv");
  writeFileSync(input, "t,x,y\n0,0,0\n");
  const feeds = {
    file: (signal) => openFeeds([input], {}, signal),
    both: (signal) => [
      ...feeds.file(signal),
      { name: "pipe", paced: false, input: (async function* () {})() },
    ],
  };
  const ended = [];
  for (const name of Object.keys(feeds)) {
    const server = await servePage({ address: { host: "127.0.0.1", port: 0 } });
    const page = showSession({ ...server, end: async () => ended.push(name) }, { title: "" });
    const options = { out: [], priority: false, signal: t.signal, note() {} };
    await runLive({ ...options, feeds: feeds[name], observers: async () => [page] });
  }
  assert.deepEqual(ended, ["file"]);
});

test("a wrong call is refused before any work, and no input is overwritten", async () => {
  const input = file("few.csv");
  writeFileSync(input, "t,x,y\n0,0,0\n");
  const cases = [
    [["track", input, "--report", input], /is an input/],
    [["study", "rpa", "--report", file("no/such.html")], /such\.html: cannot be written/],
    [["demo", "harbour", "--targets", "5"], /leave out --profile and --targets/],
    [["demo", "--view", "bridge"], /--view: expected PORT or HOST:PORT/],
    [["demo", "--no-view", "--tiles", "map.png"], /\{z\}\/\{x\}\/\{y\}/],
  ];
  for (const [args, message] of cases) {
    const { status, stderr } = await decitrack(...args);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
  assert.equal(readFileSync(input, "utf8"), "t,x,y\n0,0,0\n");
});

test("a run's title gives away no folder and no login", () => {
  const sources = ["/home/me/ais.log", "mqtt://me:p@ss@broker/ais?key=k.pem", "-"];
  assert.equal(titleOf(sources), "ais.log, mqtt://broker/ais, standard input");
});
