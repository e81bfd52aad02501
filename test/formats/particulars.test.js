// A vessel's call sign, destination and status, from each format that carries AIS.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as nmea from "./support/nmea.js";
import { decode } from "./support/reading.js";
import { LAYOUTS, message, vessel } from "./support/receivers.js";
import { deltas, MOTION, SHIP } from "./support/signalk.js";
import { needs, run } from "./support/tools.js";
import { T0 } from "./support/tracks.js";

const TOLD = { callSign: "2ABC345", destination: "ST PETER PORT ROADS1", status: 3 };
const OF_CLASS_B = { callSign: TOLD.callSign, destination: undefined, status: undefined };
const FERRY = { mmsi: 235000001, name: "A", lat: 50, lon: -1, ...TOLD };

const sentences = (...messages) => [nmea.rmc(T0, FERRY), ...messages.flatMap((m) => nmea.ais(m))];
const lastOf = async (data) => (await decode(data)).reports.at(-1).particulars;
const LOGS = [
  [sentences(nmea.voyage(FERRY), nmea.position(FERRY)), TOLD],
  [sentences(nmea.classBType(FERRY), nmea.position({ ...FERRY, type: 18 })), OF_CLASS_B],
  [
    sentences(
      nmea.voyage(FERRY),
      nmea.voyage({ ...FERRY, destination: "" }),
      nmea.position({ ...FERRY, status: 15 }),
    ),
    OF_CLASS_B,
  ],
];

test("NMEA 0183 gives them, and withdraws a destination or a status", async () => {
  for (const [log, wanted] of LOGS) assert.deepEqual(await lastOf(log), wanted);
});

test("gpsd finds the same in those sentences", needs("gpsdecode"), async () => {
  for (const [log, wanted] of LOGS) {
    const json = run("gpsdecode", ["--split24"], `${log.join("\r\n")}\r\n`);
    assert.deepEqual(await lastOf(json), wanted);
  }
});

test("NMEA 2000 gives them", async () => {
  const told = { userId: FERRY.mmsi, callsign: TOLD.callSign, destination: TOLD.destination };
  const fix = vessel(FERRY.mmsi, { navStatus: TOLD.status });
  for (const [log, wanted] of [
    [[message(129794, told), message(129038, fix)], TOLD],
    [[message(129810, told), message(129039, fix)], OF_CLASS_B],
  ])
    assert.deepEqual(await lastOf(log.flatMap(LAYOUTS.whole)), wanted);
});

test("Signal K gives them, and a bad one costs no position", async () => {
  const told = {
    "": { communication: { callsignVhf: TOLD.callSign } },
    "navigation.destination.commonName": TOLD.destination,
    "navigation.state": "restricted manouverability",
  };
  const log = [...deltas(SHIP, T0, told), ...deltas(SHIP, T0 + 5, MOTION)];
  assert.deepEqual(await lastOf(log), TOLD);
  const bad = { "": { communication: 7 }, "navigation.destination.commonName": {}, ...MOTION };
  assert.deepEqual((await decode(deltas(SHIP, T0, bad))).reports.length, 1);
});
