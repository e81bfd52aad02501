import assert from "node:assert/strict";
import { createSocket } from "node:dgram";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import canboat from "@canboat/canboatjs";
import { OwnShip } from "../../dist/formats/own-ship.js";
import { LOOPBACK, portIn, source, tcpServer, until } from "./support/network.js";
import { assertFields, assertMatches, decode } from "./support/reading.js";
import { LAYOUTS, message, radians, TRAFFIC, timeAt, vessel } from "./support/receivers.js";
import { T0 } from "./support/tracks.js";

for (const [name, layout] of Object.entries(LAYOUTS)) {
  test(`AIS that canboatjs wrote is read in the layout "${name}"`, async () => {
    const { reports, problems, notes } = await decode(TRAFFIC.flatMap(layout), { chunk: 7 });
    const wanted = [
      { t: T0, identity: "235000001", name: "WREN", class: "cargo", speed: 6.5, course: 200 },
      { t: T0 + 3, identity: "235000002", name: "PIPIT", class: "sailing" },
      { t: T0 + 5, identity: "235000003", name: "TERN", class: "fishing" },
      { identity: "111232001", speed: 61.5, alt: 300 },
      { identity: "992351001", name: "BAR", class: "aid" },
    ];
    assert.deepEqual([problems, reports.length], [[], wanted.length]);
    for (const [index, report] of reports.entries()) {
      assertFields(report, wanted[index], 0.01);
      assertFields(report, { lat: -33.5, lon: -70.25 });
    }
    assertMatches(notes, [/virtual aids/]);
  });
}

test("senders may take turns, and a lost frame costs one message", async () => {
  const [a, b] = [1, 2].map((id) => LAYOUTS.log(message(129038, vessel(id), T0, id)));
  const mixed = a.flatMap((line, index) => [line, b[index]]);
  assert.equal((await decode(mixed)).reports.length, 2);
  for (const lost of a.keys()) {
    const { reports, problems } = await decode(mixed.toSpliced(2 * lost, 1));
    assert.deepEqual(
      reports.map(({ identity }) => identity),
      ["2"],
    );
    assertMatches(problems, [/a frame of this message is missing/]);
  }
});

test("what is not available is left out, and a bad line is named", async () => {
  const [still, nowhere] = [{ cog: undefined, sog: undefined }, { latitude: 91 }].flatMap((more) =>
    LAYOUTS.whole(message(129038, vessel(1, more))),
  );
  const { reports, problems } = await decode([
    still,
    nowhere,
    still.slice(0, -6),
    "x".repeat(9000),
  ]);
  assert.deepEqual(Object.keys(reports[0]).sort(), [
    "identity",
    "interval",
    "lat",
    "lon",
    "particulars",
    "sensor",
    "t",
  ]);
  assertMatches(problems, [/^2: .*not available/, /^3: expected \d+ bytes/, /^4: .*8192 bytes/]);
  assertMatches((await decode(LAYOUTS.screen(TRAFFIC[1]))).problems, [/gives a time/]);
});

test("a second clock that disagrees is not followed", async () => {
  const log = [timeAt(T0, 1), timeAt(T0 + 3600, 2), TRAFFIC[1]].flatMap(LAYOUTS.screen);
  assert.equal((await decode(log)).reports[0].t, T0);
});

test("own ship takes its place, velocity, true heading and MMSI from the bus", async () => {
  const ownShip = new OwnShip();
  const log = [
    message(129039, vessel(235000009, { aisTransceiverInformation: 4 }), T0 - 60),
    message(127258, { variation: radians(-5) }),
    message(127250, { heading: radians(2), reference: "Magnetic" }),
    message(129026, { cog: radians(80), sog: 3, cogReference: "True" }),
    message(129025, { latitude: 50, longitude: -1 }),
  ];
  await decode(log.flatMap(LAYOUTS.log), { ownShip });
  const found = { ...ownShip.fix(T0), heading: ownShip.heading(T0), identity: ownShip.identity };
  const wanted = { lat: 50, lon: -1, speed: 3, course: 80, heading: 357, identity: "235000009" };
  assertFields(found, wanted, 0.01);
});

test("a gateway is read over TCP and over UDP", async (t) => {
  const lines = TRAFFIC.flatMap(LAYOUTS.raw).map((line) => `${line}\r\n`);
  const { port } = await tcpServer(t, (socket) => socket.write(lines.join("")));
  const [tcp, udp] = [source(t, `tcp://:${port}`), source(t, "udp://:0")];
  const sender = createSocket("udp4");
  t.after(() => sender.close());
  const udpPort = await portIn(udp.notes);
  for (const line of lines) sender.send(line, udpPort, LOOPBACK);
  await until(() => tcp.reports.length === 5 && udp.reports.length === 5);
  assert.deepEqual(udp.reports, tcp.reports);
  assertFields(tcp.reports[0], { t: undefined, name: "WREN" });
});

const RECORDING = join(process.env.DECITRACK_RECORDINGS ?? "", "nmea2000/aava-n2k.data");
const skip = !existsSync(RECORDING) && "not in DECITRACK_RECORDINGS";

test("a real boat's AIS positions are those that canboatjs finds", { skip }, async () => {
  const text = readFileSync(RECORDING, "utf8");
  const parser = new canboat.FromPgn();
  const wanted = text
    .match(/^[^,]*,\d,1290(38|39|41),.*/gm)
    .map((line) => parser.parseString(line));
  const { reports, problems } = await decode(text);
  assert.deepEqual([problems, reports.length], [[], wanted.length]);
  for (const [index, { fields }] of wanted.entries()) {
    const { userId, latitude: lat, longitude: lon, sog: speed, cog } = fields;
    const course = cog && cog / radians(1);
    assertFields(reports[index], { identity: String(userId), lat, lon, speed, course });
  }
});
