import assert from "node:assert/strict";
import { test } from "node:test";
import { FaultInjector, hasBurstPassed } from "../../dist/lab/soak/troubles.js";
import { findings } from "../../dist/lab/soak/verdict.js";
import { Watch } from "../../dist/lab/soak/watch.js";
import { FAULTS } from "../../dist/realtime/threads.js";
import { liveStats } from "./stats.js";
import { decitrack, profile } from "./support.js";

function failures(stats, watched = {}, allowances = {}) {
  const all = findings(
    liveStats(stats),
    { seconds: 600, tracksPerTarget: 1, falsePerTarget: 0, driftMb: 0, peakMb: 100, ...watched },
    { maxMb: 128, excusedMisses: 0, hasBursts: false, ...allowances },
  );
  return all.filter(({ holds }) => holds === false).map(({ name }) => name);
}

test("each shortfall fails the verdict by its own name", () => {
  const shed = { reports: { read: 9, used: 8, shed: 1, late: 0, rejected: 0 } };
  assert.deepEqual(failures({}), []);
  assert.deepEqual(failures({ deadlineMisses: 1 }), ["deadline misses"]);
  const start = { deadlineMisses: 2, shed: 0 };
  assert.deepEqual(failures({ deadlineMisses: 2, start }), []);
  assert.deepEqual(failures({ deadlineMisses: 3, start }), ["deadline misses"]);
  assert.deepEqual(failures({ dropped: { outputs: 1 } }), ["outputs dropped"]);
  assert.deepEqual(failures({ loopHeap: { majorCollections: 1 } }), [
    "major collections on the loop",
  ]);
  assert.deepEqual(failures(shed), ["reports"]);
  assert.deepEqual(failures(shed, {}, { hasBursts: true }), []);
  assert.deepEqual(failures({}, { tracksPerTarget: 0.5 }), ["tracks per target"]);
  assert.deepEqual(failures({}, { falsePerTarget: 0.34 }), ["false tracks per target"]);
  assert.deepEqual(failures({}, { peakMb: 129 }), ["peak memory"]);
  assert.deepEqual(failures({}, { driftMb: 6 }), ["memory drift"]);
  assert.deepEqual(failures({}, { driftMb: 6, seconds: 30 }), []);
});

test("a leak shows as drift, however long the run", (t) => {
  let bytes = 0;
  t.mock.method(process.memoryUsage, "rss", () => bytes);
  const watch = new Watch();
  for (let second = 0; second < 20_000; second++) {
    bytes = second * 1024;
    watch.output(second, [{}], [{}, {}]);
  }
  const { driftMb, tracksPerTarget } = watch.result();
  assert.ok(Math.abs(driftMb - 10_000 / 1024) < 0.3);
  assert.equal(tracksPerTarget, 0.5);
});

test("a burst's false tracks count only if they outlast it", () => {
  const falseAfter = (lastingSeconds) => {
    const watch = new Watch(hasBurstPassed);
    for (let t = 0; t < 80; t++) {
      const count = t >= 10 && (t - 10) % 20 < lastingSeconds ? 3 : 2;
      watch.output(t, Array(count), Array(2));
    }
    return watch.result().falsePerTarget;
  };
  assert.deepEqual([falseAfter(8), falseAfter(20)], [0, 0.5]);
});

test("every fault is injected, and only the misses of a loop's restart are excused", (t) => {
  t.mock.timers.enable({ apis: ["setInterval", "setTimeout"] });
  const injected = [];
  let deadlineMisses = 0;
  const inject = (fault) => {
    injected.push(fault);
    deadlineMisses += fault.startsWith("loop") ? 20 : 1;
  };
  const injector = new FaultInjector();
  injector.begin({ threads: { inject }, stats: () => ({ deadlineMisses }) });
  for (let second = 0; second < 55; second++) t.mock.timers.tick(1000);
  injector.close();
  assert.deepEqual(injected, FAULTS);
  assert.deepEqual([deadlineMisses, injector.excusedOf(deadlineMisses)], [43, 40]);
});

const soak = (...options) =>
  decitrack(["soak", "--profile", profile, "--targets", "10", ...options]);

test("a soak in replay sheds its bursts, and passes", async () => {
  const { code, out } = await soak("--replay", "--bursts", "--seconds", "30", "--max-mb", "1000");
  assert.match(out, /301 in 30 s, [1-9]\d* degraded[\s\S]* [1-9]\d* shed[\s\S]*\nPASS\n$/);
  assert.equal(code, 0);
});

test("a live soak gives its figures, and a failed one exits 1", async () => {
  const { code, out } = await soak("--seconds", "1", "--hogs", "1", "--max-mb", "1");
  for (const name of ["cycle time", "data age"]) {
    assert.match(out, new RegExp(`${name} +p50 [\\d.]+, p99 [\\d.]+, p99\\.9 [\\d.]+, worst`));
  }
  assert.match(out, /collections on the loop[\s\S]*FAIL +peak memory[\s\S]*\nFAIL\n$/);
  assert.equal(code, 1);
});
