import assert from "node:assert/strict";
import { test } from "node:test";
import { crowd } from "../realtime/support.js";
import { decitrack, path, profile, read, reportsCsv, write } from "./support.js";

const reports = write("crowd.csv", reportsCsv(1, crowd));

/** Runs a command, and returns its statistics and the spans of its trace by name. */
async function profiled(...args) {
  const files = ["--stats", path("stats.json"), "--trace", path("trace.json")];
  assert.equal((await decitrack([...args, ...files])).code, 0);
  const events = JSON.parse(read("trace.json")).filter(({ ph }) => ph === "X");
  const spans = (wanted) => events.filter(({ name }) => name === wanted);
  return { stats: JSON.parse(read("stats.json")), spans };
}

test("a replay's trace has every cycle, with its stages within it, and its hand-offs", async () => {
  const { stats, spans } = await profiled("track", reports, "--profile", profile);
  assert.equal(spans("cycle").length, stats.cycles);
  for (const [index, cycle] of spans("cycle").entries()) {
    for (const stage of Object.keys(stats.stageMs)) {
      const { ts, dur } = spans(stage)[index];
      assert.ok(ts >= cycle.ts && ts + dur <= cycle.ts + cycle.dur, stage);
    }
  }
  const longest = Math.max(...spans("cycle").map(({ dur }) => dur));
  assert.equal(stats.worstCycle.ms, longest / 1000);
  assert.ok(spans("hand-off").length > 0);
});

test("a flight recording keeps the times that its cycles took", async () => {
  const flight = path("flight");
  const live = await profiled("run", "--in", reports, "--profile", profile, "--record", flight);
  const again = await profiled("track", flight);
  for (const key of ["cycleMs", "stageMs", "worstCycle"])
    assert.deepEqual(again.stats[key], live.stats[key]);
  const durations = ({ spans }) =>
    ["cycle", "gate", "hand-off"].map((name) => spans(name).map(({ dur }) => dur));
  assert.deepEqual(durations(again), durations(live));
});
