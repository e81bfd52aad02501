import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { sink, source, start, until } from "../formats/support/network.js";
import { ais, position } from "../formats/support/nmea.js";
import { file } from "../formats/support/reading.js";
import { needs, run } from "../formats/support/tools.js";
import { T0, track } from "../formats/support/tracks.js";

/** A pseudo-terminal at `path`, whose far end is the standard streams of what is returned. */
async function plugIn(t, path) {
  const device = start(t, "socat", [`PTY,link=${path},raw,echo=0`, "STDIO"]);
  await until(() => existsSync(path));
  return device;
}

const connections = (notes) => notes.filter((note) => note.endsWith(": connected")).length;

test("a device is read at its rate, however often it is plugged in", needs("socat"), async (t) => {
  const path = file("tty");
  const found = source(t, `serial://${path}?baud=4800`);
  await until(() => /no such file.*trying again/.test(found.notes[0]));
  for (const mmsi of [1, 2]) {
    const device = await plugIn(t, path);
    await until(() => connections(found.notes) === mmsi);
    assert.equal(run("stty", ["-F", path, "speed"]), "4800\n");
    device.stdin.write(`${ais(position({ mmsi, lat: 50, lon: 1 }))}\r\n`);
    await until(() => found.reports.at(-1)?.identity === String(mmsi));
    await device.stop();
  }
});

test("a slow line sends the newest picture, as NMEA", needs("socat"), async (t) => {
  const path = file("tty");
  const { stdout } = await plugIn(t, path);
  const out = await sink(t, `serial://${path}?baud=9600&sentences=TLL`);
  await until(() => connections(out.notes) === 1);
  for (const name of ["FIRST", "OLD", "OLDER", "NEWEST"]) out.write(T0, [track({ name })]);
  await until(() => /NEWEST.*\r\n/.test(stdout.text));
  assert.match(stdout.text, /^\$RATLL,.*FIRST.*\r\n\$RATLL,.*NEWEST.*\r\n$/);
  assert.equal(out.dropped, 2);
});

test(
  "a slow line tells first of a target lost in a picture that it skipped",
  needs("socat"),
  async (t) => {
    const path = file("tty");
    const { stdout } = await plugIn(t, path);
    const out = await sink(t, `serial://${path}?baud=38400&sentences=TLL`);
    await until(() => connections(out.notes) === 1);
    const [stays, goes, brief] = [1, 2, 3].map((number) => track({ track: number }));
    for (const tracks of [[stays, goes], [stays, brief], [stays], [stays]]) out.write(T0, tracks);
    const said = () =>
      [...stdout.text.matchAll(/TLL,(\d+),.*,([TL]),\*/g)].map(([, n, status]) => n + status);
    await until(() => said().length === 4);
    assert.deepEqual(said(), ["01T", "02T", "02L", "01T"]);
  },
);

test("a file is not taken for a device", async (t) => {
  const found = source(t, `serial://${file("tty", "")}`);
  await until(() => /not a serial device/.test(found.notes[0]));
});
