import assert from "node:assert/strict";
import { test } from "node:test";
import { createWriter as createNmea } from "../../dist/formats/nmea/writer.js";
import { createWriter as createSignalK } from "../../dist/formats/signalk/writer.js";
import { sentence } from "./support/nmea.js";
import { assertMatches, decode, isRefusal } from "./support/reading.js";
import { T0, track } from "./support/tracks.js";

const FIGURES = { warning: true, range: 1852, bearing: 45, cpa: 92.6, tcpa: 300 };
const DANGER = track({ ...FIGURES, identity: "235070762", name: "WREN" });
const BEACON = track({ track: 2, identity: "972000001", lat: 50.6 });

const alarm = (kind, priority, message, more) => ({
  ...{ id: `${kind}-1`, kind, priority, message, state: "active", since: T0, ...more },
});
const COLLISION = alarm("collision", "alarm", "Risk of collision with WREN", { track: 1 });
const MOB = alarm("distress", "emergency", "Man overboard 972000001", { track: 2 });
const LOST = alarm("lost-target", "warning", "WREN is lost", { track: 1 });
const NO_POSITION = alarm("no-position", "alarm", "Own position is lost");
const SILENT = alarm("silent-sensor", "caution", 'Sensor "ais" has fallen silent');
const ALL = [MOB, NO_POSITION, COLLISION, LOST, SILENT];
const acknowledged = (each) => ({ ...each, state: "acknowledged" });

const writerOf = (create, query, more) =>
  create({ parameters: new URLSearchParams(query), note() {}, ...more });

const notificationsIn = (lines) =>
  lines
    .map((line) => JSON.parse(line))
    .filter(({ context }) => context === "vessels.self")
    .flatMap(({ updates }) => updates[0].values)
    .map(({ path, value }) => ({ path, ...value }));

function notifying(query = "alarms=sound") {
  const writer = writerOf(createSignalK, query);
  return (alarms, tracks = [DANGER, BEACON]) => notificationsIn(writer.encode(T0, tracks, alarms));
}

function plotting(query = "") {
  const writer = writerOf(createNmea, query);
  return (seconds, alarms, tracks = []) =>
    writer.encode(T0 + seconds, tracks, alarms).map((line) => line.trimEnd());
}

test("Signal K has each kind of alarm at its path, with the state of its priority", () => {
  const sent = notifying()(ALL);
  assert.deepEqual(
    sent.map(({ path, state, method }) => `${path.replace(/\.[^.]+$/, "")} ${state} ${method}`),
    [
      "notifications.mob emergency visual,sound",
      "notifications.navigation.noPosition alarm visual,sound",
      "notifications.navigation.closestApproach alarm visual,sound",
      "notifications.navigation.lostTarget warn visual,sound",
      "notifications.sensors.silent alert visual",
    ],
  );
  assert.deepEqual(sent[0].position, { latitude: 50.6, longitude: -1.25 });
  assert.equal(sent[2].other, "vessels.urn:mrn:imo:mmsi:235070762");
  assert.equal(
    sent[2].message,
    "Risk of collision with WREN: 1.00 NM at 045°T, CPA 0.05 NM in 5.0 min",
  );
  const [sart] = notifying()([MOB], [{ ...BEACON, identity: "970000001" }]);
  assert.match(sart.path, /^notifications\.distress\./);
});

test("notifications are asked for", () => {
  assert.deepEqual(notifying("")(ALL), []);
  assert.deepEqual(notifying("alarms=visual")([COLLISION])[0].method, ["visual"]);
  assert.throws(() => notifying("alarms=yes"), isRefusal(/alarms: expected sound, visual or no/));
});

test("a notification is sent when it changes, falls silent when acknowledged, and ends once", () => {
  const notify = notifying();
  const [{ path }] = notify([COLLISION]);
  const brief = (sent) => sent.map((each) => [each.path, each.state, each.method]);
  assert.deepEqual(notify([COLLISION], [{ ...DANGER, tcpa: 290 }]), []);
  assert.deepEqual(brief(notify([acknowledged(COLLISION)])), [[path, "alarm", ["visual"]]]);
  assert.deepEqual(brief(notify([])), [[path, "normal", []]]);
  assert.deepEqual(notify([]), []);
  assert.notEqual(notify([{ ...COLLISION, id: "collision-2" }])[0].path, path);
});

test("a beacon's notification follows it, and rises anew to ring again", () => {
  const notify = notifying();
  notify([acknowledged(MOB)]);
  const drifted = [{ ...BEACON, lat: 50.7, lastSeen: T0 }];
  assert.equal(notify([acknowledged(MOB)], drifted)[0].position.latitude, 50.7);
  const states = notify([{ ...MOB, since: T0 + 300 }], drifted).map(({ state }) => state);
  assert.deepEqual(states, ["alert", "emergency"]);
});

test("a live run that stops does not say that an alarm has ended", () => {
  const writer = writerOf(createSignalK, "alarms=sound", { live: true });
  writer.encode(T0, [DANGER], [COLLISION]);
  const [{ state, message }, ...others] = notificationsIn(writer.footer.trim().split("\n"));
  assert.deepEqual([state, others], ["alarm", []]);
  assert.match(message, /^Not watched since the tracker stopped: Risk of collision/);
});

test("a plotter is told of an alarm's life, although it has the target from its own AIS", () => {
  const plot = plotting("has-ais=yes");
  assert.deepEqual(plot(0, [], [DANGER]), [sentence("RAALC,01,01,00,0")]);
  assert.deepEqual(
    plot(1, [COLLISION], [DANGER]),
    [
      "RAALF,2,1,0,100001.00,A,A,V,,191,1,1,0,CPA/TCPA",
      "RAALF,2,2,0,,,,,,191,1,1,0,Risk of collision with WREN",
      "RAALC,01,01,01,1,,191,1,1",
      "RAALR,100001.00,001,A,V,Risk of collision with WREN",
    ].map((body) => sentence(body)),
  );
  assert.deepEqual(plot(2, [COLLISION]), []);
  const silenced = [/,100003.00,A,A,A,,191,1,2,/, /ALF,2,2/, /,1,,191,1,2\*/, /,001,A,A,/];
  assertMatches(plot(3, [acknowledged(COLLISION)]), silenced);
  assertMatches(plot(30, [acknowledged(COLLISION)]), silenced);
  assertMatches(plot(31, []), [/,A,A,N,,191,1,3,/, /ALF,2,2/, /ALC,01,01,04,0\*/, /,001,V,A,/]);
});

test("alerts fit their lines, keep a name as text, and are no trouble to our reader", async () => {
  const named = { ...COLLISION, message: "a,b\r\n$GPRMC,1*00 Å!\\^~😀".repeat(9) };
  const lines = plotting()(0, ALL.with(2, named));
  const shapes = /^\$RAAL(F(,[^,]*){13}|R(,[^,]*){5}|C,02,0[12],00,[23](,,\d+,\d,1){2,3}\*..)$/;
  for (const line of lines) {
    assert.match(line, shapes);
    assert.match(line, /^\$[ -}]{1,76}\*..$/);
    assert.doesNotMatch(line.slice(1, -3), /[$!*\\^]/);
    assert.equal(line, sentence(line.slice(1, -3)));
  }
  const firsts = lines.filter((line) => line.startsWith("$RAALF,2,1"));
  const states = firsts.map((line) => line.split(",").slice(6, 8).join(""));
  assert.deepEqual(states, ["EV", "AV", "AV", "WV", "CA"]);
  assert.deepEqual((await decode(lines)).problems, []);
});

test("the sentences can be chosen, and none says all clear where no watch is kept", () => {
  assertMatches(plotting("sentences=ALR")(0, [COLLISION], [DANGER]), [/^\$RAALR/]);
  assertMatches(plotting("sentences=TTM")(0, [COLLISION], [DANGER]), [/^\$RATTM/]);
  assert.deepEqual(plotting()(0, undefined), []);
  assert.throws(() => plotting("sentences=ALX"), isRefusal(/sentences: expected some of/));
});

test("a lost target is sent as lost, and a far danger takes a near track's number", () => {
  const lost = plotting("sentences=TTM,TLL")(0, [], [{ ...DANGER, lost: true }]);
  assertMatches(lost, [/,WREN,L,,/, /,WREN,100000.00,L,/]);
  const plot = plotting("sentences=TTM&targets=1");
  const tracks = [track({ track: 3, range: 10, bearing: 0, name: "NEAR" }), DANGER];
  assertMatches(plot(0, [], tracks), [/,NEAR,T,/]);
  assertMatches(plot(1, [COLLISION], tracks), [/,NEAR,L,/]);
  assertMatches(plot(2, [COLLISION], tracks), [/,WREN,T,/]);
});

test("while own position is lost, no range is made up from the plane's origin", () => {
  const onPlane = [track({ lat: undefined, lon: undefined })];
  assertMatches(plotting("sentences=TTM")(0, [], onPlane), [/^\$RATTM,01,0.270,/]);
  assert.deepEqual(plotting("sentences=TTM")(0, [NO_POSITION], onPlane), []);
});
