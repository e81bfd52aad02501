import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { WebSocketServer } from "ws";
import { LOOPBACK, sink, source, tcpServer, until } from "../formats/support/network.js";
import { assertFields, assertMatches, isRefusal } from "../formats/support/reading.js";
import { deltas, GREETING, MOTION, SELF, SHIP } from "../formats/support/signalk.js";
import { T0 } from "../formats/support/tracks.js";

const STREAM = [
  GREETING,
  ...deltas(SELF, T0, MOTION),
  ...deltas(SHIP, T0 - 200, MOTION),
  ...deltas(SHIP, T0 - 200, MOTION),
  ...deltas(SHIP, T0 + 1, { ...MOTION, "navigation.speedOverGround": 6 }),
];

async function assertStreamRead(found) {
  await until(() => found.reports.length > 0);
  assertFields(found.reports[0], { identity: "235070762", speed: 6, course: 90 });
  assertMatches(found.problems.slice(0, 2), Array(2).fill(/from before the connection/));
}

test("a WebSocket asks for all vessels, and outlasts a message past the limit", async (t) => {
  const server = new WebSocketServer({ host: LOOPBACK, port: 0 });
  await once(server, "listening");
  t.after(() => server.close());
  const asked = [];
  server.on("connection", (socket, { url }) => {
    socket.on("error", () => {});
    const messages = asked.push(url) === 1 ? ["x".repeat(2 ** 20 + 1)] : STREAM;
    for (const message of messages) socket.send(message);
    if (asked.length === 2) socket.close();
  });
  const found = source(t, `ws://:${server.address().port}`);
  await assertStreamRead(found);
  await until(() => found.reports.length === 2);
  assert.deepEqual(asked, Array(3).fill("/signalk/v1/stream?subscribe=all"));
  assert.match(found.notes.join("\n"), /payload.*trying again.*closed by the other end/s);
  await assert.rejects(sink(t, `ws://:${server.address().port}`), isRefusal(/only an input/));
});

test("a refused handshake is named", async (t) => {
  const { port } = await tcpServer(t, (socket) => socket.end("HTTP/1.1 401 Unauthorized\r\n\r\n"));
  const found = source(t, `ws://:${port}`);
  assert.match(
    await until(() => found.notes[0]),
    /wants a login.*_SIGNALK_TOKEN.*401.*trying again/,
  );
});

test("a token goes in a header, and a refusal names its variable and never the token", async (t) => {
  const verifyClient = ({ req }) => req.headers.authorization !== "Bearer stale.secret";
  const server = new WebSocketServer({ host: LOOPBACK, port: 0, verifyClient });
  await once(server, "listening");
  t.after(() => server.close());
  const dismissal = JSON.stringify('{message: "Connection disconnected by security constraint"}');
  server.on("connection", (socket, { headers }) => {
    const isKnown = headers.authorization === "Bearer good.secret";
    socket.on("error", () => {});
    for (const message of isKnown ? STREAM : [GREETING, dismissal]) socket.send(message);
  });
  Object.assign(process.env, { GOOD_TOKEN: "good.secret\n", STALE_TOKEN: "stale.secret" });
  const url = `ws://:${server.address().port}`;
  const [good, stale, none] = ["?credentials=GOOD", "?credentials=STALE", ""].map((query) =>
    source(t, url + query),
  );
  await assertStreamRead(good);
  assert.match(await until(() => stale.notes[0]), /refuses the token in STALE_TOKEN/);
  await until(() => none.notes.some((note) => /wants a login/.test(note)));
  assert.deepEqual(none.problems, []);
  assert.doesNotMatch([good, stale].flatMap(({ notes }) => notes).join(), /secret/);
});

test("deltas are read over TCP", async (t) => {
  const { port } = await tcpServer(t, (socket) => socket.write(`${STREAM.join("\r\n")}\r\n`));
  await assertStreamRead(source(t, `tcp://:${port}`));
});
