import assert from "node:assert/strict";
import { test } from "node:test";
import { FaultInjector, hasBurstPassed } from "../../dist/lab/soak/troubles.js";
import { findings } from "../../dist/lab/soak/verdict.js";
import { Watch } from "../../dist/lab/soak/watch.js";
import { FAULTS } from "../../dist/realtime/threads.js";
import { PROFILE } from "../realtime/support.js";
import { liveStats } from "./stats.js";
import { decitrack, path, profile, read, reportsCsv, write } from "./support.js";

function failures(stats, watched = {}, allowances = {}) {
  const all = findings(
    liveStats(stats),
    { seconds: 600, tracksPerTarget: 1, falsePerTarget: 0, driftMb: 0, peakMb: 100, ...watched },
    { maxMb: 128, outputMs: 1000, excusedMisses: 0, hasBursts: false, ...allowances },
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
  const aged = (p99) => ({ dataAgeMs: { p50: 500, p99, p999: 9000, max: 9000 } });
  assert.deepEqual([failures(aged(1100)), failures(aged(8000))], [[], ["data age"]]);
  const untold = { tracksPerTarget: Number.NaN, falsePerTarget: Number.NaN };
  assert.deepEqual(failures({}, { ...untold, tracks: 3 }), []);
  assert.deepEqual(failures({}, { ...untold, tracks: 0 }), ["tracks shown"]);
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

test("a recording is looped, with its times running on", async () => {
  const reports = write("lap.csv", reportsCsv(2, undefined, 1000));
  const options = ["--in", reports, "--profile", profile, "--stats", path("laps.json")];
  const { code, out } = await decitrack(["soak", ...options, "--replay", "--seconds", "10"]);
  assert.match(out, /101 in 10 s[\s\S]*ok +tracks shown[\s\S]*\nPASS\n$/);
  assert.equal(code, 0);
  const { used, late, rejected } = JSON.parse(read("laps.json")).reports;
  assert.ok(used >= 300 && used <= 303 && late + rejected === 0);
});

test("what cannot be looped is refused", async () => {
  const strangers = write("strangers.csv", "t,sensor,x,y\n0,other,1,1\n1,other,1,1\n");
  for (const source of ["-", write("empty.csv", "t,x,y\n"), strangers]) {
    const { code } = await decitrack(["soak", "--in", source, "--profile", profile, "--replay"]);
    assert.equal(code, 2, source);
  }
});

test("sensors that see a corner of the area are soaked with targets that they can see", async () => {
  const eye = {
    ...PROFILE.sensors.eye,
    position: [40000, 0],
    coverage: { range: [0, 3000], azimuth: [0, 120] },
  };
  const corner = write("corner.json", {
    ...PROFILE,
    maxCoast: undefined,
    area: [-1e5, -1e5, 1e5, 1e5],
    sensors: { eye },
  });
  const { out } = await decitrack(["soak", "--profile", corner, "--targets", "24", "--replay"]);
  assert.match(out, /ok +tracks per target[\s\S]*\nPASS\n$/);
});

test("a slowed soak gives the verdict and the status of the process that it slows", async () => {
  const { code, out } = await soak("--slow", "1.5", "--replay", "--seconds", "1", "--max-mb", "1");
  assert.match(out, /FAIL +peak memory[\s\S]*\nFAIL\n$/);
  assert.equal(code, 1);
});
