import assert from "node:assert/strict";
import { createSocket } from "node:dgram";
import { test } from "node:test";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { Backlog } from "../../dist/session/backlog.js";
import { openFeeds, runLive } from "../../dist/session/live.js";

/** Sends one datagram as soon as the port is open, which is before the threads have started. */
async function runWithEarly(rows, profile) {
  const sender = createSocket("udp4");
  const csv = Array.from({ length: rows }, (_, row) => `${1000 * row},0\n`).join("");
  const onConnectionNote = (message) => {
    const port = Number(/listening on [\d.]+:(\d+)/.exec(message)[1]);
    sender.send(`x,y\n${csv}`, port, "127.0.0.1", () => sender.close());
  };
  const ending = new AbortController();
  const output = () => stats().reports.used > 0 && ending.abort();
  let stats;
  return runLive({
    profile: parseProfile({ outputHz: 10, ...profile }),
    feeds: (signal) => openFeeds(["udp://127.0.0.1:0"], { onConnectionNote }, signal),
    out: [],
    seconds: 10,
    priority: false,
    signal: ending.signal,
    note() {},
    observers: async () => [{ output }],
    onStart(runtime) {
      stats = () => runtime.stats();
    },
  });
}

test("reports that waited for the start are used, however short maxDelay is", async () => {
  const { reports } = await runWithEarly(5, { maxDelay: 0.01 });
  assert.deepEqual(reports, { read: 5, used: 5, rejected: 0, late: 0, shed: 0 });
});

test("those that the first cycle has no room for are counted as the start's", async () => {
  const { reports, start } = await runWithEarly(50, { capacity: { reportsPerCycle: 20 } });
  assert.deepEqual(reports, { read: 50, used: 5, rejected: 0, late: 0, shed: 45 });
  assert.equal(start.shed, 45);
});

test("named craft have the whole of a cycle's room", () => {
  const waiting = (report) => Array(80).fill({ type: "report", report, receivedMs: 1 });
  const backlog = new Backlog(100, 2);
  assert.equal(backlog.excessIn(waiting({ identity: "A" })), 0);
  assert.equal(backlog.excessIn(waiting({})), 55);
});

test("a pipe's report is excused for as far back as the launch", (t) => {
  t.mock.method(performance, "now", () => 4100);
  const backlog = new Backlog(100, 4000);
  const delays = [0.05, 3, 9].map((age) => backlog.delayOf(undefined, age));
  assert.deepEqual(delays, [0, 3, 4.1]);
  assert.equal(new Backlog(100, 2000).delayOf(undefined, 3), 0);
});
