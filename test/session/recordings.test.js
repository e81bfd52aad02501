import assert from "node:assert/strict";
import { dirname } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { sorted } from "../../dist/session/order/sort.js";
import { ProblemLog } from "../../dist/session/problem-log.js";
import { Recent } from "../../dist/util/recent.js";
import { ais, position, tagBlock } from "../formats/support/nmea.js";
import {
  assertMatches,
  decitrack,
  Found,
  file,
  isRefusal,
  read,
} from "../formats/support/reading.js";
import { T0 } from "../formats/support/tracks.js";

const table = (times) => `t,x,y\n${times.map((t) => `${t},${t % 997},0\n`).join("")}`;
const timesOf = ({ reports }) => reports.map(({ t }) => t);
const count = (length) => Array.from({ length }, (_, index) => index);

test("files of different formats merge by time, and keep their row numbers", async () => {
  const [fix] = ais(position({ mmsi: 1, lat: 50, lon: 1 }));
  const found = await read([
    file("a", table([T0 + 1, T0 + 4])),
    file("b", gzipSync(`{"t":${T0 + 3},"x":1,"y":2}\n{"t":${T0},"x":1,"y":2}\n`)),
    file("c", tagBlock(`c:${T0 + 2}`) + fix),
  ]);
  assert.deepEqual(
    timesOf(found),
    count(5).map((n) => T0 + n),
  );
  assert.deepEqual(found.serials, [4, 1, 5, 3, 2]);
});

test("rows sorted by craft come out sorted by time", async () => {
  const flight = count(4000).map((n) => 10 * n);
  const rows = [0, 1, 2].flatMap((craft) => flight.map((t) => t + craft));
  const found = await read([file("a.csv", table(rows))]);
  assert.deepEqual(
    timesOf(found),
    rows.toSorted((a, b) => a - b),
  );
});

test("sorting is stable, in memory and through a temporary file", async () => {
  const batches = fc.array(fc.array(fc.nat(20)), { maxLength: 8 });
  const property = fc.asyncProperty(batches, fc.constantFrom(4, 1000), async (times, run) => {
    let serial = 0;
    const event = (t) => ({ type: "report", report: { t }, serial: ++serial });
    const events = times.map((batch) => batch.map(event));
    const wanted = events.flat().sort((a, b) => a.report.t - b.report.t);
    const found = await new Found().gather(sorted(events, 20, run));
    assert.deepEqual(
      found.serials,
      wanted.map((each) => each.serial),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a wild time is rejected, and a long pause is not", async () => {
  const found = await read([file("a.csv", table([1, 2, 9e8, 3, 4, 90000, 90001]))]);
  assert.deepEqual(timesOf(found), [1, 2, 3, 4, 90000, 90001]);
  assertMatches(found.problems, [/^4: the time 900000000 is far from/]);
});

test("gzip that is cut short gives what it has, and says so", async () => {
  const packed = gzipSync(table(count(20000)));
  const found = await read([file("a.gz", packed.subarray(0, packed.length / 2))]);
  assert.ok(found.reports.length > 5000);
  assert.deepEqual(timesOf(found), count(found.reports.length));
  assertMatches(found.problems, [/damaged or cut short/]);
});

test("what is no file is refused by name", async () => {
  const missing = file("missing.csv");
  await assert.rejects(read([missing]), isRefusal(/missing.csv: no such file/));
  await assert.rejects(read([dirname(missing)]), isRefusal(/a folder/));
  await assert.rejects(read([file("a", Buffer.alloc(99))]), isRefusal(/not in a known format/));
});

test("repeated problems are summarised", () => {
  const printed = [];
  const log = new ProblemLog((message) => printed.push(message));
  for (const index of count(10))
    log.add(`x: found "${index}"`, { source: "a", unit: "line", index });
  log.add("\x1b[2J");
  log.summarise();
  assertMatches(printed, [
    /line 0/,
    /line 1/,
    /line 2/,
    /^\ufffd\[2J$/,
    /^7 more like this: a, line 9/,
  ]);
});

test("memory of craft is bounded, and keeps the latest", () => {
  const recent = new Recent(10);
  for (const key of count(100)) recent.set(key, true);
  const kept = count(100).filter((key) => recent.get(key));
  assert.ok(kept.length <= 20);
  assert.deepEqual(kept.slice(-10), count(100).slice(-10));
});

test("bad rows on a pipe are named and counted, and change no track", () => {
  const track = (text) => decitrack(["track", "-", "--profile", file("p.json", "{}")], text);
  const clean = table(count(20));
  const bad = ["9,NaN,0", "9,1,", "9,1e30,0", "7e8,9,0"];
  const [wanted, found] = [clean, clean.replace("10,10,0", `${bad.join("\n")}\n$&`)].map(track);
  assert.ok(wanted.stdout.split("\n").length > 10);
  assert.deepEqual([found.status, found.stdout], [0, wanted.stdout]);
  for (const line of [12, 13, 14, 15]) assert.match(found.stderr, new RegExp(`line ${line}: `));
  assert.match(found.stderr, /4 of 24 reports rejected/);
});

test("a file with no usable row exits 2 with the reason", () => {
  const { status, stderr } = decitrack(["track", file("a.csv", "t,lat,lon\n1,95,0\n")]);
  assert.equal(status, 2);
  assert.match(stderr, /no usable report.*line 2: lat/);
  assert.doesNotMatch(stderr, /\n +at /);
});
