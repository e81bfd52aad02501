import assert from "node:assert/strict";
import { test } from "node:test";
import { reportingInterval } from "../../dist/formats/ais-interval.js";
import { ais, position, tagBlock } from "./support/nmea.js";
import { decode } from "./support/reading.js";
import { LAYOUTS, message, vessel } from "./support/receivers.js";
import { deltas, MOTION, SHIP } from "./support/signalk.js";
import { T0 } from "./support/tracks.js";

const KNOT = 1852 / 3600;
const MMSI = 235070762;

test("the interval is that of the station's class, speed and status", () => {
  const speeds = [undefined, 0, 2, 2.1, 3, 3.1, 14, 14.1, 23, 23.1];
  const everySpeed = (seconds) => speeds.map(() => seconds);
  for (const [station, wanted] of [
    [{ type: 1, status: 0 }, [10, 10, 10, 10, 10, 10, 10, 6, 6, 2]],
    [{ type: 3, status: 5 }, [180, 180, 180, 180, 180, 10, 10, 6, 6, 2]],
    [{ type: 1 }, [180, 180, 180, 180, 180, 10, 10, 6, 6, 2]],
    [{ type: 18 }, [180, 180, 180, 30, 30, 30, 30, 30, 30, 30]],
    [{}, [180, 180, 180, 180, 180, 30, 30, 30, 30, 30]],
    [{ type: 9 }, everySpeed(10)],
    [{ type: 21 }, everySpeed(180)],
    [{ type: 27, status: 0 }, everySpeed(180)],
    [{ type: 1, mmsi: 972010006, status: 14 }, everySpeed(60)],
  ]) {
    const found = speeds.map((knots) =>
      reportingInterval({ mmsi: MMSI, ...station, speed: knots && knots * KNOT }),
    );
    assert.deepEqual(found, wanted, JSON.stringify(station));
  }
});

/** Each gives a vessel at 2.5 knots: of class A with a status, or else of class B. */
const SOURCES = {
  "NMEA 0183"(status) {
    const fields = position({
      type: status === undefined ? 18 : 1,
      mmsi: MMSI,
      lat: 50,
      lon: 1,
      knots: 2.5,
    });
    if (status !== undefined) fields[3] = [12, status << 8];
    return [tagBlock(`c:${T0}`) + ais(fields)];
  },
  "NMEA 2000": (status) =>
    LAYOUTS.log(
      message(
        status === undefined ? 129039 : 129038,
        vessel(MMSI, { sog: 2.5 * KNOT, navStatus: status }),
      ),
    ),
  "Signal K": (status) =>
    deltas(SHIP, T0, {
      "sensors.ais.class": status === undefined ? "B" : "A",
      "navigation.state": { 0: "motoring", 5: "moored" }[status] ?? null,
      ...MOTION,
      "navigation.speedOverGround": 2.5 * KNOT,
    }),
  "AIS-catcher"(status) {
    const fix = { type: status === undefined ? 18 : 1, status, lat: 50, lon: 1, speed: 2.5 };
    return [JSON.stringify({ class: "AIS", scaled: true, rxuxtime: T0, mmsi: MMSI, ...fix })];
  },
};

for (const [name, linesOf] of Object.entries(SOURCES)) {
  test(`${name} gives each report its interval`, async () => {
    const found = await Promise.all([0, 5, undefined].map((status) => decode(linesOf(status))));
    assert.deepEqual(
      found.map(({ reports }) => reports[0].interval),
      [10, 180, 30],
    );
  });
}
