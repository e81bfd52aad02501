import assert from "node:assert/strict";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { healthOf } from "../../dist/session/metrics.js";
import { NoTracks } from "../../dist/session/no-tracks.js";
import { ScheduledReplay } from "../../dist/session/scheduled-replay.js";
import { until } from "../realtime/support.js";
import { liveStats } from "./stats.js";
import { decitrack, path, read, rowsOf, start, write } from "./support.js";

const json = (name) => JSON.parse(read(name));
const csv = (head, rows) => `${head}\n${rows.map((row) => `${row}\n`).join("")}`;
const range = (count) => Array.from({ length: count }, (_, k) => k);
const lastRows = (text) => {
  const rows = rowsOf(text.slice(0, text.lastIndexOf("\n") + 1));
  return rows.filter(({ t }) => t === rows.at(-1).t);
};

/** Six aircraft at 220 m/s, each on its own heading, with a few metres of error. */
const aircraft = (t) =>
  range(6).map((k) => ({
    x: 20_000 * Math.cos(k) + 220 * t * Math.sin(2 * k) + 8 * Math.sin(97 * t + k),
    y: 20_000 * Math.sin(k) + 220 * t * Math.cos(2 * k) + 8 * Math.sin(61 * t + 3 * k),
  }));

async function freePort() {
  const socket = createSocket("udp4").bind(0, "127.0.0.1");
  await once(socket, "listening");
  const { port } = socket.address();
  socket.close();
  return port;
}

describe("learning in the commands", { concurrency: 2 }, () => {
  test("a slow radar over UDP is tracked with no profile, replays to the bit, and is remembered", async (t) => {
    const port = await freePort();
    const kept = ["--state", path("radar.state"), "--stats", path("radar.json")];
    const args = ["run", "--in", `udp://127.0.0.1:${port}`, "--no-priority", ...kept];
    const run = start([...args, "--record", path("radar.flight")]);
    await until(() => /waiting for a first report/.test(run.err));
    const socket = createSocket("udp4");
    t.after(() => socket.close());
    const isAircraft = ({ vx, vy }) => Math.abs(Math.hypot(vx, vy) - 220) < 30;
    let wasFound = false;
    const isFound = () => {
      wasFound ||= lastRows(run.out).filter(isAircraft).length === 6;
      return wasFound;
    };
    const began = Date.now();
    for (let turn = 0; turn < 60 && !isFound(); turn++) {
      const lines = aircraft(2 * turn).map(({ x, y }) => {
        const azimuth = ((Math.atan2(x, y) * 180) / Math.PI + 360) % 360;
        return `${JSON.stringify({ t: began / 1000 + 2 * turn, range: Math.hypot(x, y), azimuth })}\n`;
      });
      socket.send(lines.join(""), port, "127.0.0.1");
      while (Date.now() < began + 2000 * (turn + 1) && !isFound()) await sleep(20);
    }
    run.child.kill("SIGTERM");
    const { out, err } = await run.ended;
    assert.ok(isFound(), err);
    const { learnt } = json("radar.json");
    assert.ok(Math.abs(learnt.sensors.sensor.period - 2) < 0.1);
    const [replayed, resumed] = await Promise.all([
      decitrack(["track", path("radar.flight")]),
      decitrack([...args, "--seconds", "0.1"]),
    ]);
    assert.equal(replayed.out, out);
    assert.match(resumed.err, /resuming its tracks/);
    assert.deepEqual(json("radar.json").learnt, learnt);
  });

  test("what is stated is held, and the saved profile has it over what is learnt", async () => {
    const rows = range(30).flatMap((k) => aircraft(4 * k).map(({ x, y }) => [4 * k, x, y]));
    const { out } = await decitrack([
      ...["track", write("jets.csv", csv("t,x,y", rows)), "--output-hz", "0.25"],
      ...["--profile", write("part.json", { motion: { maxAcceleration: 7 } })],
      ...["--save-profile", path("saved.json"), "--stats", path("jets.json")],
    ]);
    assert.equal(lastRows(out).length, 6);
    assert.ok(rowsOf(out).every(({ t }) => t % 4 === 0));
    const { motion, sensors } = parseProfile(json("saved.json"));
    assert.deepEqual([motion.maxAcceleration, sensors.sensor.period], [7, 4]);
    assert.deepEqual(json("jets.json").learnt.motion, { maxSpeed: motion.maxSpeed });
    assert.ok(motion.maxSpeed >= 220);
  });

  test("a replay that states no capacity has room for a crowd that appears late", async () => {
    const vessels = (t, count) =>
      range(count).map((k) => [t, 900 * (k % 50) + t, 900 * Math.floor(k / 50), `v${k}`]);
    const rows = range(8).flatMap((k) => vessels(10 * k, k < 4 ? 3 : 2500));
    const sensors = { sensor: { period: 10, sigma: { position: 5 } } };
    const { out } = await decitrack([
      ...["track", write("crowd.csv", csv("t,x,y,identity", rows)), "--output-hz", "0.1"],
      "--profile",
      write("sea.json", { rateHz: 1, motion: { maxSpeed: 10, maxAcceleration: 0.2 }, sensors }),
    ]);
    assert.equal(lastRows(out).length, 2500);
  });

  test("a slow sensor brings advice on the output rate, and no track brings a reason", async () => {
    const buoy = range(12).map((k) => [600 * k, 60 * k, 5 * (k % 2)]);
    assert.match((await decitrack(["track", "-"], csv("t,x,y", buoy))).err, /--output-hz 0.002/);
    const jet = range(9).map((k) => [k, 900 * k, 0]);
    const fixed = ["track", "-", "--profile", write("fixed.json", { learn: false })];
    const { err } = await decitrack(fixed, csv("t,x,y", jet));
    assert.match(err, /9 reports were read and no track was shown: .* 35 m\/s/);
  });

  test("two cluttered sensors that disagree are named, and two that agree are not", async () => {
    const sensor = { period: 2, pd: 0.9, clutterPerScan: 2, sigma: { position: 10 } };
    const motion = { maxSpeed: 300, maxAcceleration: 5 };
    const profile = write("two.json", { motion, sensors: { a: sensor, b: sensor } });
    const said = async (offset) => {
      const rows = range(40).flatMap((k) =>
        aircraft(2 * k).flatMap(({ x, y }) => [
          [2 * k, "a", x, y],
          [2 * k, "b", x + offset, y],
        ]),
      );
      return (await decitrack(["track", "-", "--profile", profile], csv("t,sensor,x,y", rows))).err;
    };
    assert.match(await said(3000), /sensors "a" and "b" hardly ever see the same target/);
    assert.doesNotMatch(await said(0), /hardly ever/);
  });

  test("a table that fast targets have filled brings advice on their speed", async () => {
    const jet = range(40).map((k) => [k / 10, 900 * k, 0]);
    const small = write("small.json", { learn: false, capacity: { tracks: 2 } });
    const { err } = await decitrack(["track", "-", "--profile", small], csv("t,x,y", jet));
    assert.match(err, /ended to make room; .* faster than 35 m\/s/);
  });

  test("a clock's error is said in plain seconds", async () => {
    const rows = range(120).flatMap((t) =>
      aircraft(t).flatMap(({ x, y }, identity) => [
        [t, "a", x, y, identity],
        [t - 30, "b", x, y, identity],
      ]),
    );
    const file = write("clocks.csv", csv("t,sensor,x,y,identity", rows));
    assert.match((await decitrack(["init", file])).err, /its clock is about 30 s /);
  });
});

test("a feed's kind of craft gives the motion limits at once, and a later sensor is learnt", () => {
  const replay = new ScheduledReplay(parseProfile(), { note() {} });
  const feed = (events) => [...replay.feed(events)];
  feed([{ type: "sensor", name: "adsb", sensor: {}, domain: "air" }]);
  assert.equal(replay.stats().learnt.motion.maxSpeed, 350);
  const reports = range(30).flatMap((k) =>
    aircraft(3 * k).map((place) => ({ t: 3 * k, sensor: "late", ...place })),
  );
  const outputs = feed(reports.map((report, serial) => ({ type: "report", report, serial })));
  assert.equal(replay.stats().learnt.sensors.late.period, 3);
  assert.equal(outputs.at(-1).tracks.length, 6);
});

test("health says why a live run shows no track, until it shows one", () => {
  const stats = liveStats({ reports: { read: 9, used: 1, rejected: 0, late: 8, shed: 0 } });
  const noTracks = new NoTracks({ live: true, profile: parseProfile(), stats: () => stats });
  noTracks.output(100, []);
  assert.equal(noTracks.overdue(), undefined);
  noTracks.output(111, []);
  assert.match(noTracks.overdue(), /8 came more than 5 s after their times/);
  assert.equal(healthOf(stats, noTracks.overdue()), "no-tracks");
  noTracks.output(112, [{}]);
  assert.equal(noTracks.overdue(), undefined);
});
