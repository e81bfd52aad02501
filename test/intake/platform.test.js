import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { Matrix } from "ml-matrix";
import { OwnShip } from "../../dist/formats/own-ship.js";
import { startTracker, Tracker } from "../../dist/index.js";
import { Encoder } from "../../dist/intake/encoder.js";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { lookAhead } from "../../dist/session/learning/look-ahead.js";
import { ScheduledReplay } from "../../dist/session/scheduled-replay.js";
import { History } from "../../dist/util/history.js";

const D = Math.PI / 180;
const near = (found, expected, tolerance) =>
  assert.ok(Math.abs(found - expected) <= tolerance, `${found} is not ${expected}`);
const nearAngle = (found, expected, tolerance) =>
  near(((found - expected + 900) % 360) - 180, 0, tolerance);

function seeded(seed) {
  let state = seed;
  return (low, high) => {
    state = (state * 48271) % 2147483647;
    return low + ((high - low) * state) / 2147483647;
  };
}

/** From forward, right and down to north, east and down. */
function matrixOf({ yaw = 0, pitch = 0, roll = 0 }) {
  const about = (angle, i, j) => {
    const [sin, cos] = [Math.sin(angle * D), Math.cos(angle * D)];
    return Matrix.eye(3).set(i, i, cos).set(j, j, cos).set(i, j, -sin).set(j, i, sin);
  };
  return about(yaw, 0, 1)
    .mmul(about(pitch, 2, 0))
    .mmul(about(roll, 1, 2));
}

const ned = ({ x, y, alt }) => Matrix.columnVector([y, x, -alt]);

/** The way from a mounted sensor to a target, in the sensor's frame. */
function wayTo(target, pose, mount) {
  const body = matrixOf(pose);
  const site = ned(pose).add(body.mmul(Matrix.columnVector(mount.offset ?? [0, 0, 0])));
  return body.mmul(matrixOf(mount)).transpose().mmul(ned(target).sub(site)).to1DArray();
}

function sightOf([ahead, right, down]) {
  const range = Math.hypot(ahead, right, down);
  return { range, azimuth: Math.atan2(right, ahead) / D, elevation: Math.asin(-down / range) / D };
}

const profileOf = (radar = {}, mount = {}) => ({
  sensors: {
    ins: { kind: "pose" },
    radar: { kind: "polar", ...radar, mount: { on: "ins", ...mount } },
  },
});

/** The level reports that come of some rows. */
function level(profile, rows) {
  const reports = [];
  const encoder = new Encoder(parseProfile(profile), () => {});
  encoder.platforms.onLevelled = (report) => reports.push(report);
  for (const row of rows) encoder.encode(row, 0);
  return reports;
}

const flight = (t) => ({
  x: 100 * Math.sin(0.1 * t),
  y: 15 * t,
  alt: 80 + 10 * Math.sin(0.3 * t),
  yaw: (350 + 12 * t) % 360,
  pitch: 8 * Math.sin(0.4 * t),
  roll: 20 * Math.sin(0.3 * t),
});

test("any pose and mount give back the target, as rotation matrices place it", () => {
  const random = seeded(1);
  const angles = () => ({ yaw: random(0, 360), pitch: random(-90, 90), roll: random(-180, 180) });
  const point = () => ({ x: random(-300, 300), y: random(-300, 300), alt: random(0, 300) });
  for (let round = 0; round < 100; round++) {
    const mount = { ...angles(), offset: [random(-5, 5), random(-5, 5), random(-5, 5)] };
    const [pose, target] = [{ ...point(), ...angles() }, point()];
    const way = wayTo(target, pose, mount);
    const rows = (seen) => [
      { t: 0, sensor: "ins", ...pose },
      { t: 0, sensor: "radar", ...seen },
    ];
    const [plot] = level(profileOf({}, mount), rows(sightOf(way)));
    const ground = plot.range * Math.cos(plot.elevation * D);
    near(plot.sensorX + ground * Math.sin(plot.azimuth * D), target.x, 1e-6);
    near(plot.sensorY + ground * Math.cos(plot.azimuth * D), target.y, 1e-6);
    near(plot.sensorAlt + plot.range * Math.sin(plot.elevation * D), target.alt, 1e-6);
    const seen = { x: way[1], y: way[0], alt: -way[2] };
    const [contact] = level(profileOf({ kind: "position" }, mount), rows(seen));
    near(contact.x, target.x, 1e-6);
    near(contact.y, target.y, 1e-6);
    near(contact.alt, target.alt, 0.06);
  }
});

test("poses from 1 Hz to 200 Hz, whole or in parts, leave a still target still", () => {
  const mount = { offset: [4, -3, 1], yaw: 30, pitch: -10, swings: true };
  const target = { x: 400, y: 300, alt: 400 };
  const sight = (t) => sightOf(wayTo(target, flight(t), mount));
  for (const [hz, degrees, speed] of [
    [1, 0.4, 0.5],
    [10, 0.02, 0.1],
    [200, 0.01, 0.1],
  ]) {
    for (const isSplit of [false, true]) {
      const rows = [];
      for (let k = 0; k <= 7 * hz; k++) {
        const [t, later] = [k / hz, (k + (isSplit ? 0.3 : 0)) / hz];
        const { x, y, alt, yaw } = flight(t);
        const { pitch, roll } = flight(later);
        rows.push({ t, sensor: "ins", x, y, alt, yaw }, { t: later, sensor: "ins", pitch, roll });
      }
      for (let k = 0; k < 20; k++) {
        const t = 1.013 + 0.23 * k;
        const rangeRate = (sight(t + 1e-4).range - sight(t - 1e-4).range) / 2e-4;
        rows.push({ t, sensor: "radar", ...sight(t), rangeRate });
      }
      const plots = level(
        profileOf({}, mount),
        rows.sort((a, b) => a.t - b.t),
      );
      assert.equal(plots.length, 20);
      for (const plot of plots) {
        const site = { x: plot.sensorX, y: plot.sensorY, alt: plot.sensorAlt };
        const { azimuth, elevation } = sightOf(wayTo(target, site, {}));
        nearAngle(plot.azimuth, azimuth, degrees);
        near(plot.elevation, elevation, degrees);
        const own = plot.sensorVx * Math.sin(azimuth * D) + plot.sensorVy * Math.cos(azimuth * D);
        near(plot.rangeRate + own * Math.cos(elevation * D), 0, speed);
        assert.ok((plot.arrival ?? plot.t) - plot.t <= (hz > 20 ? 0 : 1 / hz));
      }
    }
  }
});

test("a report waits for a slow pose, across north and the 180th meridian", () => {
  const [plot, empty] = level(profileOf(), [
    { t: 0, sensor: "ins", lat: 0, lon: 179.9999, yaw: 350 },
    { t: 0.75, sensor: "radar", range: 100, azimuth: 0 },
    { t: 0.8, sensor: "radar" },
    { t: 1, sensor: "ins", lat: 0, lon: -179.9999, yaw: 10 },
  ]);
  near(plot.azimuth, 5, 1e-9);
  near(plot.sensorLon, -179.99995, 1e-9);
  near(plot.sensorVx, 22.264, 1e-3);
  assert.deepEqual([plot.arrival, plot.elevation, plot.alt], [1, undefined, undefined]);
  assert.deepEqual([empty.t, empty.azimuth], [0.8, undefined]);
});

test("a mount must name a pose sensor", () => {
  assert.throws(() => parseProfile(profileOf({}, { on: "imu" })), /radar\.mount\.on: .*ins.*"imu"/);
  assert.throws(() => parseProfile(profileOf({ kind: "box" })), /cannot be mounted/);
});

test("a missing or stale pose is named, and every report is counted", () => {
  const tracker = new Tracker(profileOf());
  const plot = (t) => tracker.push({ t, sensor: "radar", range: 100, azimuth: 0 });
  plot(0);
  assert.throws(() => plot(3), /"ins" is missing/);
  tracker.push({ t: 4, sensor: "ins", x: 0, y: 0, yaw: 0 });
  plot(4);
  plot(5);
  assert.throws(() => tracker.push({ t: 5, sensor: "radar", range: -1, azimuth: 0 }), /range/);
  assert.throws(() => plot(7), /"ins" is stale: it has no place/);
  tracker.step(8);
  const { reports, sensors } = tracker.stats();
  assert.deepEqual(reports, { read: 7, used: 2, rejected: 5, late: 0, shed: 0 });
  assert.deepEqual([sensors.ins.reports, sensors.ins.lastHeard], [1, 4]);
});

const TARGETS = [0, 1, 2, 3, 4, 5].map((k) => (t) => ({
  x: 700 * Math.sin(k) + 5 * t,
  y: 300 + 700 * Math.cos(k) - 3 * t,
  alt: 100 + 20 * k,
}));

/** Poses at 4 Hz, so that most plots wait, and a radar that is turned by `yaw`. */
function recording(seconds, mount = {}) {
  const random = seeded(7);
  const rows = [];
  for (let k = 0; k <= 4 * seconds; k++) rows.push({ t: k / 4, sensor: "ins", ...flight(k / 4) });
  for (let t = 0.125; t < seconds; t += 0.5) {
    for (const at of TARGETS) {
      const seen = sightOf(wayTo(at(t), flight(t), mount));
      seen.range += random(-3, 3);
      seen.azimuth += random(-0.3, 0.3);
      rows.push({ t, sensor: "radar", ...seen });
    }
  }
  return rows.sort((a, b) => a.t - b.t);
}

const eventsOf = (rows) => rows.map((report, serial) => ({ type: "report", report, serial }));
const RADAR = { period: 0.5, sigma: { range: 2, azimuth: 0.2, elevation: 0.2 } };

test("a replay gives the library's tracks, and rejects what still waits at the end", () => {
  const profile = { ...profileOf(RADAR), learn: false };
  const rows = [...recording(10), { t: 10.5, sensor: "radar" }];
  const notes = [];
  const replay = new ScheduledReplay(parseProfile(profile), { note: (note) => notes.push(note) });
  const { tracks } = [...replay.feed(eventsOf(rows)), ...replay.finish()].find(({ t }) => t === 10);
  const tracker = new Tracker(profile);
  for (let tick = 0, next = 0; tick <= 100; tick++) {
    while (rows[next].t <= tick / 10) tracker.push(rows[next++]);
    tracker.step(tick / 10);
  }
  assert.equal(tracks.length, TARGETS.length);
  for (const [k, { x }] of tracker.tracks().entries()) near(x, tracks[k].x, 0.01);
  const { read, rejected } = replay.stats().reports;
  assert.deepEqual([read, rejected], [rows.length, 1]);
  assert.match(notes.join(), /"ins" is stale/);
});

test("a mounted sensor is learnt from its reports as levelled", async () => {
  const notes = [];
  const events = eventsOf(recording(40));
  const { profile } = await lookAhead(events, parseProfile(profileOf()), (n) => notes.push(n));
  const { period, sigma, position } = profile.sensors.radar;
  near(period, 0.5, 0.01);
  near(sigma.azimuth, 0.17, 0.1);
  assert.deepEqual([position, notes], [undefined, []]);
});

function biasOf(mount) {
  const profile = { ...profileOf(RADAR), learn: false };
  profile.sensors.beacon = {
    kind: "position",
    sigma: { position: 2, altitude: 2 },
    clutterPerScan: 0,
  };
  const tracker = new Tracker(profile);
  for (const row of recording(90, mount)) {
    const { t } = row;
    tracker.push(row);
    if (row.sensor !== "ins") continue;
    for (const [identity, at] of t % 1 === 0 ? TARGETS.entries() : [])
      tracker.push({ t, sensor: "beacon", identity, ...at(t) });
    tracker.step(t);
  }
  return tracker.stats().sensors.radar.bias;
}

for (const mount of [
  { yaw: 0.6 },
  { pitch: -0.7 },
  { roll: 0.8 },
  { yaw: -0.5, pitch: 0.6, roll: -0.7 },
]) {
  test(`a mount that is off by ${JSON.stringify(mount)} is learnt, and no other angle is`, () => {
    const { azimuth, pitch, roll } = biasOf(mount);
    for (const [angle, found] of Object.entries({ yaw: azimuth, pitch, roll }))
      near(found, -(mount[angle] ?? 0), 0.15);
  });
}

test("a live tracker uses a held report, and counts one whose pose never comes", async () => {
  const tracker = await startTracker(profileOf(), { priority: false });
  const warnings = [];
  tracker.on("warning", (message) => warnings.push(message));
  const t = Date.now() / 1000 - 1;
  const pose = { sensor: "ins", x: 0, y: 0, yaw: 0 };
  const plot = { sensor: "radar", range: 100, azimuth: 0 };
  for (const [k, row] of [pose, plot, pose, plot].entries()) tracker.push({ ...row, t: t + k / 5 });
  await tracker.stop();
  assert.deepEqual(tracker.stats().reports, { read: 4, used: 3, rejected: 1, late: 0, shed: 0 });
  assert.match(warnings.join(), /"ins" is stale/);
});

test("a history is bounded, and outlasts a clock that is set back", () => {
  const history = new History(10);
  for (const start of [1000, 0]) {
    for (let t = start; t < start + 100; t++) {
      history.add(t, t);
      assert.equal(history.latest(t, 0).value, t);
      if (t > start) assert.equal(history.around(t - 0.5)[0].value, t - 1);
    }
    assert.equal(history.latest(start + 50, 0), undefined);
  }
});

test("own ship is interpolated as any platform is", () => {
  const ship = new OwnShip();
  ship.setFix(10, { lat: 0, lon: 179.9999 });
  ship.setFix(12, { lat: 0, lon: -179.9999 });
  ship.setHeading(10, 358, true);
  ship.setHeading(12, 6, true);
  near(ship.fix(11.5).lon, -179.99995, 1e-9);
  near(ship.heading(11), 2, 1e-9);
  assert.deepEqual([ship.heading(17), ship.heading(18)], [6, undefined]);
});

test("the how-to's example prints what it says", (context) => {
  const page = new URL("../../docs/how-to/radar-and-inertial-unit.md", import.meta.url);
  const blocks = readFileSync(page, "utf8").matchAll(/```\w+\n(.*?)```/gs);
  const [profile, script, output] = [...blocks].map(([, text]) => text);
  const cwd = mkdtempSync(join(tmpdir(), "platform-"));
  context.after(() => rmSync(cwd, { recursive: true }));
  const library = new URL("../../dist/index.js", import.meta.url);
  writeFileSync(join(cwd, "profile.json"), profile);
  writeFileSync(join(cwd, "fly.mjs"), script.replace('"decitrack"', `"${library}"`));
  assert.equal(execFileSync(process.execPath, ["fly.mjs"], { cwd, encoding: "utf8" }), output);
});
