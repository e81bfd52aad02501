// Run in a network namespace of its own, which starts with no address and no route.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { test } from "node:test";
import { listen } from "../../dist/session/http.js";
import { sink, source, until } from "../formats/support/network.js";
import { T0, track } from "../formats/support/tracks.js";

const OWN = "192.0.2.1";
const ip = (words) => execFileSync("ip", words.split(" "));

test("each kind of socket opens once its network is up", async (t) => {
  // With no address at all, Linux lets a socket bind to any.
  ip("link set lo up multicast on");
  const group = source(t, "udp://239.1.2.3:4000");
  const inputs = [group, source(t, `udp://${OWN}:4001`), source(t, `tcp-listen://${OWN}:4002`)];
  const out = await sink(t, `udp://239.1.2.3:4000?interface=${OWN}`);
  const page = await listen({ host: OWN, port: 4003 }, "--view", (_, reply) => reply.end("up"));
  t.after(() => page.close());
  const allSay = (text) => [...inputs, out].every(({ notes }) => notes.join().includes(text));
  await until(() => allSay("waiting for the network"));

  ip(`address add ${OWN}/32 dev lo`);
  ip("route add 224.0.0.0/4 dev lo");
  await until(() => allSay("connected") && page.server.listening);
  out.write(T0, [track()]);
  await until(() => group.reports.length > 0);
  const sender = connect(4002, OWN);
  await once(sender, "connect");
  sender.destroy();
  assert.equal(await (await fetch(page.url)).text(), "up");
});
