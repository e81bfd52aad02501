// One bad night, in order, with the plug-in's default settings. scripts/test-signal-k.sh runs it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { ais, position, rmc, sentence } from "../../../test/formats/support/nmea.js";
import { FLEET, metresOff, moved, placeOf, speak } from "./sea.js";
import { configure, connection, eventually, get, ORIGIN, startServer } from "./server.js";

const API = "/signalk/v1/api";
const { own } = FLEET;
/** Dead ahead, and on the opposite course. */
const TARGET = { from: moved(own.from, 0, 4000), knots: 6, course: 180 };
const SWIMMER = { mmsi: 972000001, from: moved(own.from, 90, 3000), knots: 0, course: 0 };
const speaking = { gps: true, radar: true, beacon: false };

function sentencesAt(t, tick) {
  const here = placeOf(own, t);
  const lines = speaking.gps ? [rmc(t, here, own.knots, own.course)] : [];
  if (speaking.radar && tick % 2 === 0) {
    const miles = 60 * (placeOf(TARGET, t).lat - here.lat);
    lines.push(sentence(`RATTM,01,${miles.toFixed(3)},0.0,T,6.0,180.0,T,,,N,,T,,,A`));
  }
  if (speaking.beacon) lines.push(...ais(position({ ...SWIMMER, ...SWIMMER.from })));
  return lines;
}

let server;
before(async () => {
  server = await startServer([connection("NMEA0183", await speak(sentencesAt))]);
  await eventually(() => configure(true));
});
after(() => server.kill());

/** The one notification under a branch. */
async function only(branch) {
  const all = await get(`${API}/vessels/self/notifications/${branch.replace(".", "/")}`);
  const ours = Object.entries(all).filter(([key]) => key.startsWith("decitrack-"));
  assert.equal(ours.length, 1);
  return ours[0][1].value;
}

const shows = (branch, state, method) =>
  eventually(async () => {
    const notification = await only(branch);
    assert.deepEqual([notification.state, notification.method], [state, method]);
    return notification;
  });

const COLLISION = "navigation.closestApproach";
const RINGING = ["visual", "sound"];
const listed = async (kind) =>
  (await get(`${API}/decitrack/update`)).picture.frame.alarms.find((each) => each.kind === kind);
const act = (action, id, headers = { "x-requested-with": "test" }) =>
  fetch(`${ORIGIN}${API}/decitrack/${action}?id=${id}`, { method: "POST", headers });

test("a danger that is lost keeps its alarm and its position, and has a warning too", async () => {
  const { other } = await shows(COLLISION, "alarm", RINGING);
  speaking.radar = false;
  const lost = await shows("navigation.lostTarget", "warn", RINGING);
  assert.equal(lost.other, other);
  assert.equal((await only(COLLISION)).state, "alarm");
  const fix = await get(`${API}/${other.replace(".", "/")}/navigation/position`);
  assert.ok(metresOff(TARGET, fix) < 100);
});

test("the page silences an alarm on the server, and no other site can", async () => {
  const { id } = await listed("collision");
  const foreign = { "x-requested-with": "test", origin: "http://other.example" };
  assert.equal((await act("acknowledge", id, foreign)).status, 403);
  assert.equal((await act("acknowledge", id, {})).status, 403);
  assert.equal((await listed("collision")).state, "active");
  assert.equal((await act("acknowledge", id)).status, 200);
  await shows(COLLISION, "alarm", ["visual"]);
});

test("silencing on the server reaches the page", async () => {
  const { id } = await only("navigation.lostTarget");
  const url = `${ORIGIN}/signalk/v2/api/notifications/${id}/silence`;
  assert.equal((await fetch(url, { method: "POST" })).status, 200);
  await eventually(async () => assert.equal((await listed("lost-target")).state, "acknowledged"));
});

test("a man overboard is an emergency, with the position", async () => {
  speaking.beacon = true;
  const { message, position: value } = await shows("mob", "emergency", RINGING);
  assert.match(message, /^Man overboard 972000001/);
  assert.ok(metresOff(SWIMMER, { value, timestamp: new Date().toISOString() }) < 20);
});

test("a lost GPS is an alarm of its own, and ends no other", async () => {
  speaking.gps = false;
  const { message } = await shows("navigation.noPosition", "alarm", RINGING);
  assert.match(message, /^Own position is lost/);
  assert.equal((await only(COLLISION)).state, "alarm");
  speaking.gps = true;
  await shows("navigation.noPosition", "normal", []);
});

test("a tracker that dies ends no alarm, and distress outlasts the plug-in", async () => {
  speaking.beacon = false;
  const { position: last } = await only("mob");
  const children = readFileSync(`/proc/${server.pid}/task/${server.pid}/children`, "utf8");
  process.kill(Number.parseInt(children, 10), "SIGKILL");
  await eventually(async () => {
    const { state, message } = await only(COLLISION);
    assert.match(`${state} ${message}`, /^alarm Not watched since the tracker stopped: Risk/);
  });
  await configure(false);
  await shows(COLLISION, "normal", []);
  const { position } = await shows("mob", "emergency", RINGING);
  assert.ok(Math.abs(position.latitude - last.latitude) < 1e-4);
});

test("the waters can be chosen by name", async () => {
  // Four miles off is too far ahead for coastal waters.
  TARGET.from = moved(TARGET.from, 0, 4000);
  speaking.radar = true;
  await configure(true, { waters: "offshore", miles: 0.01, minutes: 1 });
  await eventually(async () => assert.equal((await listed("collision")).state, "active"));
});
