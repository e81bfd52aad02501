import assert from "node:assert/strict";
import { test } from "node:test";
import { parseAddress } from "../../dist/session/http.js";
import { serveMetrics } from "../../dist/session/metrics.js";
import { liveStats } from "./stats.js";

async function serving(t) {
  const server = await serveMetrics(parseAddress("0", "--metrics"));
  t.after(() => server.close());
  const get = (route, init) => fetch(server.url + route, init);
  return {
    server,
    get,
    show: (stats, alarms) => server.start({ stats: () => stats, watch: { alarms } }),
  };
}

test("an address is on loopback unless it names a host", () => {
  const parsed = ["9464", "0.0.0.0:80", "[::1]:80"].map((text) => parseAddress(text, "--metrics"));
  assert.deepEqual(
    parsed.map(({ host }) => host),
    ["127.0.0.1", "0.0.0.0", "::1"],
  );
  assert.throws(() => parseAddress("65536", "--metrics"), /--metrics: expected PORT or HOST:PORT/);
});

test("metrics are in Prometheus's text format, with a sensor's name kept as text", async (t) => {
  const { get, show } = await serving(t);
  const innovations = { count: 5, meanNis: 1.25, gatedShare: 0.75 };
  show(liveStats({ deadlineMisses: 3, sensors: { 'a"\\\nb': { reports: 7, innovations } } }));
  const response = await get("/metrics");
  assert.match(response.headers.get("content-type"), /^text\/plain; version=0\.0\.4/);
  const lines = (await response.text()).trimEnd().split("\n");
  const sample = /^decitrack_[a-z_]+(\{[a-z]+="([^"\\]|\\["\\n])*"\})? \d[\d.e+-]*$/;
  for (const line of lines) if (!/^# (HELP|TYPE) decitrack_/.test(line)) assert.match(line, sample);
  for (const expected of [
    "decitrack_deadline_misses_total 3",
    'decitrack_sensor_reports_total{sensor="a\\"\\\\\\nb"} 7',
    'decitrack_sensor_innovations_total{sensor="a\\"\\\\\\nb"} 5',
    'decitrack_sensor_mean_nis{sensor="a\\"\\\\\\nb"} 1.25',
    'decitrack_sensor_gated_ratio{sensor="a\\"\\\\\\nb"} 0.75',
    'decitrack_cycle_seconds_bucket{le="0.001"} 0',
    'decitrack_cycle_seconds_bucket{le="0.002"} 1',
    'decitrack_cycle_seconds_bucket{le="5"} 2',
    "decitrack_cycle_seconds_count 2",
  ]) {
    assert.ok(lines.includes(expected), expected);
  }
});

test("health is 200 while the loop beats, and 503 before and after", async (t) => {
  const { get, show } = await serving(t);
  const health = async (changes) => {
    if (changes) show(liveStats(changes));
    const response = await get("/health");
    return `${response.status} ${(await response.json()).status}`;
  };
  assert.equal(await health(), "503 starting");
  assert.equal(await health({}), "200 ok");
  assert.equal(await health({ rung: "greedy" }), "200 degraded");
  assert.equal(await health({ losses: ["3 outputs dropped"] }), "200 losing");
  assert.deepEqual((await (await get("/health")).json()).losses, ["3 outputs dropped"]);
  assert.equal(await health({ silentMs: 1500 }), "503 stalled");
});

test("health lists the alarms with no track in them, and metrics count them", async (t) => {
  const { get, show } = await serving(t);
  const health = async (...alarms) => {
    show(liveStats({}), alarms);
    const response = await get("/health");
    assert.equal(response.status, 200);
    return response.json();
  };
  const collision = { id: "collision-1", kind: "collision", priority: "alarm", state: "active" };
  const silent = { kind: "silent-sensor", priority: "caution", state: "active", sensor: "ais" };
  const lost = { kind: "no-position", priority: "alarm", state: "acknowledged" };
  assert.equal((await health(silent)).status, "impaired");
  assert.equal((await health(lost)).status, "impaired");
  assert.equal((await health({ ...lost, priority: "caution" })).status, "ok");
  const { alarms } = await health({ ...collision, track: 7, message: "Risk with WREN" }, silent);
  assert.deepEqual(alarms, [collision, silent]);
  const text = await (await get("/metrics")).text();
  assert.deepEqual(text.match(/^decitrack_\w*alarms.* [^0]$/gm), [
    'decitrack_alarms{kind="collision"} 1',
    'decitrack_alarms{kind="silent-sensor"} 1',
    'decitrack_ringing_alarms{kind="collision"} 1',
  ]);
});

test("other routes and methods are refused, and so is a port that is taken", async (t) => {
  const { server, get } = await serving(t);
  assert.equal((await get("/")).status, 404);
  assert.equal((await get("/health", { method: "POST" })).status, 405);
  const taken = parseAddress(new URL(server.url).port, "--metrics");
  await assert.rejects(serveMetrics(taken), { name: "InputError", message: /EADDRINUSE/ });
});
