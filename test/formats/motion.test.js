import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFields, decode } from "./support/reading.js";
import { T0 } from "./support/tracks.js";

const KNOT = 1852 / 3600;
const METRES_A_DEGREE = 111195;

/** Rows of craft that run straight at 10 m/s on 300°, with up to 5 m of error, as CSV and as JSON. */
async function read(header, stated, { craft = 1, scans = 40, ...options } = {}) {
  const rows = Array.from({ length: craft * scans }, (_, row) => {
    const t = 10 * Math.floor(row / craft);
    const lat = 60 + (5 * t + 5 * Math.sin(row * row)) / METRES_A_DEGREE;
    const lon = 7 + (-8.66 * t + 5 * Math.cos(row * row)) / (METRES_A_DEGREE / 2);
    return [T0 + t, 1 + (row % craft), lon, lat, ...stated];
  });
  const keys = header.split(",").slice(0, rows[0].length);
  const objects = rows.map((row) => Object.fromEntries(keys.map((key, at) => [key, row[at]])));
  const csv = await decode([keys.join(), ...rows.map(String)], options);
  assert.deepEqual((await decode(JSON.stringify(objects), options)).reports, csv.reports);
  assert.equal(csv.reports.length, rows.length);
  return { first: csv.reports[0], last: csv.reports.at(-1), said: csv.notes.join("\n") };
}
const HEADER = "t,identity,lon,lat,speed,course,alt";

test("a speed with no unit is read in the one that the positions show", async () => {
  const sizes = { knots: KNOT, "km/h": 1 / 3.6, mph: 0.44704, "ft/s": 0.3048 };
  for (const [name, size] of Object.entries(sizes)) {
    const { first, said } = await read(HEADER, [10 / size, 300]);
    assertFields(first, { speed: 10, course: 300 });
    assert.ok(said.includes(`speed is read in ${name}`), said);
  }
  const plain = await read(HEADER, [10, 300]);
  assert.deepEqual([plain.first.speed, plain.said], [10, ""]);
  assertFields((await read("t,mmsi,lon,lat,SOG,COG", [10, 300])).first, { speed: 10 });
});

test("a crowd's first rows wait for the second report of a craft", async () => {
  assertFields((await read(HEADER, [10 / KNOT, 300], { craft: 900, scans: 3 })).first, {
    speed: 10,
  });
});

test("a stated unit is kept, and its contradiction named", async () => {
  const { first, said } = await read("t,identity,lon,lat,speed (m/s),course", [36, 300]);
  assert.equal(first.speed, 36);
  assert.match(said, /--column "speed=speed \(km\/h\)"/);
});

test("a course is read as the positions show", async () => {
  for (const course of [-109.6, (300 * Math.PI) / 180]) {
    assertFields((await read(HEADER, [10, course])).first, { course: 300 });
  }
  assert.equal((await read(HEADER, [10, -60])).first.course, -60);
  const { first, said } = await read(HEADER, [10, 150]);
  assert.equal(first.course, undefined);
  assert.match(said, /do not move along course/);
});

test("an altitude beside knots is in feet if it goes in a transponder's steps", async () => {
  assertFields((await read(HEADER, [10 / KNOT, 300, 12025])).first, { alt: 12025 * 0.3048 });
  const { first, said } = await read(HEADER, [10 / KNOT, 300, 1203]);
  assert.equal(first.alt, 1203);
  assert.match(said, /--column "alt=alt \(ft\)"/);
});

test("degrees in X and Y are read if a speed shows them, and otherwise named", async () => {
  const header = "t,identity,X,Y,speed";
  assertFields((await read(header, [10])).first, { lat: 60, lon: 7, x: undefined }, 1e-3);
  assert.match((await read(header, [])).said, /--column lon=X --column lat=Y/);
  const columns = { lon: "X", lat: "Y" };
  assertFields((await read(header, [], { columns })).first, { lat: 60, x: undefined }, 1e-3);
  const walk = Array.from({ length: 20 }, (_, t) => `${t},${t / 2},3`);
  assert.deepEqual((await decode(["t,x,y", ...walk])).notes, []);
});
