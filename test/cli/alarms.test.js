import assert from "node:assert/strict";
import { test } from "node:test";
import { alarmNotes } from "../../dist/cli/alarm-notes.js";
import { ais, position, rmc, tagBlock } from "../formats/support/nmea.js";
import { T0 } from "../formats/support/tracks.js";
import { contentsOf } from "../viewer/support.js";
import { decitrack, path, read, write } from "./support.js";

/** Ten minutes in which a ship comes from dead ahead. Its AIS stops after two. */
function log(name, hasFix) {
  const lines = Array.from({ length: 600 }, (_, second) => {
    const t = T0 + second;
    const ship = { mmsi: 235070762, lat: 50.05 - second / 21_600, lon: -1, knots: 10, course: 180 };
    const heard = second < 120 && second % 5 === 0 ? ais(position(ship)) : [];
    const fix = hasFix(second) ? [rmc(t, { lat: 50, lon: -1 })] : [];
    return [...fix, ...heard.map((line) => tagBlock(`c:${t}`) + line)];
  });
  return write(name, `${lines.flat().join("\n")}\n`);
}

test("track says once each what impaired the watch, and its outputs have the alarms", async () => {
  const input = log("gaps.nmea", (second) => second % 200 < 160 || second > 590);
  const args = ["--out", path("out.nmea"), "--report", path("out.html")];
  const { err } = await decitrack(["track", input, ...args]);
  assert.deepEqual(err.match(/(?<=at t = \d+: ).*/g).sort(), [
    "Own position is lost, so warnings rest on dead reckoning",
    'Sensor "ais" has fallen silent',
  ]);
  assert.match(read("out.nmea"), /RAALR,[\d.]+,\d+,A,V,Risk of collision with 235070762/);
  const kinds = contentsOf(read("out.html")).frames.flatMap(({ alarms }) =>
    alarms.map(({ kind }) => kind),
  );
  assert.deepEqual([...new Set(kinds)].sort(), [
    "collision",
    "lost-target",
    "no-position",
    "silent-sensor",
  ]);
});

test("track says nothing of alarms for a sound log's own ship, or for a file with none", async () => {
  const [sound, ashore] = [log("sound.nmea", () => true), log("ashore.nmea", () => false)];
  assert.doesNotMatch((await decitrack(["track", sound])).err, /Own/);
  assert.doesNotMatch((await decitrack(["track", ashore])).err, /at t =/);
});

test("a live run says when an alarm is raised and when it ends", (t) => {
  const error = t.mock.method(console, "error", () => {});
  const [observer, watch] = [alarmNotes(), { alarms: [] }];
  const alarm = { id: "collision-1", priority: "alarm", since: 1, message: "Risk with \x1bA" };
  observer.start({ live: true, watch });
  for (const alarms of [[], [alarm], [{ ...alarm, state: "acknowledged" }], [], []]) {
    watch.alarms = alarms;
    observer.output(0, []);
  }
  assert.deepEqual(
    error.mock.calls.map((call) => call.arguments[0].split("decitrack: ")[1]),
    ["alarm raised: Risk with \ufffdA", "alarm ended: Risk with \ufffdA"],
  );
});
