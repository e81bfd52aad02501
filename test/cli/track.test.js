import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { crowd, lonerNumbers, loners, until } from "../realtime/support.js";
import {
  decitrack,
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

const csv = reportsCsv(3);
const reports = write("reports.csv", csv);
const track = (args, input) => decitrack(["track", "--profile", profile, ...args], input);
const clean = await track([reports, "--links", path("links.csv"), "--stats", path("stats.json")]);

test("track writes tracks, links and counts", () => {
  assert.deepEqual([clean.code, clean.err], [0, ""]);
  const last = rowsOf(clean.out).filter(({ t }) => t === 3);
  for (const [index, { x, y }] of loners(3).entries()) {
    assert.ok(Math.hypot(last[index].x - x, last[index].y - y) < 10);
  }
  const numbers = lonerNumbers(last);
  const links = Array.from({ length: 93 }, (_, k) => ({ report: k + 1, track: numbers[k % 3] }));
  assert.deepEqual(
    rowsOf(read("links.csv")).sort((a, b) => a.report - b.report),
    links,
  );
  const { cycles, deadlineMisses, reports: counts } = JSON.parse(read("stats.json"));
  assert.deepEqual([cycles, deadlineMisses], [31, 0]);
  assert.deepEqual(counts, { read: 93, used: 93, rejected: 0, late: 0, shed: 0 });
});

test("NDJSON from a pipe gives the same tracks, and later reports change no earlier row", async () => {
  const early = rowsOf(csv).filter(({ t }) => t <= 2);
  await track(["-", "--out", path("out.ndjson")], early.map(JSON.stringify).join("\n"));
  const places = (rows) => rows.map(({ t, track, x, y }) => [t, track, x, y]);
  const found = read("out.ndjson").trim().split("\n").map(JSON.parse);
  assert.deepEqual(places(found), places(rowsOf(clean.out).filter(({ t }) => t <= 2)));
});

test("bad reports are named by line and counted, and harm no track", async () => {
  const bad = `${csv}3,NaN,0\n3,5,\n${"3,1e30,0\n".repeat(50)}`;
  const { code, out, err } = await track([write("bad.csv", bad)]);
  assert.deepEqual([code, out], [0, clean.out]);
  assert.match(err, /bad\.csv, line 95: x/);
  assert.match(err, /line 96: .*x and y/);
  assert.match(err, /47 more like this/);
  assert.match(err, /52 of 145 reports rejected/);
});

test("a gap of years costs no cycles, and no track number is used again", async () => {
  const later = reportsCsv(3, loners, 1_700_000_000).replace("t,x,y\n", "");
  const { out } = await track([write("gap.csv", csv + later), "--stats", path("gap.json")]);
  const after = rowsOf(out).filter(({ t }) => t === 1_700_000_003);
  assert.deepEqual(lonerNumbers(after).sort(), [4, 5, 6]);
  assert.ok(JSON.parse(read("gap.json")).cycles < 10_000);
});

test("a user's mistake exits 2 with its reason, and empties no file", {
  concurrency: 3,
}, async (t) => {
  const kept = write("kept.csv", "kept");
  const misspelt = write("misspelt.json", { sensors: { eye: { pd: 2 } } });
  const torn = write("torn.state", "DECITRACKSTA\x01\0\0\0abc");
  const flight = new URL("../samples/stored/version-1.flight", import.meta.url).pathname;
  const given = ["--profile", profile];
  const mistakes = [
    [/none\.csv: no such file/i, "track", path("none.csv"), "--out", kept],
    [/sensors\.eye\.pd: expected a number from/, "track", reports, "--profile", misspelt],
    [/no usable report: 1 rejected/, "track", write("empty.csv", "t,x,y\n0,1,\n"), ...given],
    [/would be overwritten/, "track", kept, "--out", kept],
    [/has its own profile/, "track", flight, ...given],
    [/replayed by "decitrack track"/, "run", "--in", flight, "--out", kept],
    [
      /torn or damaged; remove it/,
      "run",
      "--in",
      reports,
      ...given,
      "--state",
      torn,
      "--out",
      kept,
    ],
    [/--metrics: expected PORT/, "run", "--in", reports, "--metrics", "http"],
  ];
  const attempt = ([reason, ...args]) =>
    t.test(reason.source, async () => {
      const { code, err } = await decitrack(args);
      assert.match(err, reason);
      assert.doesNotMatch(err, /\n\s+at /);
      assert.equal(code, 2);
    });
  await Promise.all(mistakes.map(attempt));
  assert.equal(read("kept.csv"), "kept");
});

test("Ctrl-C ends a replay with its files complete, even on a silent pipe", async () => {
  const run = start(["track", "-", "--profile", profile, "--stats", path("cut.json")]);
  run.child.stdin.write(reportsCsv(20));
  await until(() => run.out.includes("\n2,"));
  run.child.kill("SIGINT");
  const { code, out, err } = await run.ended;
  assert.deepEqual([code, out.at(-1)], [1, "\n"]);
  assert.match(err, /interrupted/);
  assert.ok(JSON.parse(read("cut.json")).cycles > 20);
});

const long = write("long.csv", reportsCsv(30, crowd));

test("a reader that has had enough ends the replay quietly", async () => {
  const run = start(["track", long, "--profile", profile]);
  run.child.stdout.once("data", () => run.child.stdout.destroy());
  const { code, err } = await run.ended;
  assert.deepEqual([code, err], [0, ""]);
});

test("a full disk fails a replay", { skip: !existsSync("/dev/full") }, async () => {
  const { code, err } = await track([reports, "--out", "/dev/full"]);
  assert.equal(code, 1);
  assert.match(err, /^decitrack: .*no space left[^\n]*\n$/i);
});

test("a terminal shows a progress bar, which is erased at the end", needs("script"), async () => {
  const args = ["track", long, "--profile", profile, "--out", path("long.out.csv")];
  const { code, out } = await start(args, { wrap: onTerminal }).ended;
  assert.equal(code, 0);
  assert.match(out, /[█░]{10,} \d+% .* tracks/);
  assert.ok(out.slice(out.lastIndexOf("tracks")).includes("\x1b[2K"));
});
