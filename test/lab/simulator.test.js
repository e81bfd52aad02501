import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Encoder } from "../../dist/intake/encoder.js";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { Random } from "../../dist/lab/random.js";
import { Simulation, scaleProfile } from "../../dist/lab/simulator.js";

const rpa = parseProfile(
  JSON.parse(readFileSync(new URL("../../profiles/rpa.json", import.meta.url), "utf8")),
);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const deviation = (values) => Math.sqrt(mean(values.map((v) => v * v)) - mean(values) ** 2);
const near = (found, expected, within) =>
  assert.ok(Math.abs(found - expected) <= within, `${found} is not ${expected} ± ${within}`);

test("random numbers have the moments of their distributions", () => {
  const random = new Random(1);
  const cases = [
    [() => random.uniform(2, 4), 3, Math.sqrt(1 / 3)],
    [() => random.normal(1, 2), 1, 2],
    [() => random.exponential(2), 2, 2],
    [() => random.poisson(4), 4, 2],
  ];
  for (const [draw, centre, spread] of cases) {
    const values = Array.from({ length: 50000 }, draw);
    near(mean(values), centre, 0.04);
    near(deviation(values), spread, 0.04);
  }
});

test("reports depend on the seed, and not on the steps taken", () => {
  const options = { targets: 20, lifetime: 3 };
  const stepped = new Simulation(rpa, options);
  const reports = [0.013, 0.5, 0.77, 2.9, 5].flatMap((t) => {
    stepped.truth();
    return stepped.advance(t);
  });
  assert.deepEqual(reports, new Simulation(rpa, options).advance(5));
  assert.notDeepEqual(reports, new Simulation(rpa, { ...options, seed: 2 }).advance(5));
  assert.ok(
    reports.every(({ report }, k) => k === 0 || report.arrival >= reports[k - 1].report.arrival),
  );
});

test("the rpa profile gives the full load, and the tracker's edge takes every report", () => {
  const simulation = new Simulation(rpa);
  simulation.advance(1);
  const reports = simulation.advance(3).map(({ report }) => report);
  near(reports.length / 20, 1600, 60);
  const encoder = new Encoder(rpa, () => {});
  for (const report of reports) encoder.encode(report, 0);
  for (const field of ["class", "identity", "trackId", "count", "sensorVx", "rangeRate"]) {
    assert.ok(
      reports.some((report) => field in report),
      field,
    );
  }
});

test("targets keep to the area and the motion limits, and come and go", () => {
  const area = [0, 0, 2000, 1500];
  const simulation = new Simulation(parseProfile({ area, sensors: { a: { period: 1e4 } } }), {
    targets: 21,
  });
  const last = new Map();
  for (let t = 0; t < 3000; t += 0.5) {
    simulation.advance(t);
    const truth = simulation.truth();
    assert.equal(new Set(truth.map(({ id }) => id)).size, 21);
    for (const state of truth) {
      const { x, y, vx, vy } = state;
      assert.ok(x >= 0 && x <= 2000 && y >= 0 && y <= 1500);
      assert.ok(Math.hypot(vx, vy) <= 80 / 3.6);
      const before = last.get(state.id);
      last.set(state.id, state);
      if (before === undefined) continue;
      assert.ok(Math.hypot(vx - before.vx, vy - before.vy) <= 5 * 0.5);
      near(x - before.x, (vx + before.vx) / 4, 0.3);
      near(y - before.y, (vy + before.vy) / 4, 0.3);
    }
  }
  assert.ok(last.size > 42);
});

test("a sensor has the noise, detection rate, clutter and quirks that it is given", () => {
  const sigma = { range: 10, azimuth: 0.1, rangeRate: 2 };
  const profile = parseProfile({
    sensors: { r: { kind: "polar", pd: 0.7, clutterPerScan: 9, sigma } },
  });
  const quirks = {
    r: {
      bias: { range: 40 },
      orbit: { radius: 9000, speed: 150 },
      dropout: { every: 10, seconds: 2 },
    },
  };
  const simulation = new Simulation(profile, { targets: 100, quirks });
  const errors = [];
  let clutter = 0;
  for (let t = 0; t < 100; t++) {
    const reports = simulation.advance(t);
    assert.equal(reports.length === 0, t % 10 >= 8);
    const truth = new Map(simulation.truth().map((state) => [state.id, state]));
    clutter += reports.filter(({ origin }) => origin === undefined).length;
    for (const { report, origin } of reports.filter((report) => report.origin)) {
      const { x, y, vx, vy } = truth.get(origin);
      const rangeAfter = (dt) =>
        Math.hypot(
          x - report.sensorX + (vx - report.sensorVx) * dt,
          y - report.sensorY + (vy - report.sensorVy) * dt,
        );
      const azimuth = (Math.atan2(x - report.sensorX, y - report.sensorY) * 180) / Math.PI;
      errors.push({
        range: report.range - rangeAfter(0),
        azimuth: ((report.azimuth - azimuth + 540) % 360) - 180,
        rangeRate: report.rangeRate - (rangeAfter(1e-3) - rangeAfter(0)) / 1e-3,
      });
    }
  }
  near(errors.length / 8000, 0.7, 0.02);
  near(clutter / 80, 9, 1.2);
  for (const [key, expected] of Object.entries(sigma)) {
    const values = errors.map((error) => error[key]);
    near(mean(values), key === "range" ? 40 : 0, expected / 20);
    near(deviation(values), expected, expected / 20);
  }
});

test("a sensor sees only what it covers, and says when it saw nothing", () => {
  const sensors = {
    north: { kind: "bearing", sigma: { azimuth: 1e-6 }, coverage: { azimuth: [330, 30] } },
    blind: { coverage: { range: [0, 1] } },
  };
  const reports = new Simulation(parseProfile({ sensors })).advance(0).map(({ report }) => report);
  assert.deepEqual(reports.pop(), { t: 0, arrival: 0, sensor: "blind" });
  assert.ok(reports.length > 0 && reports.every(({ azimuth }) => azimuth > 330 || azimuth < 30));
});

test("a scaled profile keeps the density", () => {
  const scaled = scaleProfile(rpa, 4);
  assert.deepEqual(scaled.area, [-3e5, -3e5, 3e5, 3e5]);
  assert.equal(scaled.capacity.tracks, 2048);
  assert.equal(scaled.sensors.radar.sigma.azimuth, 0.025);
});
