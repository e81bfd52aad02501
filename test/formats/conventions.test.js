// Other fields' customs: read where a format defines them, and otherwise named with the way to read them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { readOptions } from "../../dist/cli/input-options.js";
import { Random } from "../../dist/lab/random.js";
import { fuzzDecoders } from "./support/fuzz.js";
import { place, rmc, sentence } from "./support/nmea.js";
import { assertFields, assertMatches, decode } from "./support/reading.js";
import { LAYOUTS, timeAt } from "./support/receivers.js";
import { deltas, SELF } from "./support/signalk.js";
import { T0 } from "./support/tracks.js";

const rowsOf = (count, row) => Array.from({ length: count }, (_, step) => row(step)).flat();
const asCsv = (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].map(String);
const asJson = (rows) => rows.map((row) => JSON.stringify(row));
const doubtsIn = ({ notes }) => notes.filter((note) => !/ reading /.test(note));

/** Follows the one doubt's advice, which must then leave none. Gives the first report. */
async function advised(rows, pattern) {
  let report;
  for (const lines of [asCsv(rows), asJson(rows)]) {
    const doubts = doubtsIn(await decode(lines));
    assertMatches(doubts, [pattern]);
    const column = Array.from(
      doubts[0].matchAll(/--column (?:"(.*?)"|(\S+))/g),
      ([, a, b]) => a ?? b,
    );
    const settled = await decode(lines, readOptions({ column }));
    assert.deepEqual(doubtsIn(settled), []);
    [report] = settled.reports;
  }
  return report;
}

const random = new Random(1);
const noise = () => random.uniform(-0.5, 0.5);

test("azimuths that stay within 2π may be radians", async () => {
  const rows = rowsOf(30, (t) => ({ t, range: 40, azimuth: 1 - t / 20, elevation: 0.1 }));
  assertFields(await advised(rows, /radians/), { azimuth: 57.29578, elevation: 5.729578 }, 1e-5);
});

test("a velocity that is north and east is seen, for one target or several", async () => {
  const flyer = (t, x0, north, east) => ({
    t,
    x: x0 + east * t + noise(),
    y: 500 + north * t + noise(),
    vx: north,
    vy: east,
  });
  for (const rows of [
    rowsOf(300, (step) => flyer(step / 10, 0, 1, 3)),
    rowsOf(40, (t) => [flyer(t, 0, 3, -11), flyer(t, 900, -8, 2)]),
  ])
    assertFields(await advised(rows, /to be north/), { vx: rows[0].vy, vy: rows[0].vx });
});

test("whole numbers of 1e-7 degrees are named", async () => {
  const rows = rowsOf(3, (t) => ({ t, lat: -519000005 + t, lon: 55999970 }));
  assertFields(await advised(rows, /1e-7/), { lat: -51.9000005, lon: 5.599997 }, 1e-9);
});

test("one piece of advice reads MAVLink's GLOBAL_POSITION_INT", async () => {
  const place = (t) => ({ lat: 719 * t, lon: 80000000 + 270 * t, alt: 520000 });
  const rows = rowsOf(40, (t) => ({ t, ...place(t + 100), vx: 800, vy: 300, vz: 50, hdg: 206 }));
  const { climb, course, ...report } = await advised(rows, /MAVLink/);
  assertFields(report, { lon: 8.0027, alt: 520, vx: 3, vy: 8 });
  assert.deepEqual([climb, course], [undefined, undefined]);
});

test("a velocity in another unit is named, whichever way its axes lie", async () => {
  for (const stated of [
    { vx: 300, vy: -1100 },
    { vx: -1100, vy: 300 },
  ]) {
    const rows = rowsOf(40, (t) => ({ t, x: 3 * t + noise(), y: -11 * t + noise(), ...stated }));
    assertFields(await advised(rows, /times as fast as vx and vy/), { vx: 3, vy: -11 });
  }
});

const abreast = (t, more) =>
  [0, 1, 2].map((lane) => ({
    t: t + lane / 10,
    x: 1000 + 40 * lane + noise(),
    y: 5 * t + noise(),
    ...more(lane),
  }));

test("an ignored column that names the targets is found among those that do not", async () => {
  const others = (t) => ({ lap: t >> 3, rssi: random.pick([1, 2, 3]), kind: "glider" });
  const rows = rowsOf(40, (t) => abreast(t, (lane) => ({ ...others(t), tag: `G${lane}` })));
  assertFields(await advised(rows, /tag is ignored/), { identity: "G0" });
  const plain = rowsOf(40, (t) => abreast(t, () => ({ ...others(t), vx: 0, vy: 5 })));
  assert.deepEqual(doubtsIn(await decode(asCsv(plain))), []);
});

test("ROS's dotted headings are read, with the message's own stamp", async () => {
  const header =
    "%time,field.header.stamp,field.header.frame_id,field.pose.pose.orientation.x,field.pose.pose.position.x,field.pose.pose.position.y";
  const { reports } = await decode([header, `${T0 + 1}000000000,${T0}500000000,odom,0.7,3,4`]);
  assert.deepEqual(reports, [{ arrival: T0 + 1, t: T0 + 0.5, x: 3, y: 4 }]);
});

test("Remote ID's own headings are read", async () => {
  const header = "t,latitude,longitude,altitude_geo,speed_horizontal,speed_vertical,direction";
  const { reports } = await decode([header, "1,47,8,520,8,-2,90"]);
  assertFields(reports[0], { alt: 520, speed: 8, climb: -2, course: 90 });
});

test("Remote ID's codes for unknown are no measurements", async () => {
  const rows = ["1,0,0,50,3,90", "2,48,0,-1000,255,361", "3,48,11,50,3,90"];
  const { reports, problems } = await decode(["t,lat,lon,alt,speed,direction", ...rows]);
  assert.deepEqual(reports[0], { t: 2, lat: 48, lon: 0 });
  assertMatches(problems, [/^2: the position is marked as unknown/]);
  assertFields((await decode(["t,lat,lon,speed,course", "1,0,0,255,90"])).reports[0], {
    lat: 0,
    speed: 255,
  });
});

const HOME = { lat: 0, lon: 8 };
const FLARM = [
  rmc(T0, HOME),
  sentence(`GPGGA,100000.00,${place(HOME)},1,08,1.0,900.0,M,48.0,M,,`),
  sentence("PFLAA,0,1106,-2226,150,2,dd0001!HB-1,307,,25,-1.5,1"),
  sentence("PFLAA,0,100,0,-20,0,123456,,,,,1"),
  sentence("PFLAA,0,1500,,150,1,4CA2D6,,,,,8"),
];

test("FLARM's traffic is placed from own aircraft", async () => {
  const { reports, problems } = await decode(FLARM);
  const motion = { speed: 25, course: 307, climb: -1.5 };
  assertFields(
    reports[0],
    { t: T0, identity: "DD0001", name: "HB-1", lat: 0.01, lon: 7.98, alt: 1050, ...motion },
    1e-5,
  );
  assertFields(reports[1], { trackId: "123456", identity: undefined, speed: undefined });
  assertMatches(problems, [/^5: PFLAA: the aircraft's direction is not known/]);
});

test("an input with no target says what it holds", async () => {
  for (const [lines, pattern] of [
    [[rmc(T0, HOME), sentence("SDDBT,8.1,f"), sentence("SDDBT,8.2,f")], /holds 1 of RMC, 2 of DBT/],
    [LAYOUTS.whole(timeAt(T0)), /holds 1 of PGN 126992/],
    [deltas(SELF, T0, { "environment.depth.belowKeel": 3 }), /1 of environment.depth/],
    [['{"class":"SKY","device":"gps"}'], /1 of SKY/],
    [['{"ac":[],"now":1}'], /a list with no aircraft/],
  ])
    assert.match((await decode(lines)).notes.join(), pattern);
});

fuzzDecoders([["nmea", FLARM.join("\r\n")]]);
