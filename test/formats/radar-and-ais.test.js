import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { test } from "node:test";
import { parse } from "csv-parse/sync";
import { LOOPBACK, listened, portIn, start, tcpServer, until } from "./support/network.js";
import { ais, position, rmc, sentence } from "./support/nmea.js";
import { decitrack, file, MAIN } from "./support/reading.js";
import { T0 } from "./support/tracks.js";
import { FERRY, ferryAt, metresBetween, SECONDS, voyageLog } from "./support/voyage.js";

const RADAR_PERIOD_MS = 500;

const CASES = {
  "all the way": [{}],
  "with the radar first and a compass 2° out": [{ seed: 2, aisFrom: 90, compassError: 2 }],
  "until its AIS falls silent, by the marine profile": [
    { seed: 3, aisUntil: 100 },
    "--profile",
    "marine",
  ],
};

for (const [how, [options, ...flags]] of Object.entries(CASES)) {
  test(`a vessel seen by AIS and by a turning ship's radar ${how} is one track with its MMSI`, () => {
    const stats = file("stats.json");
    const log = file("voyage.nmea", voyageLog(options));
    const { status, stdout, stderr } = decitrack(["track", log, "--stats", stats, ...flags]);
    assert.equal(status, 0, stderr);
    const rows = parse(stdout, { columns: true, cast: true });
    assert.equal(new Set(rows.map((row) => row.track)).size, 1);
    assert.ok(rows.length > SECONDS - 10);
    for (const row of rows.filter(({ t }) => t > T0 + (options.aisFrom ?? 0) + 5)) {
      assert.deepEqual([row.identity, row.name], [FERRY.mmsi, FERRY.name]);
      assert.ok(metresBetween(row, ferryAt(row.t)) < 60, `at ${row.t - T0} s`);
    }
    const { read, used } = JSON.parse(readFileSync(stats)).reports;
    assert.equal(used, read);
  });
}

test("live, a multiplexer's radar and AIS reach a plotter as one named target", async (t) => {
  const own = { lat: 57.7, lon: 11.6 };
  const lines = [
    ...[rmc(T0, own), sentence("HEHDT,90.0,T")],
    ...ais(position({ mmsi: FERRY.mmsi, lat: own.lat + 1852 / 111_372, lon: own.lon })),
    sentence("RATTM,03,1.00,270.0,R,0.0,0.0,T,,,N,,T,,,A"),
  ];
  const { port } = await tcpServer(t, (socket) => {
    const send = () => socket.write(`${lines.join("\r\n")}\r\n`);
    const timer = setInterval(send, RADAR_PERIOD_MS);
    send();
    socket.on("close", () => clearInterval(timer));
  });
  const ends = [
    "--in",
    `tcp://${LOOPBACK}:${port}`,
    "--out",
    "tcp-listen://:0?format=nmea&sentences=TTM",
  ];
  const tracker = start(t, process.execPath, [MAIN, "run", ...ends]);
  await until(() => tracker.stderr.text.includes("listening"));
  const plotter = listened(connect(await portIn([tracker.stderr.text]), LOOPBACK));
  await until(() => plotter.text.split("\r\n").length > 2);
  assert.deepEqual(await tracker.stop(), [0, null]);
  const targets = plotter.text.trim().split("\r\n");
  for (const line of targets) assert.match(line, /^\$RATTM,\d\d,1\.000,0\.0,T,.*,265514850,T,/);
  assert.equal(new Set(targets.map((line) => line.split(",")[1])).size, 1, plotter.text);
});
