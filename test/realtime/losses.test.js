import assert from "node:assert/strict";
import { test } from "node:test";
import { LossWatch, lossesOf } from "../../dist/realtime/losses.js";
import { withinMemory } from "../../dist/realtime/room.js";
import { prometheusText } from "../../dist/session/metrics.js";
import { liveStats } from "../cli/stats.js";
import { Rig, range } from "../tracker/support.js";

const sensors = { ais: { clutterPerScan: 0 }, radar: { clutterPerScan: 1 }, ins: { kind: "pose" } };
const messages = (rig) => lossesOf(rig.stats(), rig.profile).map(({ message }) => message);
const vessel = (identity, x, y) => ({ sensor: "ais", identity, x, y });
const fleet = (y) => range(24).map((n) => vessel(`V${n}`, 100 * n, y));
const fullRig = (scan) => {
  const rig = new Rig({ sensors, capacity: { tracks: 16 } });
  assert.equal(rig.run(0, 5, scan).length, 16);
  return rig;
};

for (const sensor of ["ais", "radar"]) {
  test(`a full table shows a newcomer that ${sensor} sees 300 m away, and names its setting`, () => {
    const rig = fullRig(() => fleet(4000));
    const near = sensor === "ais" ? vessel("NEAR", 300, 0) : { sensor, x: 300, y: 0 };
    const tracks = rig.run(6, 15, () => [...fleet(4000), near]);
    assert.deepEqual([tracks.length, tracks.filter(({ y }) => y < 100).length], [16, 1]);
    assert.equal(rig.stats().tracks.displaced, 1);
    assert.equal(messages(rig).length, 2);
    for (const message of messages(rig)) assert.match(message, /raise capacity\.tracks$/);
  });
}

for (const [source, place] of Object.entries({
  pose: (rig) => rig.push({ sensor: "ins", t: 5, x: 0, y: -4000 }),
  feed: (rig) => rig.encoder.placeOwnShip([0, -4000]),
})) {
  test(`nearness is to own ship, as a ${source} places it`, () => {
    const rig = fullRig(() => fleet(0));
    const shows = (t) =>
      rig.run(t, t, () => [vessel("NEAR", 300, -4000)]).some(({ identity }) => identity === "NEAR");
    assert.equal(shows(6), false);
    place(rig);
    assert.equal(shows(7), true);
  });
}

test("a slow clock and a flood are each named by sensor, with the setting", () => {
  const rig = new Rig({ sensors, capacity: { reportsPerCycle: 16 } });
  rig.push({ ...vessel("SLOW", 0, 0), t: 70, arrival: 100 });
  rig.run(100, 100, () => range(20).map((n) => ({ sensor: "radar", x: 200 * n, y: 0 })));
  const [late, shed] = messages(rig);
  assert.match(late, /^1 reports from sensor "ais" .* 30\.0 s after .* maxDelay/);
  assert.match(shed, /^4 reports shed from "radar".* capacity\.reportsPerCycle/);
});

test("ending tentative tracks for room is no loss", () => {
  const rig = new Rig();
  const stats = rig.stats();
  stats.tracks.evicted = 9;
  assert.deepEqual(lossesOf(stats, rig.profile), []);
});

test("reports shed at the start are not blamed on the capacity", () => {
  const rig = new Rig();
  const stats = { ...rig.stats(), start: { deadlineMisses: 0, shed: 7 } };
  stats.reports.shed = 7;
  const found = lossesOf(stats, rig.profile).map(({ key, count }) => [key, count]);
  assert.deepEqual(found, [["start", 7]]);
});

test("a loss is said at once, then each minute while it grows, and is over a minute later", () => {
  const said = [];
  const watch = new LossWatch((message) => said.push(message));
  const current = range(200).map((now) => {
    const count = Math.min(now + 1, 100);
    watch.look([{ key: "outputs", count, message: `${count}` }], now);
    return watch.current.length;
  });
  assert.deepEqual(said, ["1", "61", "100"]);
  assert.equal(current.indexOf(0), 159);
});

test("a declared sensor that was never heard has a metric of zero", () => {
  const text = prometheusText(liveStats({ sensors: new Rig({ sensors }).stats().sensors }));
  for (const name of Object.keys(sensors))
    assert.ok(text.includes(`decitrack_sensor_reports_total{sensor="${name}"} 0\n`), name);
});

test("a capacity that cannot be allocated is refused by name", () => {
  assert.throws(() => withinMemory(new Rig().profile, () => new ArrayBuffer(2 ** 52)), {
    name: "InputError",
    message: /not enough memory .* lower capacity\.tracks/,
  });
});

test("a crowd within one gate is not blamed on the capacity", () => {
  const rig = new Rig({ sensors });
  rig.run(0, 0, () =>
    range(500).map(() => ({ sensor: "radar", ...rig.near({ x: 40, y: 40 }, 5) })),
  );
  assert.equal(messages(rig).length, 1);
  assert.match(
    messages(rig)[0],
    /^\d+ reports from sensor "radar" started no track.* points.* sigma$/,
  );
});
