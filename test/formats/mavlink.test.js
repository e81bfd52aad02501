// MAVLink as node-mavlink writes it.
import assert from "node:assert/strict";
import { createSocket } from "node:dgram";
import { test } from "node:test";
import mavlink from "node-mavlink";
import { fuzzDecoders } from "./support/fuzz.js";
import { LOOPBACK, portIn, source, until } from "./support/network.js";
import { assertFields, assertMatches, decitrack, decode, file } from "./support/reading.js";
import { T0 } from "./support/tracks.js";

const { common, minimal, MavLinkProtocolV1: V1, MavLinkProtocolV2: V2 } = mavlink;
const made = (Type, fields) => Object.assign(new Type(), fields);

const position = (more) =>
  made(common.GlobalPositionInt, {
    timeBootMs: 9000,
    lat: -335e6,
    lon: 1512e6,
    alt: 120e3,
    vx: 300,
    vy: -400,
    vz: -50,
    ...more,
  });
const ATTITUDE = made(common.Attitude, { timeBootMs: 9100, roll: 0.1, pitch: -0.2, yaw: -1 });
const aircraft = (more) =>
  made(common.AdsbVehicle, {
    ...{ ICAOAddress: 0x4ca2d6, lat: -3349e5, lon: 1512e6, altitude: 600e3, callsign: "EIN123" },
    ...{ heading: 25000, horVelocity: 5000, verVelocity: -250, flags: 0x9f, ...more },
  });
// Its bytes include those that start a frame.
const UNKNOWN = made(common.SysStatus, { load: 0xfdfe, voltageBattery: 0x21fe, errorsComm: 0xfd });
const FLIGHT = [new minimal.Heartbeat(), position(), UNKNOWN, ATTITUDE, aircraft()];

const WRAPPINGS = {
  first: (message) => new V1(1, 1).serialize(message, 0),
  second: (message) => new V2(1, 1).serialize(message, 0),
  signed(message) {
    const protocol = new V2(1, 1, V2.IFLAG_SIGNED);
    return protocol.sign(protocol.serialize(message, 0), 1, Buffer.alloc(32), 1.7e12);
  },
};

function stamped(t, frame) {
  const stamp = Buffer.alloc(8);
  stamp.writeBigUInt64BE(BigInt(Math.round(t * 1e6)));
  return Buffer.concat([stamp, frame]);
}
const tlog = (messages, wrap = WRAPPINGS.second) =>
  Buffer.concat(messages.map((each, second) => stamped(T0 + second, wrap(each))));

const WANTED = [
  { sensor: "autopilot", lat: -33.5, lon: 151.2, alt: 120, vx: -4, vy: 3, climb: 0.5 },
  { sensor: "autopilot", roll: 5.7296, pitch: -11.4592, yaw: 302.7042 },
  {
    identity: "4CA2D6",
    name: "EIN123",
    lat: -33.49,
    alt: 600,
    course: 250,
    speed: 50,
    climb: -2.5,
  },
];

function assertFlight({ reports, problems }, times) {
  assert.deepEqual([problems, reports.length], [[], 3]);
  for (const [index, report] of reports.entries())
    assertFields(report, { ...WANTED[index], t: times[index] }, 1e-4);
}

test("a log and a bare stream are read in either version, however they are cut", async () => {
  for (const wrap of Object.values(WRAPPINGS)) {
    for (const chunk of [1, 7, 4096]) {
      assertFlight(await decode(tlog(FLIGHT, wrap), { chunk }), [T0 + 1, T0 + 3, T0 + 4]);
      assertFlight(
        await decode(Buffer.concat(FLIGHT.map(wrap)).subarray(3), { chunk }),
        [9, 9.1, 9.1],
      );
    }
  }
});

test("datagrams are read live", async (t) => {
  const found = source(t, `udp://${LOOPBACK}:0`);
  const port = await portIn(found.notes);
  const socket = createSocket("udp4");
  t.after(() => socket.close());
  for (const message of [UNKNOWN, ...FLIGHT])
    socket.send(WRAPPINGS.second(message), port, LOOPBACK);
  await until(() => found.reports.length === 3);
  assertFlight(found, []);
});

test("what is not valid is left out or rejected, and damage costs one frame", async () => {
  const log = tlog([
    aircraft(),
    aircraft({ flags: 1 }),
    aircraft({ flags: 2 }),
    aircraft({ tslc: 9 }),
    aircraft(),
    position({ lat: 0, lon: 0 }),
  ]);
  log[log.length - 70] ^= 1;
  const { reports, problems } = await decode(log);
  assert.deepEqual(Object.keys(reports[1]), ["t", "sensor", "identity", "lat", "lon"]);
  assertMatches(problems, [/not valid/, /no longer heard/, /checksum/, /no fix/]);
});

test("another vehicle is traffic, and a gimbal's attitude is not the drone's", async () => {
  const frames = [
    WRAPPINGS.second(position()),
    new V2(2, 1).serialize(position(), 0),
    new V2(1, 154).serialize(ATTITUDE, 0),
  ];
  const { reports } = await decode(Buffer.concat(frames));
  assert.deepEqual(
    reports.map(({ sensor, identity }) => [sensor, identity]),
    [
      ["autopilot", undefined],
      ["mavlink", "system 2"],
    ],
  );
});

test("a drone is warned of an aircraft at its height, and of no other", () => {
  const closing = (t, ICAOAddress, altitude) =>
    aircraft({
      ICAOAddress,
      altitude,
      lat: -335e6 + Math.round(4508 * (100 - t)),
      heading: 18000,
      verVelocity: 0,
    });
  const frames = Array.from({ length: 70 }, (_, t) =>
    [position({ vx: 0, vy: 0, vz: 0 }), closing(t, 1, 130e3), closing(t, 2, 1500e3)].map((each) =>
      stamped(T0 + t, WRAPPINGS.second(each)),
    ),
  );
  const { stdout, stderr } = decitrack([
    "track",
    file("flight.tlog", Buffer.concat(frames.flat())),
    "--out-format",
    "json",
  ]);
  const last = JSON.parse(stdout)
    .slice(-2)
    .map(({ identity, warning }) => [identity, warning]);
  assert.deepEqual(Object.fromEntries(last), { "000001": true, "000002": false });
  assert.doesNotMatch(stderr, /not been heard/);
});

fuzzDecoders([
  ["mavlink", tlog([...FLIGHT, ...FLIGHT])],
  ["mavlink", Buffer.concat([...FLIGHT.map(WRAPPINGS.first), ...FLIGHT.map(WRAPPINGS.signed)])],
]);
