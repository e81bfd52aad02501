import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import protocol from "@foxglove/ws-protocol";
import { WebSocketServer } from "ws";
import { bagOf, EVERYTHING, only } from "../formats/support/bags.js";
import { LOOPBACK, source, until } from "../formats/support/network.js";
import { decode } from "../formats/support/reading.js";

/** Foxglove's own server, with the channels of a bag. */
async function bridge(t) {
  const server = new protocol.FoxgloveServer({ name: "robot" });
  const handleProtocols = (protocols) => server.handleProtocols(protocols);
  const sockets = new WebSocketServer({ host: LOOPBACK, port: 0, handleProtocols });
  sockets.on("connection", (socket) => server.handleConnection(socket, "client"));
  await once(sockets, "listening");
  t.after(() => {
    for (const client of sockets.clients) client.terminate();
    sockets.close();
  });
  const [ids, subscribed] = [new Map(), new Set()];
  server.on("subscribe", (id) => subscribed.add(id));
  server.on("unsubscribe", (id) => subscribed.delete(id));
  return {
    url: `foxglove://${LOOPBACK}:${sockets.address().port}`,
    sockets,
    topics: () => [...ids].filter(([, id]) => subscribed.has(id)).map(([topic]) => topic),
    advertise(messages) {
      for (const { channel, schema } of messages) {
        const { topic, messageEncoding: encoding } = channel;
        const type = { schemaName: schema.name, schema: Buffer.from(schema.data).toString() };
        if (!ids.has(topic)) ids.set(topic, server.addChannel({ topic, encoding, ...type }));
      }
    },
    publish(messages) {
      for (const { channel, logTime, data } of messages)
        server.sendMessage(ids.get(channel.topic), logTime, data);
    },
  };
}

test("a live robot gives the reports that its bag does, and again once it is back", async (t) => {
  const robot = await bridge(t);
  robot.advertise(only("/tf", "/image"));
  const found = source(t, robot.url);
  await until(() => robot.topics().length === 1);
  robot.advertise(EVERYTHING);
  const wanted = await decode(await bagOf(EVERYTHING));
  for (const round of [1, 2]) {
    await until(() => found.notes.filter((note) => note.endsWith("connected")).length === round);
    await until(() => robot.topics().length === 10);
    robot.publish(EVERYTHING);
    await until(() => found.reports.length >= round * wanted.reports.length);
    assert.deepEqual(found.reports.slice(-wanted.reports.length), wanted.reports);
    for (const client of robot.sockets.clients) client.terminate();
  }
  assert.deepEqual(found.sensors, wanted.sensors);
  assert.match(found.notes.join(), /not using \/image/);
});

test("only the chosen sensors are subscribed to", async (t) => {
  const robot = await bridge(t);
  robot.advertise(EVERYTHING);
  source(t, `${robot.url}?topics=/scan`);
  await until(() => robot.topics().length > 0);
  assert.deepEqual(robot.topics(), ["/tf_static", "/scan", "/tf", "/camera_info"]);
});
