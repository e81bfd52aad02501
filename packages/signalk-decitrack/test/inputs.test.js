// What the tracker hears of a server's sources. scripts/test-signal-k.sh runs it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createHmac } from "node:crypto";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import geographiclib from "geographiclib-geodesic";
import { ais, position, rmc } from "../../../test/formats/support/nmea.js";
import { FLEET, placeOf, speak } from "./sea.js";
import { configure, connection, eventually, get, ORIGIN, ROOT, startServer } from "./server.js";

const { WGS84 } = geographiclib.Geodesic;
const RADIANS = Math.PI / 180;
const KNOT = 1852 / 3600;
const { own, tanker, ferry } = FLEET;

const gps = (t) => [rmc(t, placeOf(own, t), own.knots, own.course)];
const receiver = (t) => ais(position({ ...ferry, ...placeOf(ferry, t) }));
/** Both the second GPS and the transponder's own are stuck in the harbour. */
const HARBOUR = { lat: 57.6, lon: 11.6 };
const stuckGps = (t) => [
  rmc(t, HARBOUR),
  ...ais(position({ mmsi: own.mmsi, ...HARBOUR }), { address: "AIVDO" }),
];

/** The tanker, with no latitude or longitude, so that its place depends on own ship's. */
function radar(t) {
  const [from, to] = [placeOf(own, t), placeOf(tanker, t)];
  const { s12, azi1 } = WGS84.Inverse(from.lat, from.lon, to.lat, to.lon);
  const value = {
    id: 1,
    status: "tracking",
    position: { bearing: azi1 * RADIANS, distance: s12 },
    motion: { course: tanker.course * RADIANS, speed: tanker.knots * KNOT },
  };
  const values = [{ path: "radars.nav1034A.targets.1", value }];
  return [JSON.stringify({ context: "vessels.self", updates: [{ $source: "radome", values }] })];
}

test("a radar's target is warned of, though a GPS that is ranked last is stuck", async (t) => {
  const [first, last, heard] = await Promise.all(
    [gps, stuckGps, receiver].map(async (lines) => connection("NMEA0183", await speak(lines))),
  );
  const radome = connection("SignalK", await speak(radar));
  const priorityGroups = [{ id: "gps", sources: [`${first.id}.GP`, `${last.id}.GP`] }];
  const server = await startServer([first, last, heard, radome], {
    "priorities.json": { priorityGroups },
  });
  t.after(() => server.kill());
  await eventually(() => configure(true));

  const assertApproach = async () => {
    const vessels = Object.values(await get("/signalk/v1/api/vessels"));
    const tracks = vessels.filter(({ name }) => /^Track \d+$/.test(name));
    assert.equal(tracks.length, 1);
    const { distance, timeTo } = tracks[0].navigation.closestApproach.value;
    assert.ok(distance < 100 && timeTo > 300 && timeTo < 500, `${distance} m in ${timeTo} s`);
    const byMmsi = ({ mmsi }) => vessels.find((each) => each.mmsi === String(mmsi)).navigation;
    assert.ok(byMmsi(ferry).closestApproach.value.distance > 2000);
    assert.equal(byMmsi(own).closestApproach?.value ?? null, null);
  };
  await eventually(async () => {
    // Two receivers that took turns could leave it right for a moment.
    for (let look = 0; look < 10; look++, await sleep(700)) await assertApproach();
    const { notifications } = await get("/signalk/v1/api/vessels/self");
    const alarms = Object.values(notifications.navigation.closestApproach);
    assert.equal(alarms.filter(({ value }) => value.state === "alarm").length, 1);
  });
});

test("the command reads a secured server with a token, and says why it is refused", async (t) => {
  const secretKey = "of this test's own server";
  const server = await startServer([connection("NMEA0183", await speak(receiver))], {
    "settings.json": { security: { strategy: "./tokensecurity" } },
    "security.json": {
      secretKey,
      allow_readonly: false,
      users: [{ username: "lookout", type: "readonly" }],
    },
  });
  t.after(() => server.kill());
  await eventually(async () => assert.ok((await fetch(`${ORIGIN}/signalk`)).ok));

  const encoded = (object) => Buffer.from(JSON.stringify(object)).toString("base64url");
  const claims = `${encoded({ alg: "HS256", typ: "JWT" })}.${encoded({ id: "lookout" })}`;
  const signed = (key) =>
    `${claims}.${createHmac("sha256", key).update(claims).digest("base64url")}`;
  for (const [token, expected] of [
    [signed(secretKey), new RegExp(`"identity":"${ferry.mmsi}"`)],
    [signed("another key"), /refuses the token in DECITRACK_SIGNALK_TOKEN/],
    ["", /wants a login; put an access token in DECITRACK_SIGNALK_TOKEN/],
  ]) {
    const args = ["run", "--no-priority", "--in", "ws://:3000", "--out-format", "ndjson"];
    const run = spawn(process.execPath, [join(ROOT, "dist/cli/main.js"), ...args], {
      env: { ...process.env, DECITRACK_SIGNALK_TOKEN: token },
    });
    let said = "";
    for (const stream of [run.stdout, run.stderr]) {
      stream.on("data", (text) => {
        said += text;
      });
    }
    await eventually(() => assert.match(said, expected)).finally(() => run.kill());
    assert.ok(!said.includes(claims));
  }
});
