import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Encoder } from "../../dist/intake/encoder.js";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { SENSOR_KINDS } from "../../dist/model/profile.js";
import { RecordType, SensorField } from "../../dist/model/records.js";
import { InputError } from "../../dist/util/errors.js";
import { Rig } from "../tracker/support.js";

const KINDS = SENSOR_KINDS.filter((kind) => kind !== "camera");
const sensors = Object.fromEntries(KINDS.map((kind) => [kind, { kind }]));

function encoderOf(profile) {
  const records = [];
  return {
    records,
    encoder: new Encoder(parseProfile(profile), (record) => records.push([...record])),
  };
}

for (const [report, message] of [
  [null, /report: expected an object/],
  [{ sensor: "position", x: 0, y: 0 }, /t: expected seconds or ISO 8601, found nothing/],
  [{ t: 1.8e12, sensor: "position" }, /t: expected seconds/],
  [{ t: "2026-02-30T00:00:00Z", sensor: "position" }, /t: expected seconds/],
  [{ t: 0, sensor: "sonar" }, /sensor: expected one of position, polar/],
  [{ t: 0, x: 0, y: 0 }, /sensor: expected one of .*found nothing/],
  [{ t: 0, sensor: "position", x: 0 }, /x and y: expected both/],
  [{ t: 0, sensor: "position", x: Number.NaN, y: 0 }, /x: expected a number .*found NaN/],
  [{ t: 0, sensor: "position", x: null, y: "1" }, /y: expected a number/],
  [{ t: 0, sensor: "position", lat: 91, lon: 0 }, /lat: expected a number from -90 to 90/],
  [{ t: 0, sensor: "polar", azimuth: 3 }, /needs range and azimuth/],
  [{ t: 0, sensor: "position", x: 0, y: 0, covXX: 1, covYY: 1, covXY: 1 }, /positive definite/],
  [
    { t: 99, arrival: 0, sensor: "position", x: 0, y: 0 },
    /t: expected at most 5 s after its arrival/,
  ],
]) {
  test(`a bad report is refused with ${message}`, () => {
    const { encoder, records } = encoderOf({ sensors });
    const settings = records.length;
    assert.throws(
      () => encoder.encode(report, 1),
      (error) => error instanceof InputError && message.test(error.message),
    );
    assert.equal(records.length, settings);
  });
}

test("a feed fills in what the profile leaves unsaid about its sensor", () => {
  const { encoder, records } = encoderOf({
    sensors: { radar: { position: [7, 8], sigma: { range: 3 } } },
  });
  encoder.sensors.declare("radar", {
    kind: "polar",
    period: 4,
    position: [1, 1],
    sigma: { range: 90, altitude: 15 },
  });
  const fields = ["Kind", "Period", "SiteX", "SigmaRange", "SigmaAltitude"];
  assert.deepEqual(
    fields.map((field) => records.at(-1)[SensorField[field]]),
    [1, 4, 7, 3, 15],
  );
});

const pair = (first, second, low, high) => {
  const value = fc.double({ min: low, max: high, noNaN: true });
  return fc.record({ [first]: value, [second]: value });
};
const label = fc.constantFrom("a", "b", "é".repeat(20), 7);
const anyReport = fc
  .tuple(
    fc.record({ sensor: fc.constantFrom(...KINDS) }),
    ...[
      pair("x", "y", -1e8, 1e8),
      pair("x", "y", -50, 50),
      pair("vx", "vy", -1e5, 1e5),
      pair("range", "azimuth", 0, 360),
      pair("rangeRate", "alt", -1e4, 1e4),
      pair("sensorX", "sensorY", -100, 100),
      pair("sensorVx", "sensorVy", -1e3, 1e3),
      pair("covXX", "covYY", 1e-12, 1e12),
      pair("count", "radius", 1, 1e6),
      fc.record(
        { trackId: label, identity: label, name: label, class: label },
        { requiredKeys: [] },
      ),
    ].map((group) => fc.option(group, { freq: 2 })),
  )
  .map((groups) => Object.assign({}, ...groups));

const attempt = (push) => {
  try {
    push();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
};

test("a record holds nothing of the reports before it", () => {
  fc.assert(
    fc.property(anyReport, anyReport, (earlier, report) => {
      const [used, fresh] = [encoderOf({ sensors }), encoderOf({ sensors })];
      attempt(() => used.encoder.encode({ ...earlier, t: 0, arrival: 1, class: undefined }, 1));
      used.records.length = fresh.records.length = 0;
      for (const { encoder } of [used, fresh])
        attempt(() => encoder.encode({ ...report, t: 1 }, 2));
      // The world's record is sent only when own ship has moved.
      const sent = ({ records }) => records.filter(([type]) => type !== RecordType.World);
      assert.deepEqual(sent(used), sent(fresh));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("no run of extreme reports makes a track that is not finite", () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(anyReport, fc.integer({ min: 1, max: 4 })), {
        minLength: 20,
        maxLength: 40,
      }),
      (reports) => {
        const rig = new Rig({ sensors, capacity: { tracks: 16, reportsPerCycle: 16 } });
        let t = 0;
        for (const [report, repeats] of reports) {
          for (let k = 0; k < repeats; k++, t += 0.75) {
            attempt(() => rig.push({ ...report, t }));
            rig.step(t);
            for (const track of rig.tracks()) {
              for (const name of ["x", "y", "vx", "vy", "covXX", "covYY"])
                assert.ok(Number.isFinite(track[name]), name);
            }
          }
        }
      },
    ),
    { seed: 1, numRuns: 100 },
  );
});
