import assert from "node:assert/strict";
import { test } from "node:test";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import geographiclib from "geographiclib-geodesic";
import { createWriter } from "../../dist/formats/ndjson/writer.js";
import { OwnShip } from "../../dist/formats/own-ship.js";
import { TargetNumbers } from "../../dist/formats/target-numbers.js";
import { QueuedSink } from "../../dist/session/queued-sink.js";
import { frame, PORT, pcap } from "./support/asterix.js";
import { sentence } from "./support/nmea.js";
import { assertFields, assertMatches, decode, file, isRefusal } from "./support/reading.js";
import { needs, tsharkRecords } from "./support/tools.js";
import { T0, track, written } from "./support/tracks.js";

const NAMES = [
  "=1+1",
  " +cmd",
  "-a",
  "@SUM(A1)",
  'a,"b";c',
  "a\r\n$GPRMC,1*00",
  "Å!\\^~😀".repeat(9),
];
const named = NAMES.map((name, index) =>
  track({ track: index + 1, name, identity: name, class: name }),
);
const linesOf = (bytes) => String(bytes).trim().split(/\r?\n/);

function ownShipAt(fix) {
  const ownShip = new OwnShip();
  ownShip.setFix(T0, fix);
  ownShip.identity = "235000000";
  return ownShip;
}

test("in CSV a name stays text, and is never a formula", async () => {
  const rows = parse(await written("a.csv", [named]), { columns: true });
  assert.equal(rows.length, NAMES.length);
  for (const [index, row] of rows.entries()) {
    const wanted = (index < 4 ? "'" : "") + NAMES[index];
    assert.deepEqual([row.name, row.identity, row.class], [wanted, wanted, wanted]);
  }
});

test("JSON, NDJSON and GeoJSON files parse, with tracks or without", async () => {
  const outputs = [[], named, [], [track()]];
  const array = JSON.parse(await written("a.json", outputs));
  assert.deepEqual(array, [...named, track()]);
  assert.deepEqual(
    linesOf(await written("a.ndjson", outputs)).map((l) => JSON.parse(l)),
    array,
  );
  const { type, features } = JSON.parse(await written("a.geojson", outputs));
  assert.deepEqual([type, features.length], ["FeatureCollection", array.length]);
  assert.deepEqual(features[0].geometry, { type: "Point", coordinates: [-1.25, 50.5] });
  assertFields(features[0].properties, { time: "2024-03-14T10:00:00.000Z", name: NAMES[0] });
  assert.deepEqual(JSON.parse(await written("a.geojson", [[]])).features, []);
});

test("what cannot be written is refused with the cause", async () => {
  await assert.rejects(written("a.geojson", [[track({ lat: undefined })]]), isRefusal(/"origin"/));
  await assert.rejects(written("a.csv.gz", []), isRefusal(/not compressed/));
  await assert.rejects(written("missing/a.csv", []), isRefusal(/cannot be written: no such file/));
});

test("TTM and TLL give a target from own ship, and say once that it is lost", async () => {
  const own = { lat: 50.4, lon: -1.25, speed: 5, course: 0 };
  const { lat2, lon2 } = geographiclib.Geodesic.WGS84.Direct(own.lat, own.lon, 30, 3704);
  const target = track({ lat: lat2, lon: lon2, speed: 5, course: 180, name: "Wren" });
  const outputs = [[target, track({ track: 2, identity: "235000000" })], [], []];
  const lines = linesOf(await written("a.nmea", outputs, { ownShip: ownShipAt(own) }));
  // They pass a mile apart, after closing 3,208 m at 10 m/s.
  assert.equal(
    lines[0],
    sentence("RATTM,01,2.000,30.0,T,9.7,180.0,T,1.00,5.3,N,Wren,T,,100000.00,A"),
  );
  assertFields((await decode([lines[1]])).reports[0], { t: 36000, lat: lat2, lon: lon2 });
  assertMatches(lines.slice(2), [/^\$RATTM,01,.*,L,,100001/, /^\$RATLL,01,.*,100001.00,L,/]);
});

test("in NMEA a name ends no field, starts no sentence and fits the line", async () => {
  const lines = linesOf(
    await written("a.nmea", [named], { ownShip: ownShipAt({ lat: 50, lon: 0 }) }),
  );
  assert.equal(lines.length, 2 * NAMES.length);
  for (const line of lines) {
    assert.match(line, /^\$RAT(TM(,[^,]*){15}|LL(,[^,]*){9})$/);
    assert.match(line, /^\$[ -}]{1,76}\*..$/);
    assert.doesNotMatch(line.slice(1, -3), /[$!*\\^]/);
    assert.equal(line, sentence(line.slice(1, -3)));
  }
});

test("of more tracks than NMEA has numbers, the nearest are sent", async () => {
  const notes = [];
  const tracks = Array.from({ length: 120 }, (_, n) =>
    track({ track: n + 1, lat: 52 - n / 100, name: `${n}` }),
  );
  const options = { ownShip: ownShipAt({ lat: 50, lon: -1.25 }), note: (note) => notes.push(note) };
  const fields = linesOf(await written("a.nmea", [tracks], options))
    .filter((line) => line.startsWith("$RATLL"))
    .map((line) => line.split(","));
  assert.equal(new Set(fields.map((each) => each[1])).size, 99);
  assert.equal(Math.min(...fields.map((each) => each[6])), 21);
  assertMatches(notes, [/only the nearest 99/]);
});

test("a target keeps its number, and no number has two targets in one output", () => {
  const outputs = fc.array(fc.uniqueArray(fc.integer({ min: 1, max: 9 }), { maxLength: 4 }));
  const property = fc.property(outputs, (all) => {
    const numbers = new TargetNumbers(4);
    let before = new Map();
    for (const alive of all) {
      const { current, ended } = numbers.update(alive.map((number) => ({ track: number })));
      const used = [...current, ...ended].map(({ number }) => number);
      assert.equal(new Set(used).size, used.length);
      for (const each of current)
        assert.equal(each.number, before.get(each.track.track) ?? each.number);
      before = new Map(current.map((each) => [each.track.track, each.number]));
    }
  });
  fc.assert(property, { seed: 1 });
});

test("Wireshark decodes category 062 to the tracks' values", needs("tshark"), async () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const state = fc.record({
    ...{ lat: between(-90, 90), lon: between(-180, 180), alt: between(-400, 15000) },
    ...{
      x: between(-4e6, 4e6),
      y: between(-4e6, 4e6),
      vx: between(-900, 900),
      vy: between(-900, 900),
    },
  });
  const tracks = fc
    .sample(state, { seed: 1, numRuns: 80 })
    .map((each) => ({
      ...each,
      speed: Math.hypot(each.vx, each.vy),
      course: (Math.atan2(each.vx, each.vy) * 180) / Math.PI,
    }))
    .map((each, index) => track({ ...each, track: index + 1, identity: "4ca2d6", name: "Ryr14" }));
  const bytes = await written("a.ast", [tracks, tracks.slice(1)]);
  const frames = [];
  for (let at = 0; at < bytes.length; at += bytes.readUInt16BE(at + 1)) {
    frames.push(frame(bytes.subarray(at, at + bytes.readUInt16BE(at + 1))));
  }
  const records = tsharkRecords(file("a.pcap", pcap(frames)), PORT).map((record) =>
    Object.fromEntries(
      Object.entries(record).map(([k, v]) => [k.slice(4), Number.isNaN(+v) ? v.trim() : +v]),
    ),
  );
  assert.equal(records.length, 160);
  for (const [index, { track: number, lat, lon, alt, x, y, vx, vy }] of tracks.entries()) {
    const record = records[index];
    assertFields(record, { "105_LAT": lat, "105_LON": lon }, 3e-6);
    assertFields(record, { "100_X": x, "100_Y": y }, 0.25);
    assertFields(record, { "185_VX": vx, "185_VY": vy, "136_VALUE": alt / 30.48 }, 0.125);
    assertFields(record, { "040_VALUE": number, "070_VALUE": 36000, "080_TSB": 1, "080_TSE": 0 });
    assertFields(record, {
      "380_ADR_VALUE": 0x4ca2d6,
      "380_ID_VALUE": "RYR14",
      "290_TRK_VALUE": 0,
    });
    assertFields(record, { "500_APC_X": 10, "500_APC_Y": 5, "500_COV_VALUE": -4, "500_ATV_Y": 2 });
  }
  assertFields(records[80], { "040_VALUE": 1, "080_TSE": 1 });
  assertFields(records[81], { "040_VALUE": 2, "080_TSB": 0, "070_VALUE": 36001 });
});

test("a stalled consumer costs the oldest outputs live, and none in replay", async () => {
  for (const live of [true, false]) {
    const sent = [];
    const outlet = { send: async (lines) => void sent.push(...lines), close: async () => {} };
    const sink = new QueuedSink(createWriter(), outlet, { live, note() {} });
    for (let t = 1; t <= 100; t++) sink.write(t, [track({ t, name: "a".repeat(1e5) })]);
    await sink.close();
    assert.equal(JSON.parse(sent.at(-1)).t, 100);
    assert.deepEqual([sent.length + sink.dropped, sent.length], [100, live ? 21 : 100]);
  }
});
