import assert from "node:assert/strict";
import { test } from "node:test";
import { OwnShip } from "../../dist/formats/own-ship.js";
import { assertFields, assertMatches, decode } from "./support/reading.js";
import { T0 } from "./support/tracks.js";

const WANTED = {
  sensor: "ais",
  identity: "999000001",
  lat: 54.2,
  lon: 7.6,
  speed: (12 * 1852) / 3600,
  course: 90,
};
const SCALED = {
  class: "AIS",
  type: 1,
  mmsi: 999000001,
  scaled: true,
  lat: 54.2,
  lon: 7.6,
  speed: 12,
  course: 90,
};
const read = (objects, options) =>
  decode(
    objects.map((each) => JSON.stringify(each)),
    options,
  );

test("AIS-catcher's lines are an AIS feed, decoded or not", async () => {
  const rxtime = "20240314100000";
  const { reports, problems, sensors } = await read([
    {
      class: "AIS",
      scaled: true,
      type: 5,
      mmsi: 999000001,
      shipname: "WREN",
      shiptype: 70,
      rxtime,
    },
    { ...SCALED, type: 4, mmsi: 2, rxtime },
    { ...SCALED, class: "ais", mmsi: "999000001", speed: "12.0", rxtime },
    { class: "AIS", rxuxtime: T0, nmea: ["!AIVDM,1,1,,A,1>pf7h@P1pPRjT0O0o@3Q?v00000,0*76"] },
    { ...SCALED, lat: 91, lon: 181, rxtime },
  ]);
  assert.equal(reports.length, 2);
  for (const report of reports)
    assertFields(report, { ...WANTED, t: T0, name: "WREN", class: "cargo" });
  assertMatches(problems, [/^5: AIS: the position is not available/]);
  assert.equal(sensors.ais.clutterPerScan, 0);
});

test("gpsd's TPV is own ship and the clock, and its AIS is read scaled or not", async () => {
  const ownShip = new OwnShip();
  const unscaled = { ...SCALED, scaled: false };
  const { reports, problems } = await read(
    [
      { class: "VERSION", release: "3.25" },
      { ...SCALED, second: 58 },
      {
        class: "TPV",
        mode: 3,
        time: "2024-03-14T10:00:00.000Z",
        lat: 54,
        lon: 7,
        speed: 3,
        track: 10,
      },
      { class: "SKY", satellites: [{ PRN: 1 }] },
      { ...unscaled, lat: 32520000, lon: 4560000, speed: 120, course: 900, second: 1 },
      { ...unscaled, type: 27, lat: 32520, lon: 4560 },
      { ...SCALED, speed: "nan", course: 360 },
    ],
    { ownShip },
  );
  assert.deepEqual([problems, reports.map(({ t }) => t - T0)], [[], [-2, 1, 0, 0]]);
  for (const report of reports.slice(0, 3)) assertFields(report, WANTED);
  assertFields(reports[3], { speed: undefined, course: undefined });
  assertFields(ownShip.fix(T0), { lat: 54, lon: 7, speed: 3, course: 10 });
});

test("AIS-catcher's own fixes, which have no mode and no time, are own ship", async () => {
  const fix = (lat) => ({ class: "TPV", lat, lon: 7 });
  for (const [live, heard, t] of [
    [false, { rxuxtime: T0 }, T0],
    [false, { second: 20 }, 20],
    [true, {}, undefined],
  ]) {
    const ownShip = new OwnShip();
    const lines = [fix(53), fix(54), { ...SCALED, ...heard }];
    const { reports, problems } = await read(lines, { ownShip, live });
    assert.deepEqual([reports.map((report) => report.t), problems], [[t], []]);
    if (live) assert.ok(ownShip.isKnown);
    else assertFields(ownShip.fix(t), { lat: 54, lon: 7 });
  }
});

test("an own fix that is no place is named", async () => {
  const { problems } = await read([{ class: "TPV", lat: "n/a", lon: 7 }]);
  assertMatches(problems, [/^1: TPV: expected degrees/]);
});

test("a log with no clock is timed by AIS's seconds", async () => {
  const { reports } = await read(
    [50, 10, 8, 40, 10].map((second, mmsi) => ({ ...SCALED, mmsi, second })),
  );
  assert.deepEqual(
    reports.map(({ t }) => t),
    [50, 70, 68, 100, 130],
  );
});
