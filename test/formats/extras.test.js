import assert from "node:assert/strict";
import { test } from "node:test";
import { createWriter as asterixWriter } from "../../dist/formats/asterix/writer.js";
import { createWriter as csvWriter } from "../../dist/formats/csv/writer.js";
import { assertFields, assertMatches, decode } from "./support/reading.js";
import { track } from "./support/tracks.js";

/** Reads a table as CSV and as JSON, which must agree. */
async function read(header, ...rows) {
  const objects = rows.map((row) =>
    JSON.stringify(Object.fromEntries(row.split(",").map((v, i) => [header.split(",")[i], v]))),
  );
  const [csv, json] = await Promise.all([decode([header, ...rows]), decode(objects)]);
  assert.deepEqual(json.reports, csv.reports);
  return csv;
}

test("an elevation is an angle beside an azimuth, and otherwise an altitude", async () => {
  const { reports } = await read("t,x,y,azimuth,elevation", "1,2,3,,400", "1,,,20,5");
  assert.deepEqual(reports, [
    { t: 1, x: 2, y: 3, alt: 400 },
    { t: 1, azimuth: 20, elevation: 5 },
  ]);
  for (const [header, wanted] of [
    ["t,x,y,elevation", { alt: 1 }],
    ["t,x,y,Elevation (ft)", { alt: 0.3048 }],
    ["t,range,azimuth,elevation_ft", { alt: 0.3048, elevation: undefined }],
    ["t,range,az,el_rad", { elevation: 180 / Math.PI }],
    ["t,x,y,elevation_deg", { alt: undefined, elevation: undefined }],
    ["t,x,y,vertical_rate (ft/min)", { climb: 0.00508 }],
    ["t,x,y,vertical_rate", { climb: undefined }],
    ["t,x,y,confidence (%)", { confidence: 0.01 }],
    ["t,x,y,pitch (semitones)", { pitch: undefined }],
    ["t,x,y,width", { width: undefined }],
  ]) {
    assertFields((await read(header, "1,2,3,1")).reports[0], wanted);
  }
});

test("junk among the extras costs one note a field, and no row", async () => {
  const header = "t,x,y,confidence,climb,roll,left,top,width,height";
  const found = await read(header, "1,2,3,85,1500,yes,1,2,wide,4", "2,2,3,1,64,no,1,2,,4");
  assert.deepEqual(found.reports, [
    { t: 1, x: 2, y: 3 },
    { t: 2, x: 2, y: 3 },
  ]);
  assertMatches(found.notes, [/confidence/, /climb/, /roll/, /width/]);
});

test("a table of boxes is read, and a broken box is rejected", async () => {
  const header = "time,bb_left,bb_top,w,h,score";
  const { reports, problems } = await read(header, "1,2,3,4,5,0.5", "2,,3,4,5,0.5", "3,2,3,x,5,1");
  assert.deepEqual(reports, [{ t: 1, left: 2, top: 3, width: 4, height: 5, confidence: 0.5 }]);
  assertMatches(problems, [/^3: left: expected/, /^4: width: expected/]);
});

test("a climb is written in CSV's later columns, and as ASTERIX's item 220", () => {
  const climbing = [track({ alt: 100, climb: -5.08 })];
  const options = { parameters: new URLSearchParams() };
  const csv = csvWriter(options);
  assert.match(csv.header, /,count,radius,climb,left,top,width,height\b/);
  assert.equal(csv.encode(0, climbing)[0].split(",")[20], "-5.08");
  // 1,000 feet a minute down is -160 steps of 6.25.
  assert.ok(asterixWriter(options).encode(0, climbing)[0].includes(Buffer.from("ff60", "hex")));
});
