import assert from "node:assert/strict";
import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { Access } from "../../dist/viewer/access.js";
import { showPicture } from "../../dist/viewer/picture.js";
import { servePage } from "../../dist/viewer/server.js";

async function serve(t, options = {}) {
  const server = await servePage({ address: { host: "127.0.0.1", port: 0 }, ...options });
  t.after(() => server.close());
  return server;
}

async function ask(url, options = {}) {
  const [response] = await once(request(url, { agent: false, ...options }).end(), "response");
  return { status: response.statusCode, body: await text(response) };
}

const update = async (server, after = "") =>
  JSON.parse((await ask(new URL(`update?after=${after}`, server.url))).body);

test("the page is served to its own names and origin, and only to be read", async (t) => {
  const { url } = await serve(t, { hosts: ["Bridge.example"] });
  const cases = [
    [{}, 200],
    [{ headers: { host: "localhost:9000" } }, 200],
    [{ headers: { host: "[::1]:9000" } }, 200],
    [{ headers: { host: "bridge.example", origin: "https://bridge.example" } }, 200],
    [{ headers: { host: "other.example" } }, 403],
    [{ headers: { host: "127.0.0.1.other.example" } }, 403],
    [{ headers: { origin: "http://other.example" } }, 403],
    [{ headers: { origin: "null" } }, 403],
    [{ method: "POST" }, 405],
    [{ path: "/package.json" }, 404],
  ];
  for (const [options, status] of cases) {
    assert.equal((await ask(url, options)).status, status, JSON.stringify(options));
  }
});

test("a token guards the page and its updates", async (t) => {
  const { url } = await serve(t, { token: "a b&c" });
  const { origin, search } = new URL(url);
  for (const path of ["/", "/update", "/trails", "/coast"]) {
    assert.equal((await ask(origin + path + search)).status, 200);
    for (const wrong of ["", "?token=", "?token=a", `${search}d`]) {
      assert.equal((await ask(origin + path + wrong)).status, 401);
    }
  }
});

test("only a POST with the token, from the page itself, acknowledges an alarm", async (t) => {
  const server = await serve(t, { token: "k" });
  showPicture(server, { title: "", period: 1 }).show(0, [
    { track: 1, x: 0, y: 0, identity: "970000001" },
  ]);
  const { origin } = new URL(server.url);
  const state = async () => {
    const { body } = await ask(`${origin}/update?token=k`);
    return JSON.parse(body).picture.frame.alarms[0].state;
  };
  const headers = { "x-requested-with": "test", origin };
  const post = async (query, options) =>
    (await ask(`${origin}/acknowledge?${query}`, { method: "POST", headers, ...options })).status;
  const query = "token=k&id=distress-1";
  const refusals = [
    ["id=distress-1", {}, 401],
    [query, { method: "GET" }, 405],
    [query, { method: "OPTIONS" }, 405],
    [query, { headers: { origin } }, 403],
    [query, { headers: { ...headers, origin: "http://other.example" } }, 403],
    [query, { headers: { "x-requested-with": "test", host: "other.example" } }, 403],
    [`${query}&run=earlier`, {}, 404],
    ["token=k&id=distress-2", {}, 404],
  ];
  for (const [text, options, status] of refusals) {
    assert.equal(await post(text, options), status, text + JSON.stringify(options));
  }
  assert.equal(await state(), "active");
  assert.equal(await post(query), 200);
  while ((await state()) !== "acknowledged") t.signal.throwIfAborted();
});

test("off loopback there is always a token, and a new one each time", () => {
  for (const host of ["127.0.0.1", "localhost", "::1"]) {
    assert.equal(new Access(host).token, undefined);
  }
  for (const host of ["0.0.0.0", "::", "192.0.2.7", "bridge.example"]) {
    const access = new Access(host);
    const get = { method: "GET", headers: { host: "192.0.2.7:8410" } };
    assert.match(access.token, /^[0-9a-f]{32}$/);
    assert.notEqual(access.token, new Access(host).token);
    assert.equal(access.refusal(get, new URLSearchParams()).status, 401);
    assert.equal(access.refusal(get, new URLSearchParams({ token: access.token })), undefined);
  }
});

test("a frame is made only when asked for, and once for all who ask", async (t) => {
  const server = await serve(t);
  const made = [];
  const post = (time) => server.post(() => made.push(time) && { frame: { t: time } });
  for (let time = 1; time <= 50; time++) post(time);
  const updates = await Promise.all([update(server), update(server), update(server)]);
  assert.deepEqual(
    updates.map(({ picture }) => picture.frame.t),
    [50, 50, 50],
  );
  assert.deepEqual(made, [50]);
});

test("a client that stops reading holds nobody up, and a slow one skips frames", async (t) => {
  const server = await serve(t);
  const picture = showPicture(server, { title: "Centre", period: 1 });
  const tracks = Array.from({ length: 2000 }, (_, track) => ({ track, x: track, y: 0 }));
  picture.show(0, tracks);
  const stalled = connect(new URL(server.url).port, "127.0.0.1").pause();
  stalled.on("error", () => {});
  t.after(() => stalled.destroy());
  stalled.write("GET /update HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(100));
  const first = await update(server);
  let latest = first;
  for (const time of [1, 2, 3]) {
    picture.show(time, tracks);
    while (latest.picture.frame.t < time) latest = await update(server, latest.edition);
  }
  assert.equal((await update(server, first.edition)).picture.frame.t, 3);
});
