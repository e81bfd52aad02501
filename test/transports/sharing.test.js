import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { get } from "node:http";
import { connect } from "node:net";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { listen } from "../../dist/session/http.js";
import { serveMetrics } from "../../dist/session/metrics.js";
import { LOOPBACK, source, until } from "../formats/support/network.js";

const isolated = (...command) =>
  spawnSync("unshare", ["--map-root-user", "--net", ...command], {
    encoding: "utf8",
    timeout: 60_000,
    env: { PATH: process.env.PATH },
  });
const skip = isolated("ip", "link").status !== 0 && "needs ip and a network namespace";

test("a network that comes late is waited for", { skip }, () => {
  const script = fileURLToPath(new URL("late-network.js", import.meta.url));
  const { status, stdout } = isolated(process.execPath, script);
  assert.equal(status, 0, stdout);
});

test("a UDP port is shared with a plotter, and what a broadcast needs is said", async (t) => {
  const plotter = createSocket({ type: "udp4", reuseAddr: true });
  t.after(() => plotter.close());
  await once(plotter.bind(0, LOOPBACK), "listening");
  const { port } = plotter.address();
  const found = source(t, `udp://:${port}`);
  assert.match(await until(() => found.notes[0]), /listening on .*broadcast feed needs 0\.0\.0\.0/);
  plotter.send('{"t":1,"x":2,"y":3}\n', port, LOOPBACK);
  assert.equal((await until(() => found.reports[0])).x, 2);
});

test("idle clients lock nobody out, and cut off nobody who awaits an answer", async (t) => {
  const replies = [];
  const { url, close } = await listen({ host: LOOPBACK, port: 0 }, "--view", (_, reply) => {
    if (replies.push(reply) === 2) for (const each of replies) each.end("ok");
  });
  t.after(close);
  const waiting = fetch(url);
  await until(() => replies.length === 1);
  let closed = 0;
  for (let count = 0; count < 70; count++) {
    const socket = connect(new URL(url).port, LOOPBACK).on("close", () => closed++);
    await once(socket.resume(), "connect");
  }
  for (const reply of await Promise.all([waiting, fetch(url)]))
    assert.equal(await reply.text(), "ok");
  await until(() => closed === 8);
});

test("the metrics answer only to the server's own names", async (t) => {
  const { url, close } = await serveMetrics({ host: LOOPBACK, port: 0 }, ["mast.example"]);
  t.after(close);
  for (const [host, status] of Object.entries({
    localhost: 200,
    "mast.example": 200,
    "other.example": 403,
  })) {
    const [reply] = await once(get(`${url}/metrics`, { headers: { host } }), "response");
    assert.equal(reply.resume().statusCode, status, host);
  }
});
