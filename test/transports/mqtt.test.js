import assert from "node:assert/strict";
import { test } from "node:test";
import { broker } from "../formats/support/broker.js";
import { LOOPBACK, sink, source, until } from "../formats/support/network.js";
import { assertMatches, file } from "../formats/support/reading.js";
import { needs, run } from "../formats/support/tools.js";
import { T0, track } from "../formats/support/tracks.js";

const BROKER = needs("mosquitto", "mosquitto_pub", "mosquitto_sub");
const REPORT = '{"x":1,"y":2}';

const connected = (notes, times = 1) =>
  until(() => notes.filter((note) => note.endsWith(": connected")).length === times);

test("a source outlasts its broker, and takes no retained message", BROKER, async (t) => {
  const mosquitto = await broker(t);
  mosquitto.publish("reports/old", REPORT, "--retain");
  const found = source(t, `mqtt://${mosquitto.at}/reports/#`);
  await connected(found.notes);
  mosquitto.publish("reports/a", REPORT);
  await until(() => found.reports.length === 1);
  await mosquitto.stop();
  await mosquitto.start();
  await connected(found.notes, 2);
  mosquitto.publish("reports/b", `[${REPORT},${REPORT}]`);
  await until(() => found.reports.length === 3);
  assertMatches(found.problems, [/retained/]);
});

test("under a wildcard, each topic has its own header and format", BROKER, async (t) => {
  const mosquitto = await broker(t);
  const found = source(t, `mqtt://${mosquitto.at}/reports/#`);
  await connected(found.notes);
  mosquitto.publish("reports/a", "t,x,y\n1,1,2");
  mosquitto.publish("reports/b", "t,y,x\n1,2,1");
  mosquitto.publish("reports/c", REPORT);
  mosquitto.publish("reports/a", "2,1,2");
  mosquitto.publish("reports/b", "2,2,1");
  await until(() => found.reports.length === 5);
  assert.deepEqual(
    found.reports.map(({ x, y }) => [x, y]),
    Array(5).fill([1, 2]),
  );
});

test("a name from a feed stays one level of a topic", BROKER, async (t) => {
  const mosquitto = await broker(t);
  const heard = await mosquitto.subscribe();
  const out = await sink(t, `mqtt://${mosquitto.at}/tracks/{name}`);
  await connected(out.notes);
  out.write(T0, [track({ name: "$a/+/#\0é" }), track({ track: 2 })]);
  await until(() => heard.text.includes('"track":2'));
  assertMatches(heard.text.trim().split(/\n+/), [
    /^tracks\/%24a%2F%2B%2F%23%00%C3%A9 \{"t":1710410400,"track":1,/,
    /^tracks\/- \{/,
  ]);
});

test("a sink counts what it drops while its broker is down", BROKER, async (t) => {
  const mosquitto = await broker(t);
  const out = await sink(t, `mqtt://${mosquitto.at}/tracks`);
  await connected(out.notes);
  await mosquitto.stop();
  await until(() => out.notes.join().includes("trying again"));
  out.write(T0, [track({ name: "dropped" })]);
  await out.drained();
  const heard = await (await mosquitto.start()).subscribe();
  await connected(out.notes, 2);
  out.write(T0, [track({ name: "sent" })]);
  await until(() => heard.text.includes("sent"));
  assert.deepEqual([out.dropped, heard.text.includes("dropped")], [1, false]);
});

test(
  "TLS checks the broker, and the broker the login",
  needs("mosquitto", "openssl"),
  async (t) => {
    const [cert, key, passwords] = [file("cert.pem"), file("key.pem"), file("passwords", "")];
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test";
    const outputs = ["-addext", `subjectAltName=IP:${LOOPBACK}`, "-out", cert, "-keyout", key];
    run("openssl", [...request.split(" "), ...outputs]);
    run("mosquitto_passwd", ["-b", passwords, "boat", "right"]);
    const { at } = await broker(t, [
      `certfile ${cert}`,
      `keyfile ${key}`,
      `password_file ${passwords}`,
    ]);
    Object.assign(process.env, { GOOD_USERNAME: "boat", GOOD_PASSWORD: "right" });
    Object.assign(process.env, { BAD_USERNAME: "boat", BAD_PASSWORD: "wrong" });
    for (const [query, outcome] of [
      [`credentials=GOOD&ca=${cert}`, /: connected/],
      [`credentials=BAD&ca=${cert}`, /not authori[sz]ed/i],
      ["credentials=GOOD", /self.signed certificate/],
    ]) {
      const { notes } = source(t, `mqtts://${at}/reports?${query}`);
      assert.match(await until(() => notes[0]), outcome);
    }
  },
);
