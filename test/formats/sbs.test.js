import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFields, assertMatches, decode } from "./support/reading.js";
import { T0 } from "./support/tracks.js";

const KNOT = 1852 / 3600;

function message(type, second, fields) {
  const times =
    second === undefined ? ",,," : `2024/03/14,10:00:0${second},2024/03/21,00:00:00.000`;
  return `MSG,${type},1,1,4ca2d6,1,${times},${fields},,,0,,0,0`;
}
const fix = (second, lat) => message(3, second, `,37000,,,${lat},-1.25`);
const velocity = (second) => message(4, second, ",,400,0,,");

test("a position has the time when it was generated, the call sign and a fresh velocity", async () => {
  const name = message(1, 0, "RYR1427 ,,,,,");
  const lines = [name, velocity(0), fix(1.5, 50), fix(2, 50.001), velocity(2), fix(9, 50.01)];
  const { reports, problems, sensors } = await decode(lines);
  assert.deepEqual(problems, []);
  assertFields(reports[0], { t: T0 + 1.5, identity: "4CA2D6", name: "RYR1427", alt: 11277.6 });
  assertFields(reports[0], { lat: 50, lon: -1.25, speed: 400 * KNOT, course: 0 });
  assert.deepEqual([reports[1].speed, reports[2].speed], [undefined, undefined]);
  assert.equal(sensors.adsb.kind, "position");
});

test("a log with no times is timed by the distance flown", async () => {
  const { reports, notes } = await decode([velocity(), fix(undefined, 50), fix(undefined, 50.01)]);
  assertFields(reports[1], { t: 1112 / (400 * KNOT) }, 0.01);
  assertMatches(notes, [/reckoned from the distances flown/]);
});

test("live, the receiver's local time is passed over", async () => {
  assert.equal((await decode([fix(1, 50)], { live: true })).reports[0].t, undefined);
});

test("damage is counted, and messages with no position are not", async () => {
  const quiet = [message(3, 1, ",37000,,,,"), message(3, 1, ",,,,0,0"), "STA,,1,1,4CA2D6,1,,,,,RM"];
  const damaged = [fix(1, 50).slice(0, -12), fix(1, "5x"), "Total 3 messages"];
  const { reports, problems } = await decode([...quiet, ...damaged, fix(2, 50)]);
  assert.equal(reports.length, 1);
  assertMatches(problems, [/^4: expected a BaseStation/, /^5: lat: expected a number/, /^6: /]);
});

test("a comma in quotes shifts no field, and half a position is named", async () => {
  const grouped = fix(1, 50).replace("37000", '"37,000"');
  const found = await decode([grouped, `"${fix(2, 51)}"`, fix(3, '"50,5"'), fix(4, "")]);
  assertFields(found.reports[0], { lat: 50, lon: -1.25, alt: undefined });
  assertFields(found.reports[1], { lat: 51, lon: -1.25 });
  assertMatches(found.notes, [/altitude: .*"37,000"/]);
  assertMatches(found.problems, [/^3: lat: .*"50,5"/, /^4: expected both lat and lon/]);
});

test("multilaterated and rebroadcast positions are sensors of their own", async () => {
  const lines = [fix(1, 50), fix(2, 50).replace("MSG", "MLAT"), fix(3, 50).replace("4ca", "~4ca")];
  const { reports, sensors } = await decode(lines);
  assertFields(reports[1], { sensor: "mlat", identity: "4CA2D6" });
  assertFields(reports[2], { sensor: "tisb", identity: undefined, trackId: "~4CA2D6" });
  assert.ok(sensors.mlat.sigma.position > 4 * sensors.adsb.sigma.position);
});

test("a vertical rate is the climb, and an aircraft on the ground keeps its last altitude", async () => {
  const descent = velocity(0).replace("400,0,,,", "400,0,,,-600");
  const flagged = message(3, 2, ",,,,50,1").replace(/,0,,0,0$/, ",0,,0,-1");
  const lines = [descent, message(3, 1, ",100,,,50,1"), flagged, message(2, 9, ",,9,90,50,1")];
  const { reports } = await decode(lines);
  assertFields(reports[0], { alt: 30.48, climb: -3.048 });
  for (const index of [1, 2]) assertFields(reports[index], { alt: 30.48, climb: 0 });
});

test("an optional field that is no number costs that field alone", async () => {
  const { reports, notes } = await decode([message(3, 1, ",ground,,,50,1")]);
  assertFields(reports[0], { lat: 50, alt: undefined });
  assertMatches(notes, [/line 1: altitude: expected a number/]);
});
