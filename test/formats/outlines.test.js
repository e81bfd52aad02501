// A vessel's outline, from each format that states one, and a track's in each that has a place for it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { outputFormat } from "../../dist/formats/writers.js";
import { frame, PORT, pcap } from "./support/asterix.js";
import * as nmea from "./support/nmea.js";
import { assertFields, decode, file } from "./support/reading.js";
import { LAYOUTS, message, radians, vessel } from "./support/receivers.js";
import { deltas, MOTION, SHIP } from "./support/signalk.js";
import { needs, run, tsharkRecords } from "./support/tools.js";
import { T0, track } from "./support/tracks.js";

// The antenna is 30 m from the stern, and 5 m from the port side.
const TANKER = {
  mmsi: 235000001,
  name: "A",
  lat: 50,
  lon: -1,
  heading: 75,
  sides: [170, 30, 5, 27],
};
const OUTLINE = { length: 200, breadth: 32, antennaForward: -70, antennaRight: -11, yaw: 75 };
const NO_ANTENNA = { antennaForward: undefined, antennaRight: undefined };

const sentences = (...messages) => [nmea.rmc(T0, TANKER), ...messages.flatMap((m) => nmea.ais(m))];
const lastOf = async (data) => (await decode(data)).reports.at(-1);
const LOGS = [
  sentences(nmea.voyage(TANKER), nmea.position(TANKER)),
  sentences(nmea.classBType(TANKER), nmea.position({ ...TANKER, type: 18 })),
  sentences(nmea.position({ ...TANKER, type: 19 })),
];

test("AIS messages of types 5, 24 and 19 give the outline", async () => {
  for (const log of LOGS) assertFields(await lastOf(log), { ...OUTLINE, lat: 50, lon: -1 });
});

test("gpsd finds the same outlines in them", needs("gpsdecode"), async () => {
  for (const log of LOGS) {
    const json = run("gpsdecode", ["--split24"], `${log.join("\r\n")}\r\n`);
    assertFields(await lastOf(json), OUTLINE);
  }
});

test("what AIS does not know of a hull is left out", async () => {
  for (const [changes, wanted] of [
    [{ sides: [0, 200, 0, 32] }, { length: 200, breadth: 32, ...NO_ANTENNA }],
    [{ sides: [0, 0, 0, 0] }, { length: undefined, yaw: undefined, ...NO_ANTENNA }],
    [{ heading: 511 }, { ...OUTLINE, yaw: undefined }],
    [{ mmsi: 982350001 }, { length: undefined }],
  ]) {
    const ship = { ...TANKER, ...changes };
    assertFields(await lastOf(sentences(nmea.classBType(ship), nmea.position(ship))), wanted);
  }
});

test("NMEA 2000 gives the outline", async () => {
  const hull = {
    length: 200,
    beam: 32,
    positionReferenceFromBow: 170,
    positionReferenceFromStarboard: 27,
  };
  const fix = vessel(TANKER.mmsi, { heading: radians(75), trueHeading: radians(75) });
  const particulars = { userId: TANKER.mmsi, name: "A", ...hull };
  for (const log of [
    [message(129794, particulars), message(129038, fix)],
    [message(129810, particulars), message(129039, fix)],
    [message(129040, { ...fix, ...particulars })],
  ])
    assertFields(await lastOf(log.flatMap(LAYOUTS.whole)), OUTLINE, 0.01);
});

test("Signal K gives the outline", async () => {
  const design = {
    "design.length": { overall: 200 },
    "design.beam": 32,
    "sensors.ais.fromBow": 170,
    "sensors.ais.fromCenter": -11,
  };
  const fix = { "navigation.headingTrue": radians(75), ...MOTION };
  const log = [...deltas(SHIP, T0, design), ...deltas(SHIP, T0 + 5, fix)];
  assertFields(await lastOf(log), OUTLINE);
});

test("a table's width is a breadth beside a length, unless it is a box's", async () => {
  for (const [table, wanted] of [
    ["t,x,y,length,width\n0,1,2,4.5,1.8", { length: 4.5, breadth: 1.8, width: undefined }],
    ["t,x,y,Length (ft),Beam (ft)\n0,1,2,100,10", { length: 30.48, breadth: 3.048 }],
    ["t,x,y,width\n0,1,2,1.8", { breadth: undefined, width: undefined }],
    ["t,left,top,width,height,length\n0,1,2,3,4,5", { breadth: undefined, width: 3 }],
    ["t,x,y,length,heading\n0,1,2,4,90", { course: 90, yaw: undefined }],
    ["MMSI,t,LAT,LON,COG,Heading,Length,Width\n1,0,5,5,80,75,200,32", { breadth: 32, yaw: 75 }],
    [
      "MMSI,t,LAT,LON,COG,Heading,Length,Width\n1,0,5,5,80,511,0,0",
      { length: undefined, yaw: undefined },
    ],
    ["t,x,y,z,doppler\n0,1,2,3,-0.5", { alt: 3, rangeRate: -0.5 }],
    ["t,x,y,Doppler (Hz)\n0,1,2,300", { x: 1, rangeRate: undefined }],
  ])
    assertFields(await lastOf(`${table}\n`), wanted);
});

async function written(format) {
  const { createWriter } = await outputFormat(format).load();
  const writer = createWriter({ parameters: new URLSearchParams(), isStream: true });
  const outlined = { ...track(), identity: undefined, length: 40, breadth: 8, heading: 90 };
  return [writer.header ?? "", ...writer.encode(T0, [outlined])];
}

test("a track's outline is written as text", async () => {
  assert.match((await written("csv")).join(""), /,length,breadth,heading\n.*,40,8,90\n$/);
  assert.match((await written("geojson")).join(""), /"length":40,"breadth":8,"heading":90/);
  assert.match(
    (await written("signalk")).join(""),
    /"overall":40.*beam","value":8.*True","value":1.5708/,
  );
});

test("Wireshark reads a track's outline in ASTERIX", needs("tshark"), async () => {
  const [, block] = await written("asterix");
  const [record] = tsharkRecords(file("tracks.pcap", pcap([frame(block)])), PORT);
  const outline = ["LENGTH", "ORIENTATION", "WIDTH"].map((name) =>
    Number(record[`062_270_${name}`]),
  );
  assert.deepEqual(outline, [40, 90, 8]);
});
