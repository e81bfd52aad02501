// One voyage, in order, as the server's REST interface shows it. scripts/test-signal-k.sh runs it.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { promisify } from "node:util";
import WebSocket from "ws";
import { FLEET, metresOff, multiplexer, radome } from "./sea.js";
import {
  configure,
  connection,
  eventually,
  get,
  ORIGIN,
  ROOT,
  SELF,
  startServer,
} from "./server.js";

const API = "/signalk/v1/api";
const { tanker, yacht } = FLEET;
const idOf = ({ mmsi }) => `urn:mrn:imo:mmsi:${String(mmsi).padStart(9, "0")}`;

let server;
/** The dashboard's line, which the server sends only over its WebSocket. */
let status;

before(async () => {
  const ports = await Promise.all([multiplexer(), radome()]);
  server = await startServer([connection("NMEA0183", ports[0]), connection("SignalK", ports[1])]);
  await eventually(() => get(`${API}/vessels/${idOf(FLEET.ferry)}`));
  new WebSocket(`ws://127.0.0.1:3000/signalk/v1/stream?subscribe=none&serverevents=all`)
    .on("error", () => {})
    .on("message", (text) => {
      const { type, data } = JSON.parse(text);
      if (type === "PROVIDERSTATUS") status = data.find(({ id }) => id === "signalk-decitrack");
    });
});
after(() => server.kill());

/** Every vessel that the server lists, by the name of the object that is really there. */
async function vessels() {
  const { [SELF]: _, ...others } = await get(`${API}/vessels`);
  return Object.entries(others).map(([id, vessel]) => {
    const fix = vessel.navigation?.position;
    const [object = `ghost ${id}`] = Object.keys(FLEET).filter(
      (name) => fix?.value && metresOff(FLEET[name], fix) < 250,
    );
    return { ...vessel, id, object };
  });
}

/** The server itself lists own transponder as a vessel, since it has not been told its MMSI. */
async function assertObjects(...expected) {
  const found = await vessels();
  assert.deepEqual(found.map(({ object }) => object).sort(), ["own", ...expected].sort());
  return Object.fromEntries(found.map((vessel) => [vessel.object, vessel]));
}

/** The server keeps those that have ended too. */
async function alarms() {
  const { notifications } = await get(`${API}/vessels/self`);
  return Object.values(notifications?.navigation?.closestApproach ?? {}).map(({ value }) => value);
}

const trackerIds = () =>
  readFileSync(`/proc/${server.pid}/task/${server.pid}/children`, "utf8").match(/\d+/g) ?? [];

test("the server offers the form, and a bad setting is named", async () => {
  const plugin = (await get("/skServer/plugins")).find(({ id }) => id === "signalk-decitrack");
  assert.equal(plugin.schema.properties.miles.default, 0.5);
  assert.equal((await fetch(`${ORIGIN}${API}/decitrack/`)).status, 503);
  await configure(true, { miles: -1 });
  await eventually(() => assert.match(status.message, /nautical miles.*from 0.01 to 20, found -1/));
});

test("each object is one vessel, and the one on a collision course has the one alarm", async () => {
  await configure(true);
  await eventually(async () => {
    const found = await assertObjects("tanker", "ferry", "yacht", "barge", "launch");
    assert.match(found.launch.name, /^Track \d+$/);
    assert.ok(metresOff(FLEET.ferry, found.ferry.sensors.decitrack.position) < 100);
    assert.match(found.ferry.navigation.position.$source, /^NMEA0183/);
    assert.ok(found.barge.navigation.closestApproach.value.timeTo < 0);
    assert.equal(found.own.navigation.closestApproach, undefined);
    const { distance, timeTo } = found.tanker.navigation.closestApproach.value;
    assert.ok(distance < 400 && timeTo > 200 && timeTo < 520, `${distance} m in ${timeTo} s`);
    assert.deepEqual(
      (await alarms()).map(({ state, method, other }) => [state, method, other]),
      [["alarm", ["visual", "sound"], `vessels.${found.tanker.id}`]],
    );
    assert.equal(status.message, "5 targets, 3 by radar alone. 1 alarm");
  });
});

test("a fusion and a loss leave no ghost, and the alarm stays the same one", async () => {
  const [{ id }] = await alarms();
  tanker.ais = true;
  yacht.radar = undefined;
  await eventually(async () => {
    const found = await assertObjects("tanker", "ferry", "barge", "launch");
    assert.equal(found.tanker.id, idOf(tanker));
    const [alarm, ...others] = await alarms();
    assert.deepEqual(others, []);
    assert.deepEqual([alarm.id, alarm.state], [id, "alarm"]);
    assert.equal(alarm.other, `vessels.${idOf(tanker)}`);
    assert.match(alarm.message, /^Risk of collision with BRAGE/);
  });
});

test("the web app is listed, and leads to the live page", async () => {
  assert.ok((await get("/skServer/webapps")).some(({ name }) => name === "signalk-decitrack"));
  const link = `${ORIGIN}/signalk-decitrack/`;
  const page = new URL(/url=([^"]+)/.exec(await (await fetch(link)).text())[1], link);
  assert.match(await (await fetch(page)).text(), /<canvas/);
  assert.match(JSON.stringify((await get(`${page.pathname}update`)).picture), /BRAGE/);
});

test("the command reads the same server's WebSocket, and skips the plug-in's tracks", async () => {
  const args = ["run", "--no-priority", "--in", "ws://:3000", "--out-format", "ndjson"];
  const run = promisify(execFile)(process.execPath, [join(ROOT, "dist/cli/main.js"), ...args]);
  let output = "";
  run.child.stdout.on("data", (text) => {
    output += text;
  });
  await eventually(() => assert.match(output, /"BRAGE".*"warning":true/)).finally(() =>
    run.child.kill(),
  );
  const tracks = (await run).stdout.trim().split("\n").map(JSON.parse);
  assert.deepEqual([...new Set(tracks.flatMap(({ sensors }) => sensors))], ["ais"]);
});

test("a tracker that dies is reported, leaves nothing behind, and is started again", async () => {
  const { launch } = await assertObjects("tanker", "ferry", "barge", "launch");
  process.kill(Number(trackerIds()[0]), "SIGKILL");
  const fault = `${API}/vessels/self/notifications/decitrack/stopped/value`;
  await eventually(async () => {
    assert.equal((await get(fault)).state, "normal");
    const found = await assertObjects("tanker", "ferry", "barge", "launch");
    assert.match(found.launch.name, /^Track \d+$/);
    assert.notEqual(found.launch.id, launch.id);
    assert.deepEqual(
      (await alarms()).map(({ state }) => state),
      ["normal", "alarm"],
    );
  });
});

test("when it is turned off, the server has what it had without it", async () => {
  await configure(false);
  await eventually(async () => {
    const found = await assertObjects("tanker", "ferry", "barge", "launch");
    assert.equal(found.launch.id, "radar-7");
    assert.equal(found.tanker.navigation.closestApproach.value, null);
    assert.ok((await alarms()).every(({ state }) => state === "normal"));
    assert.deepEqual(trackerIds(), []);
  });
});

test("the tracker ends with a server that is killed", async () => {
  await configure(true);
  const id = await eventually(() => trackerIds()[0] ?? assert.fail("not started"));
  await server.kill();
  const commandLine = () => {
    try {
      return readFileSync(`/proc/${id}/cmdline`, "utf8");
    } catch {
      return "";
    }
  };
  await eventually(() => assert.equal(commandLine(), ""));
});

test("the plug-in asks for the release of decitrack that it was tested with", () => {
  const read = (path) => JSON.parse(readFileSync(join(ROOT, path, "package.json"), "utf8"));
  assert.equal(read("packages/signalk-decitrack").dependencies.decitrack, read(".").version);
});
