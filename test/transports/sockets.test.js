import assert from "node:assert/strict";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { connect } from "node:net";
import { test } from "node:test";
import { openSink } from "../../dist/session/sinks.js";
import { openSource } from "../../dist/session/sources.js";
import { Deliveries } from "../../dist/transports/deliveries.js";
import { parseEndpoint } from "../../dist/transports/endpoint.js";
import { MAX_PEERS } from "../../dist/transports/transport.js";
import { block, plot } from "../formats/support/asterix.js";
import {
  LOOPBACK,
  listened,
  portIn,
  sink,
  source,
  tcpServer,
  until,
} from "../formats/support/network.js";
import { ais, position } from "../formats/support/nmea.js";
import { assertMatches, Found, isRefusal } from "../formats/support/reading.js";
import { T0, track } from "../formats/support/tracks.js";

const fix = (mmsi) => ais(position({ mmsi, lat: 50, lon: 1 }))[0];
const identities = ({ reports }) => reports.map(({ identity }) => identity);

async function client(t, port) {
  const socket = connect(port, LOOPBACK).on("error", () => {});
  t.after(() => socket.destroy());
  await once(socket, "connect");
  return socket;
}

async function udpSocket(t) {
  const socket = createSocket("udp4");
  t.after(() => socket.close());
  await once(socket.bind(0, LOOPBACK), "listening");
  return socket;
}

test("a TCP source comes back after a lost connection, and joins no half lines", async (t) => {
  const { port, clients } = await tcpServer(t);
  const found = source(t, `tcp://${LOOPBACK}:${port}`);
  (await until(() => clients[0])).end(`${fix(1)}\r\n${fix(2).slice(0, 20)}`);
  (await until(() => clients[1])).write(`${fix(3).slice(20)}\r\n${fix(4)}\r\n`);
  await until(() => found.reports.length === 2);
  assert.deepEqual([identities(found), found.problems.length], [["1", "4"], 2]);
  assertMatches(found.notes, [/connected/, /trying again/, /connected/]);
});

test("what waits to be decoded keeps the time when it came, and news does not wait", async (t) => {
  const { port, clients } = await tcpServer(t);
  const notes = [];
  const options = { signal: new AbortController().signal, onConnectionNote: (n) => notes.push(n) };
  const batches = openSource(`tcp://:${port}`, options).input[Symbol.asyncIterator]();
  t.after(() => batches.return());
  assert.deepEqual((await batches.next()).value, []);
  const first = batches.next();
  (await until(() => clients[0])).write(`${fix(1)}\n`);
  await first;
  clients[0].end(`${fix(2)}\n`);
  await until(() => notes.join().includes("trying again"));
  const askedMs = performance.now();
  const [report] = (await batches.next()).value;
  assert.ok(report.receivedMs < askedMs);
});

test("a peer that keeps hanging up is called after ever longer waits", async (t) => {
  const calls = [];
  const { port } = await tcpServer(t, (socket) => {
    calls.push(performance.now());
    socket.destroy();
  });
  source(t, `tcp://${LOOPBACK}:${port}`);
  await until(() => calls.length >= 4);
  // A loaded machine only makes a wait longer.
  for (const [index, leastMs] of [140, 290, 590].entries()) {
    assert.ok(calls[index + 1] - calls[index] > leastMs);
  }
});

test("a listener is on loopback, and reads each client apart", async (t) => {
  const found = source(t, "tcp-listen://:0?name=bow");
  const port = await portIn(found.notes);
  assert.match(found.notes[0], /listening on 127\.0\.0\.1:/);
  const [first, second, stranger] = await Promise.all([0, 1, 2].map(() => client(t, port)));
  first.write(fix(1).slice(0, 20));
  stranger.end(Buffer.alloc(40000));
  second.write("x,y,identity\n1,2,car\n");
  await until(() => found.reports.length === 1 && found.problems.length > 0);
  first.write(`${fix(1).slice(20)}\n`);
  await until(() => found.reports.length === 2);
  assert.deepEqual(
    found.reports.map((r) => `${r.sensor} ${r.identity}`),
    ["bow car", "bow.ais 1"],
  );
  assert.match(found.problems[0], /not in a known format/);
});

test("connections beyond the limit are refused, and the others go on", async (t) => {
  const found = source(t, "tcp-listen://:0");
  const port = await portIn(found.notes);
  const first = await client(t, port);
  for (let count = 0; count < MAX_PEERS; count++) await client(t, port);
  await until(() => found.notes.some((note) => note.includes(`beyond ${MAX_PEERS}`)));
  first.write(`${fix(1)}\n`);
  await until(() => found.reports.length === 1);
});

test("a TCP sink drops while it has no peer, and starts each connection with the header", async (t) => {
  const { port, clients } = await tcpServer(t, listened);
  const out = await sink(t, `tcp://${LOOPBACK}:${port}`);
  (await until(() => clients[0])).destroy();
  await until(() => {
    out.write(T0, [track()]);
    return clients[1]?.text.split("\n").length > 2;
  });
  assert.match(clients[1].text, /^t,track,.*\n1710410400,1,300,400,/);
  assert.ok(out.dropped > 0);
});

test("a client that stops reading holds up no other", async (t) => {
  const out = await sink(t, "tcp-listen://:0?format=ndjson");
  const port = await portIn(out.notes);
  (await client(t, port)).pause();
  const reader = listened(await client(t, port));
  const crowd = Array.from({ length: 100 }, () => track({ name: "a".repeat(2000) }));
  await until(() => {
    out.write(T0, crowd);
    reader.text = "";
    return out.dropped > 0;
  });
  await until(() => {
    out.write(T0, [track({ name: "last" })]);
    return reader.text.includes('"last"');
  });
  assert.match(out.notes.join(), /a client is not reading fast enough/);
});

test("datagrams of text need no line end, and may cut a line", async (t) => {
  const found = source(t, "udp://:0");
  const port = await portIn(found.notes);
  const sender = await udpSocket(t);
  for (const text of [fix(1), `${fix(2)}\r\n${fix(3).slice(0, 20)}`, `${fix(3).slice(20)}\r\n`]) {
    sender.send(text, port, LOOPBACK);
  }
  await until(() => found.reports.length === 3);
  assert.deepEqual([identities(found), found.problems], [["1", "2", "3"], []]);
});

test("a damaged ASTERIX datagram costs no other", async (t) => {
  const found = source(t, "udp://:0");
  const port = await portIn(found.notes);
  const sender = await udpSocket(t);
  const [a, b, c] = [1, 2, 3].map((miles) => block(48, plot({ t: miles, miles })));
  for (const bytes of [a, b.subarray(0, -4), c]) sender.send(bytes, port, LOOPBACK);
  await until(() => found.reports.length === 2);
  assert.deepEqual([found.reports.map((r) => r.range), found.problems.length], [[1852, 5556], 1]);
});

test("a UDP sink sends whole lines in datagrams that fit a frame", async (t) => {
  const receiver = await udpSocket(t);
  const datagrams = [];
  receiver.on("message", (bytes) => datagrams.push(String(bytes)));
  const out = await sink(t, `udp://:${receiver.address().port}?format=nmea&site=50.5,-1.3`);
  out.write(
    T0,
    Array.from({ length: 50 }, (_, index) => track({ track: index + 1 })),
  );
  await until(() => datagrams.join("").split("\r\n").length === 101);
  for (const text of datagrams) assert.match(text, /^\$RAT[\s\S]{1,1394}\r\n$/);
});

test("a multicast group reaches two sources on one machine", async (t) => {
  const url = (port) => `udp://239.255.77.1:${port}?interface=${LOOPBACK}`;
  const first = source(t, url(0));
  const port = await portIn(first.notes);
  const second = source(t, url(port));
  await portIn(second.notes);
  (await sink(t, `${url(port)}&ttl=0&format=asterix&sic=9`)).write(T0, [track()]);
  await until(() => first.reports.length + second.reports.length === 2);
  assert.deepEqual([first.reports[0].sensor, second.reports[0].trackId], ["0/9", "1"]);
});

test("datagrams that come too fast are counted, and take bounded memory", async () => {
  const queue = new Deliveries();
  const bytes = Buffer.alloc(1 << 16);
  for (let count = 0; count < 100; count++) queue.offer({ type: "datagram", peer: "", bytes });
  const { deliveries, lost } = await queue.take();
  assert.deepEqual([deliveries.length, lost], [64, 36]);
});

test("a wrong URL is refused with the cause", async (t) => {
  const { port } = await tcpServer(t);
  const at = `${LOOPBACK}:${port}`;
  const refusals = [
    [`ftp://${at}`, /a URL that starts with one of tcp:\/\//],
    ["tcp-listen://", /expected tcp-listen:\/\/HOST:PORT/],
    [`tcp://${at}?fromat=csv`, /unknown parameter "fromat"/],
    [`tcp://${at}?format=xml`, /found "xml"/],
    [`tcp-listen://${at}`, /cannot listen: address already in use/],
    [`mqtt://${at}`, /expected a topic/],
    [`mqtt://${at}/a+`, /\+/],
  ];
  for (const [url, cause] of refusals) {
    const reading = async () =>
      new Found().gather(openSource(url, { signal: AbortSignal.timeout(20_000) }).input);
    await assert.rejects(reading, isRefusal(cause));
    await assert.rejects(openSink(url, { live: true, note() {} }), isRefusal(cause));
  }
  assert.throws(() => parseEndpoint(`mqtt://me:hush@${at}/a`), isRefusal(/^(?!.*hush).*password/));
});
