import assert from "node:assert/strict";
import { test } from "node:test";
import { Encoder } from "../../dist/intake/encoder.js";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { gaugesLength, SensorGauge } from "../../dist/model/gauges.js";
import { Horizons } from "../../dist/realtime/horizons.js";
import { lossesOf } from "../../dist/realtime/losses.js";
import { IDLE_CYCLES, Quota } from "../../dist/realtime/quota.js";
import { Rig, range } from "../tracker/support.js";

const BUDGET_US = 100_000;
const SPACING = 400;
const field = range(1600).map((k) => ({
  sensor: "radar",
  x: SPACING * ((k % 40) - 19.5),
  y: SPACING * (Math.floor(k / 40) - 19.5),
}));
const rangeOf = ({ x, y }) => Math.hypot(x, y);

/** A board on which each report that is taken, and each track, costs so many microseconds. */
class Board {
  rig = new Rig({
    area: [-9000, -9000, 9000, 9000],
    capacity: { tracks: 2048, reportsPerCycle: 4096 },
    sensors: { radar: { clutterPerScan: 1 }, ais: { clutterPerScan: 0 } },
  });
  quota = new Quota(BUDGET_US, 4096);
  misses = 0;
  #t = 0;

  run(cycles, costUs, scan = () => field) {
    const { rig, quota } = this;
    let tracks;
    for (let cycle = 0; cycle < cycles; cycle++, this.#t++) {
      Object.assign(rig.cycle, { quota: quota.reports, isQuotaFirm: quota.isFirm });
      tracks = rig.run(this.#t, this.#t, scan);
      const { cycleCount, isOverQuota } = rig.tables.scan;
      const workUs = costUs * (cycleCount + rig.stats().tracks.held);
      if (workUs > BUDGET_US) this.misses++;
      quota.observe(workUs, cycleCount, workUs > 0.8 * BUDGET_US, isOverQuota);
    }
    return tracks;
  }
}

function assertNearest(tracks, least) {
  const ranges = field.map(rangeOf).sort((a, b) => a - b);
  assert.ok(tracks.length >= least, `${tracks.length} are held`);
  assert.ok(tracks.every(({ status }) => status === "confirmed"));
  assert.ok(Math.max(...tracks.map(rangeOf)) < ranges[tracks.length] + SPACING / 4);
}

test("a board with time for a third of the targets holds the nearest, after one slow cycle", () => {
  const board = new Board();
  const tracks = board.run(15, 50);
  assertNearest(tracks, 490);
  assert.deepEqual([board.misses, board.rig.shown.size], [1, tracks.length]);
});

test("one that slows down gives up its far tracks, says so, and takes them up again later", () => {
  const board = new Board();
  const numbers = new Map(board.run(6, 5).map((track) => [track.track, rangeOf(track)]));
  const tracks = board.run(12, 50);
  assertNearest(tracks, 490);
  assert.ok(board.misses <= 6 && tracks.every(({ track }) => numbers.has(track)));
  const stats = board.rig.stats();
  assert.equal(stats.overload.tracks, 1600 - tracks.length);
  const messages = lossesOf(stats, board.rig.profile).map(({ message }) => message);
  assert.deepEqual(
    messages.map((message) => /no time for them/.test(message)),
    [true, true],
  );
  assert.equal(board.run(10, 5).length, 1600);
});

test("two cycles that another program holds up cost no track and no report of one", () => {
  const board = new Board();
  board.run(6, 5);
  board.run(2, 200);
  assert.equal(board.run(2, 5).length, 1600);
  assert.deepEqual([board.rig.shown.size, board.rig.stats().reports.shed], [1600, 0]);
});

test("in overload, a newcomer near own ship and a quiet sensor's far target are still tracked", () => {
  const board = new Board();
  board.run(15, 50);
  const more = [
    { sensor: "radar", x: 0, y: 0 },
    { sensor: "ais", identity: "FAR", x: 0, y: 8800 },
  ];
  const tracks = board.run(6, 50, () => [...field, ...more]);
  assert.ok(tracks.some((track) => rangeOf(track) < 50));
  assert.ok(tracks.some(({ identity }) => identity === "FAR"));
});

test("clutter round own ship that there is no time for costs no far track", () => {
  const board = new Board();
  const far = field.slice(0, 20);
  const before = board.run(6, 50, () => far).map(({ track }) => track);
  const rain = () =>
    range(3000).map(() => ({ sensor: "radar", ...board.rig.near({ x: 0, y: 0 }, 1500) }));
  const tracks = board.run(8, 200, () => [...rain(), ...far]);
  assert.deepEqual(
    tracks.filter(({ y }) => y < -7500).map(({ track }) => track),
    before,
  );
});

test("a quota that holds nothing back is lifted", () => {
  const quota = new Quota(BUDGET_US, 4096);
  quota.observe(200_000, 2000, true, false);
  assert.equal(quota.reports, 550);
  for (let cycle = 0; cycle < IDLE_CYCLES; cycle++) quota.observe(1000, 1, false, false);
  assert.equal(quota.reports, 4096);
});

test("reports past a horizon are turned away before the loop, until it has time for them", () => {
  const horizons = new Horizons(2);
  const sensors = { radar: { kind: "polar", position: [0, 5000] }, eye: {} };
  let isExcluded;
  const encoder = new Encoder(parseProfile({ sensors }), (record) => {
    isExcluded = horizons.excludes(record);
  });
  const excludes = (report) => encoder.encode({ t: 0, ...report }, 1) && isExcluded;
  const plot = (metres) => ({ sensor: "radar", range: metres, azimuth: 90 });
  const gauges = new Float64Array(gaugesLength(2));
  encoder.placeOwnShip([0, 5000]);
  gauges[gaugesLength(0) + SensorGauge.Horizon] = 1000;
  horizons.follow(gauges, 1);
  const others = [{ sensor: "radar" }, { sensor: "eye", x: 9000, y: 0 }];
  assert.deepEqual([plot(950), plot(1050), ...others].map(excludes), [false, true, false, false]);
  horizons.follow(gauges.fill(0), 1);
  assert.equal(excludes(plot(1050)), true);
  horizons.follow(gauges, 10);
  assert.deepEqual([plot(1050), plot(9000)].map(excludes), [false, true]);
  for (let cycle = 0; cycle <= IDLE_CYCLES; cycle++) horizons.follow(gauges, 10);
  assert.deepEqual([excludes(plot(9000)), horizons.nearest], [false, undefined]);
});

test("over a quota, every cloud keeps enough of its points to be tracked", () => {
  const lidar = {
    period: 0.1,
    points: 60,
    extent: 0.7,
    clutterPerScan: 1,
    sigma: { position: 0.03 },
  };
  const motion = { maxSpeed: 3, maxAcceleration: 3 };
  const rig = new Rig({ area: [-40, -40, 40, 40], motion, sensors: { lidar } });
  const scan = (t) => range(600).map((k) => rig.near({ x: 6 * (k % 10) - 27, y: 15 + t }, 0.15));
  const numbers = (tracks) => tracks.map(({ track }) => track);
  const before = numbers(rig.run(0, 3, scan, 0.1));
  rig.cycle.quota = 50;
  assert.deepEqual([before.length, numbers(rig.run(3.1, 6, scan, 0.1))], [10, before]);
  assert.ok(rig.stats().overload.shed > 30 * 200);
});
