// Values that a server sends apart, and the targets of its radar interface.
import assert from "node:assert/strict";
import { test } from "node:test";
import geographiclib from "geographiclib-geodesic";
import { Events } from "../../dist/formats/decoder.js";
import { OwnShip } from "../../dist/formats/own-ship.js";
import { createDecoder } from "../../dist/formats/signalk/reader.js";
import { fuzzDecoders } from "./support/fuzz.js";
import { assertFields, assertMatches, decode } from "./support/reading.js";
import { deltas, GREETING, MOTION, SELF, SHIP } from "./support/signalk.js";
import { T0 } from "./support/tracks.js";

const RADIANS = Math.PI / 180;
const FIX = { lat: 50.5, lon: -1.25, speed: 5, course: 90 };
const [SPEED, COURSE, POSITION] = Object.keys(MOTION);
const ORDERS = [
  [POSITION, SPEED, COURSE],
  [COURSE, POSITION, SPEED],
  [SPEED, COURSE, POSITION],
];
const apart = (context, t, paths, values = MOTION) =>
  paths.flatMap((path, n) => deltas(context, t + 0.02 * n, { [path]: values[path] }));

test("a position, a speed and a course that come apart are joined, in any order", async () => {
  for (const order of ORDERS) {
    const ownShip = new OwnShip();
    const [own, one, other] = [SELF, SHIP, "vessels.radar-7"].map((each) => apart(each, T0, order));
    const mingled = own.flatMap((line, n) => [line, one[n], other[n]]);
    const next = apart(SHIP, T0 + 1, order, { ...MOTION, [SPEED]: 6 });
    const alone = apart(SHIP, T0 + 2, [POSITION]);
    const { reports } = await decode([GREETING, ...mingled, ...next, ...alone], { ownShip });
    assert.deepEqual(
      reports.map(({ speed }) => speed),
      [5, 5, 6, undefined],
    );
    for (const report of reports.slice(0, 2)) assertFields(report, FIX);
    assertFields(ownShip.fix(T0 + 0.04), FIX, 1e-5);
  }
});

test("live, a position waits for its velocity once that is known to follow", () => {
  const events = new Events("server");
  const decoder = createDecoder(events, { live: true });
  const startMs = performance.now();
  const receive = (seconds, lines) =>
    lines.flatMap((line) => {
      events.receivedMs = startMs + 1000 * seconds;
      decoder.push(Buffer.from(`${line}\n`));
      const found = events.take().filter(({ type }) => type === "report");
      return found.map(({ report, receivedMs }) => [
        report.speed,
        Math.round(receivedMs - startMs),
      ]);
    });
  assert.deepEqual(receive(0, apart(SHIP, T0, ORDERS[0])), [[undefined, 0]]);
  assert.deepEqual(receive(2, apart(SHIP, T0 + 2, ORDERS[0])), [[5, 2000]]);
  assert.deepEqual(receive(4, apart(SHIP, T0 + 4, [POSITION])), []);
  assert.deepEqual(receive(5, apart(SELF, T0 + 5, [POSITION])), [[undefined, 4000]]);
});

test("a magnetic course is made true, and a course that is not given is not north", async () => {
  const told = [];
  const ownShip = Object.assign(new OwnShip(), {
    setVelocity: (_, velocity) => told.push(velocity),
  });
  const magnetic = { "navigation.courseOverGroundMagnetic": 100 * RADIANS, [SPEED]: 5 };
  const { reports } = await decode(
    [
      GREETING,
      ...deltas(SELF, T0, { "navigation.magneticVariation": -10 * RADIANS, ...magnetic }),
      ...deltas(SHIP, T0, { ...magnetic, [POSITION]: MOTION[POSITION] }),
      ...deltas(SELF, T0 + 10, { [SPEED]: 4 }),
    ],
    { ownShip },
  );
  assertFields(told[0], { speed: 5, course: 90 });
  assertFields(told[1], { speed: 4, course: undefined });
  assertFields(reports[0], FIX);
});

const { lat2, lon2 } = geographiclib.Geodesic.WGS84.Direct(FIX.lat, FIX.lon, 40, 9000);
const POLAR = { bearing: 40 * RADIANS, distance: 9000 };
const target = (s, radar, more) =>
  deltas(SELF, T0 + s, {
    [`radars.${radar}.targets.1`]: more && {
      id: 1,
      status: "tracking",
      position: { ...POLAR, latitude: lat2, longitude: lon2 },
      motion: { course: Math.PI, speed: 3 },
      ...more,
    },
  });
const RADARS = [
  GREETING,
  ...deltas(SELF, T0, { ...MOTION, [SPEED]: 0 }),
  ...target(0, "bow", { status: "acquiring" }),
  ...target(1, "bow", {}),
  ...target(1, "mast", { position: POLAR }),
  ...target(2, "bow", { status: "lost" }),
  ...target(3, "bow", null),
  ...target(4, "bow", {}),
  ...target(5, "bow", { position: { distance: -1 } }),
];

test("each radar is a sensor, and a target that is lost or deleted is no measurement", async () => {
  const { reports, problems, sensors } = await decode(RADARS, { ownShip: new OwnShip() });
  assert.deepEqual(
    reports.map(({ t, sensor, trackId, speed }) => [t - T0, sensor, trackId, speed]),
    [
      [0, "radar-bow", "1", undefined],
      [1, "radar-bow", "1", 3],
      [1, "radar-mast", "1", 3],
      [4, "radar-bow", "1/1", 3],
    ],
  );
  for (const report of reports)
    assertFields(report, { range: 9000, azimuth: 40, sensorLat: FIX.lat }, 0.05);
  assert.deepEqual(Object.keys(sensors), ["radar-bow", "radar-mast"]);
  assertMatches(problems, [/^8: .*lost the target/, /^11: .*bow\.targets\.1\.position\.distance/]);
});

test("with no own position, a radar's target needs its latitude and longitude", async () => {
  const lines = [GREETING, ...target(0, "bow", {}), ...target(1, "bow", { position: POLAR })];
  const { reports, problems } = await decode(lines, { ownShip: new OwnShip() });
  assertFields(reports[0], { lat: lat2, lon: lon2, course: 180 });
  assertMatches(problems, [/^3: .*own ship's position/]);
});

test("a context under targets is a target of the sensor that it names", async () => {
  const { reports } = await decode(deltas("targets.camera:bow-17", T0, MOTION));
  assertFields(reports[0], { sensor: "camera", trackId: "targets.camera:bow-17", ...FIX });
});

fuzzDecoders([["signalk", RADARS.join("\n")]]);
