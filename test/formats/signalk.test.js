import assert from "node:assert/strict";
import { test } from "node:test";
import geographiclib from "geographiclib-geodesic";
import { Events } from "../../dist/formats/decoder.js";
import { createWriter as createNmeaWriter } from "../../dist/formats/nmea/writer.js";
import { OwnShip } from "../../dist/formats/own-ship.js";
import { createDecoder } from "../../dist/formats/signalk/reader.js";
import { createWriter } from "../../dist/formats/signalk/writer.js";
import { fuzzDecoders } from "./support/fuzz.js";
import { assertFields, assertMatches, decode, isRefusal } from "./support/reading.js";
import { deltas, GREETING, MOTION, SELF, SHIP } from "./support/signalk.js";
import { T0, track, written } from "./support/tracks.js";

const RADAR = "vessels.urn:mrn:signalk:uuid:dec17ac0-0000-4000-8000-000000000001";
const KEYS = ["position", "speedOverGround", "courseOverGroundTrue"];
const under = (branch) => KEYS.map((key) => `${branch}.${key}`);
const nulls = (branch) => Object.fromEntries(under(branch).map((path) => [path, null]));
const byRadar = (fields) => track({ sensors: ["radar"], ...fields });
const byAis = (fields) => track({ identity: "235070762", ...fields });

/** Gives what each list of tracks is written as. */
function writing(query = "", options = {}, create = createWriter) {
  const writer = create({ parameters: new URLSearchParams(query), note() {}, ...options });
  return (...tracks) =>
    writer.encode(tracks[0]?.t ?? T0, tracks).map((line) => {
      if (create !== createWriter) return line;
      const { context, updates } = JSON.parse(line);
      const values = Object.fromEntries(updates[0].values.map(({ path, value }) => [path, value]));
      return { context, timestamp: updates[0].timestamp, values };
    });
}

test("an MMSI goes where the server puts it, and own ship is left out", () => {
  const ownShip = Object.assign(new OwnShip(), { statedIdentity: "235000000" });
  const all = ["235000000", "235070762", "235070762", "970010006", "982351234", "111232001"];
  const sent = writing("", { ownShip })(...all.map((identity) => track({ identity })));
  assertMatches(
    sent.map(({ context }) => context),
    [/^vessels.*:235070762$/, /^vessels.*:970010006$/, /^vessels.*:982351234$/, /^aircraft.*:111/],
  );
});

test("a track that ends or gains an MMSI is withdrawn once", () => {
  for (const next of [[], [byAis()]]) {
    const write = writing();
    assert.equal(write(byRadar())[0].context, RADAR);
    const [{ context, values }] = write(...next);
    assert.deepEqual([context, values], [RADAR, nulls("navigation")]);
    assert.deepEqual(write(...next), []);
  }
});

test("a position has the time of its report, and a prediction is not sent", () => {
  const write = writing();
  const [{ timestamp, values }] = write(byRadar());
  const { lat2, lon2 } = geographiclib.Geodesic.WGS84.Direct(50.5, -1.25, 143.13, -10);
  assert.equal(timestamp, "2024-03-14T09:59:58.000Z");
  assertFields(values["navigation.position"], { latitude: lat2, longitude: lon2 });
  assertFields(values, { "navigation.speedOverGround": 5 });
  assertFields(values, { "navigation.courseOverGroundTrue": 2.4981 });
  assert.deepEqual(write(byRadar({ t: T0 + 1 })), []);
  assert.equal(write(byRadar({ lastSeen: T0 })).length, 1);
});

test("a vessel's own AIS values are neither overwritten nor withdrawn", () => {
  const write = writing();
  assert.deepEqual(Object.keys(write(byAis())[0].values), ["", ...under("sensors.decitrack")]);
  assert.deepEqual(write()[0].values, nulls("sensors.decitrack"));
  assert.ok(write(byAis({ sensors: ["radar"] }))[0].values["navigation.position"]);
  assert.deepEqual(write()[0].values, { ...nulls("navigation"), ...nulls("sensors.decitrack") });
  const [buoy] = write(byRadar({ identity: "992351000" }));
  assert.deepEqual(Object.keys(buoy.values), ["", ...under("sensors.decitrack")]);
  const alone = writing("has-ais=no");
  assert.deepEqual(Object.keys(alone(byAis())[0].values), ["", ...under("navigation")]);
  assert.deepEqual(alone()[0].values, nulls("navigation"));
  assert.throws(() => writing("has-ais=1"), isRefusal(/has-ais: expected yes or no/));
});

test("an MMSI with leading zeros is still the vessel's context", () => {
  assert.match(writing()(byAis({ identity: "1193046" }))[0].context, /mmsi:001193046$/);
  assert.equal(writing()(byRadar({ identity: "1193046" }))[0].context, RADAR);
});

test("the closest approach is kept fresh between reports, and withdrawn when unknown", () => {
  const write = writing();
  const near = (seconds) => byRadar({ t: T0 + seconds, cpa: 40, tcpa: 300 - seconds });
  const approaches = (sent) => sent.map(({ values }) => values["navigation.closestApproach"]);
  assert.deepEqual(approaches(write(near(0))), [undefined, { distance: 40, timeTo: 300 }]);
  assert.deepEqual(write(near(4)), []);
  assert.deepEqual(approaches(write(near(5))), [{ distance: 40, timeTo: 295 }]);
  assert.deepEqual(approaches(write(byRadar({ t: T0 + 6 }))), [null]);
  assert.deepEqual(write(byRadar({ t: T0 + 20 })), []);
  write(near(21));
  assert.deepEqual(approaches(write()), [null]);
});

test("a live run withdraws its tracks when it stops, and a replay leaves them", async () => {
  for (const live of [true, false]) {
    const text = String(await written("a", [[byRadar()]], { format: "signalk", live }));
    assert.equal(text.includes('"navigation.position","value":null'), live);
    assert.equal(text.includes(RADAR), !live);
  }
});

test("each live run has UUIDs of its own", async () => {
  const restarted = await import("../../dist/formats/signalk/writer.js?again");
  const [first, second] = [createWriter, restarted.createWriter].map((create) => {
    const writer = create({ parameters: new URLSearchParams(), live: true });
    return JSON.parse(writer.encode(T0, [byRadar()])[0]).context;
  });
  assert.notEqual(first, second);
  assert.match(first, /uuid:[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-0{11}1$/);
});

test("a plotter that has AIS is sent only the other tracks", () => {
  const write = writing("has-ais=yes&sentences=TLL", {}, createNmeaWriter);
  assertMatches(write(byRadar(), byAis({ track: 2 })), [/^\$RATLL,01,.*,T,\*/]);
  assertMatches(write(byAis({ sensors: ["bow.ais", "radar"] })), [/^\$RATLL,01,.*,L,\*/]);
});

const { "navigation.position": position, ...velocity } = MOTION;
const STREAM = [
  GREETING,
  ...deltas(SELF, T0, { "": { mmsi: "235000000" }, ...MOTION, "navigation.headingTrue": Math.PI }),
  ...deltas(SHIP, T0 - 60, { "": { name: "WREN" } }),
  ...deltas(SHIP, T0 + 1, MOTION),
  ...deltas(SHIP, T0 + 2, MOTION, "decitrack"),
  ...deltas("vessels.radar-7", T0 + 3, { "navigation.position": position, ...velocity }),
  ...deltas("atons.urn:mrn:imo:mmsi:992351000", T0 + 4, { virtual: true, ...MOTION }),
  ...deltas("atons.urn:mrn:imo:mmsi:002320001", T0 + 4, { "navigation.position": position }),
  ...deltas("vessels.radar-7", T0 + 5, { "navigation.position": position }),
  ...deltas("vessels.radar-7", T0 + 6, { "navigation.position": null }),
];

test("a server's stream gives own ship, AIS and radar, however it is cut", async () => {
  for (const chunk of [7, 32768]) {
    const ownShip = new OwnShip();
    const { reports, problems } = await decode(STREAM, { ownShip, chunk });
    const fix = { lat: 50.5, lon: -1.25, speed: 5, course: 90 };
    assert.deepEqual([reports.length, problems], [3, []]);
    assertFields(reports[0], { t: T0 + 1, identity: "235070762", name: "WREN", ...fix });
    assertFields(reports[1], { t: T0 + 3, sensor: "radar", trackId: "vessels.radar-7", ...fix });
    assertFields(reports[2], { t: T0 + 5, speed: undefined });
    assertFields(ownShip.fix(T0), fix);
    assert.deepEqual([ownShip.identity, ownShip.heading(T0)], ["235000000", 180]);
  }
});

test("live, only the old positions that follow the greeting are taken for remembered ones", () => {
  const events = new Events("server");
  const decoder = createDecoder(events, { live: true });
  const receive = (secondsAgo, ...lines) => {
    events.receivedMs = performance.now() - 1000 * secondsAgo;
    decoder.push(Buffer.from(`${lines.join("\n")}\n`));
    return events.take().map(({ type }) => type);
  };
  assert.deepEqual(receive(60, GREETING, ...deltas(SHIP, T0 - 600, MOTION)), ["problem"]);
  assert.deepEqual(receive(0, ...deltas("vessels.new", T0 - 540, MOTION)), ["sensor", "report"]);
});

test("bad deltas, and those past a limit, are named", async () => {
  const { problems, reports } = await decode([
    GREETING,
    "{",
    ...deltas(SHIP, T0, { "navigation.position": { latitude: 91, longitude: 0 } }),
    ...deltas(`vessels.${"x".repeat(200)}`, T0, { "navigation.position": position }),
    ...deltas(SHIP, T0, { other: "x".repeat(65536) }),
    ...deltas(SHIP, T0, MOTION),
  ]);
  assertMatches(problems, [/^2:.*not JSON/, /^3:.*position.latitude/, /^4:.*200/, /^5:.*65536/]);
  assert.equal(reports.length, 1);
});

fuzzDecoders([["signalk", STREAM.join("\n")]]);
