import assert from "node:assert/strict";
import { test } from "node:test";
import { Encoder } from "../../dist/intake/encoder.js";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { SENSOR_KINDS } from "../../dist/model/profile.js";
import { RecordType, ReportField, SensorField } from "../../dist/model/records.js";

const POINT = { x: 1, y: 2 };
const PLOT = { range: 900, azimuth: 30 };
const BEARING = { azimuth: 30 };
const FULL = /at most 2 \(capacity\.sensors\)/;

function open(sensors = {}, dictionary = undefined) {
  const [defined, retired] = [[], []];
  const sink = (record) => {
    if (record[ReportField.Type] === RecordType.Sensor) defined.push(record.slice());
  };
  const profile = parseProfile({ capacity: { sensors: 2 }, sensors });
  const encoder = new Encoder(profile, sink, dictionary);
  encoder.sensors.onRetire = (name) => retired.push(name);
  const send = (sensor, from, to = from, fields = POINT) => {
    for (let t = from; t <= to; t++) encoder.encode({ t, sensor, ...fields }, 0);
  };
  const last = (field) => defined.at(-1)[field];
  return { encoder, send, retired, last, kind: () => SENSOR_KINDS[last(SensorField.Kind)] };
}

test("the longest silent sensor gives way, once it is long silent by its own period", () => {
  const { encoder, send, retired } = open();
  encoder.sensors.declare("slow", { period: 100 });
  send("slow", 0, 9);
  send("quick", 10, 19);
  assert.throws(() => send("new", 70), FULL);
  send("new", 100, 109);
  send("newer", 4000);
  assert.deepEqual(retired, ["quick", "slow"]);
  assert.deepEqual(encoder.dictionary.sensors, ["newer", "new"]);
});

test("a passing name gives way after one period, and too many sensors do not take turns", () => {
  const { send, retired } = open();
  send("a", 0);
  send("b", 0);
  assert.throws(() => send("c", 0.5), FULL);
  send("c", 10);
  send("a", 20);
  send("b", 30);
  assert.throws(() => send("c", 40), FULL);
  assert.deepEqual(retired, ["a", "b", "c"]);
});

test("a listed sensor keeps its slot, and one that comes back is as its feed declared", () => {
  const { encoder, send, retired, last, kind } = open({ listed: {} });
  encoder.sensors.declare("radar", { kind: "polar", period: 4 });
  encoder.sensors.declare("ais", { period: 10 });
  send("radar", 0, 9, PLOT);
  send("ais", 1000, 1009);
  assert.equal(last(SensorField.Period), 10);
  send("radar", 2000, 2000, {});
  assert.deepEqual([kind(), last(SensorField.Period), last(SensorField.Turn)], ["polar", 4, 2]);
  assert.deepEqual(retired, ["radar", "ais"]);
  assert.throws(() => send("stranger", 9000), /expected one of/);
});

test("a saved dictionary tells a sensor from a passing name", () => {
  const before = open();
  before.send("radar", 0, 9);
  before.send("passing", 10);
  const { send, retired } = open({}, JSON.parse(JSON.stringify(before.encoder.dictionary)));
  send("new", 20);
  assert.deepEqual(retired, ["passing"]);
});

for (const [first, later, expected, lost] of [
  [{}, BEARING, "bearing", 0],
  [{}, PLOT, "polar", 0],
  [BEARING, PLOT, "polar", 0],
  [POINT, BEARING, "bearing", 3],
  [PLOT, POINT, "position", 3],
]) {
  test(`a sensor that begins with ${JSON.stringify(first)} can turn out ${expected}`, () => {
    const { encoder, send, kind } = open();
    send("s", 0, 0, first);
    encoder.sensors.adopt({ sensors: { s: { kind: kind() } } });
    for (let t = 1; t <= lost; t++) assert.throws(() => send("s", t, t, later), /needs/);
    send("s", lost + 1, 20, later);
    assert.equal(kind(), expected);
  });
}

test("strays change no kind, and nothing changes one that is declared", () => {
  const { encoder, send } = open();
  encoder.sensors.declare("declared", { kind: "polar" });
  for (let t = 0; t < 9; t++) {
    send("guessed", t, t, PLOT);
    for (const name of ["guessed", "declared"])
      assert.throws(() => send(name, t, t, BEARING), /polar sensor needs/);
  }
});

test("a report with only unknown keys is no empty scan", () => {
  const { send } = open();
  assert.throws(
    () => send("s", 0, 0, { latitude: 50, Lng: 1, colour: "red" }),
    /"latitude" \(did you mean lat\?\), "Lng" \(did you mean lon\?\), "colour"$/,
  );
  send("s", 1, 1, { ...POINT, colour: "red" });
  send("s", 2, 2, { sensorX: 0, sensorY: 0, colour: undefined });
});
