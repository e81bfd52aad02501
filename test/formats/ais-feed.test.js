// The readers that share the treatment of AIS with NMEA 0183, each given the same traffic.
import assert from "node:assert/strict";
import { test } from "node:test";
import { OwnShip } from "../../dist/formats/own-ship.js";
import { assertFields, assertMatches, decode } from "./support/reading.js";
import { LAYOUTS, message, radians, vessel } from "./support/receivers.js";
import { T0 } from "./support/tracks.js";

const MMSI = 235000001;
const SPEED = 5;
/** Of a boat that goes due north. */
const latAt = (second) => 50 + (SPEED * second) / 111230;
const bus = (pgn, fields, second) => LAYOUTS.log(message(pgn, fields, T0 + second));
const json = (object) => [JSON.stringify(object)];
const timeAt = (second) => new Date(1000 * (T0 + second)).toISOString();
const tpv = (second, more) =>
  json({ class: "TPV", mode: 3, time: timeAt(second), lat: latAt(second), lon: -1, ...more });
const ais = (second, more) => {
  const fix = { lat: latAt(second), lon: -1, speed: (SPEED * 3600) / 1852, course: 0, second };
  return json({ class: "AIS", scaled: true, type: 1, mmsi: MMSI, ...fix, ...more });
};

const FORMATS = {
  "NMEA 2000": {
    own: (second) => bus(129025, { latitude: latAt(second), longitude: -1 }, second),
    heard(second, received = second) {
      const fix = { latitude: latAt(second), longitude: -1, cog: 0, sog: SPEED, timeStamp: second };
      return bus(129038, vessel(MMSI, fix), received);
    },
  },
  "AIS-catcher": {
    own: tpv,
    heard: (second, received = second) => ais(second, { rxuxtime: T0 + received }),
  },
  gpsd: {
    own: tpv,
    heard: (second, received = second) => [...tpv(received, { lat: undefined }), ...ais(second)],
  },
};

for (const [name, { own, heard }] of Object.entries(FORMATS)) {
  test(`${name}: the stated MMSI gives own ship's position`, async () => {
    const ownShip = new OwnShip();
    ownShip.statedIdentity = String(MMSI);
    await decode(heard(10), { ownShip });
    assertFields(ownShip.fix(T0 + 10), { lat: latAt(10), lon: -1 });
  });

  test(`${name}: a target that keeps to own ship's position is own ship`, async () => {
    const ownShip = new OwnShip();
    const log = [0, 10, 20].flatMap((second) => [...own(second), ...heard(second)]);
    const { notes } = await decode(log, { ownShip });
    assert.equal(ownShip.identity, String(MMSI));
    assert.match(notes.join(), /taken to be own ship/);
  });

  test(`${name}: a late copy is rejected, and a late message has the time of its fix`, async () => {
    const log = [heard(0), heard(20), heard(0, 45), heard(10, 55)].flat();
    const { reports, problems } = await decode(log);
    assert.deepEqual(
      reports.map(({ t }) => t - T0),
      [0, 20, 10],
    );
    assertMatches(problems, [/late copy/]);
  });
}

test("the variation of one input corrects the compass of another", async () => {
  const compasses = [
    bus(127250, { heading: radians(2), reference: "Magnetic" }, 0),
    json({ class: "ATT", device: "compass", time: timeAt(0), mheading: 2 }),
  ];
  for (const variation of [bus(127258, { variation: radians(-7) }, 0), tpv(0, { magvar: -7 })]) {
    for (const compass of compasses) {
      const ownShip = new OwnShip();
      for (const log of [compass, variation]) await decode(log, { ownShip });
      assertFields({ heading: ownShip.heading(T0) }, { heading: 355 }, 0.01);
    }
  }
});
