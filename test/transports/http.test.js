import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { LOOPBACK, sink, source, until } from "../formats/support/network.js";
import { isRefusal } from "../formats/support/reading.js";
import { AIRLINER, snapshot } from "../formats/support/receivers.js";
import { T0 } from "../formats/support/tracks.js";

async function serve(t, answer) {
  const server = createServer(answer);
  await once(server.listen(0, LOOPBACK), "listening");
  t.after(() => server.close().closeAllConnections());
  return `http://${LOOPBACK}:${server.address().port}`;
}

test("polling outlasts an error, and gives each position once", async (t) => {
  const other = { ...AIRLINER, hex: "4ca2d7" };
  const answers = [
    (response) => response.writeHead(503).end(),
    (response) => response.end(snapshot(T0, AIRLINER)),
    (response) =>
      response
        .writeHead(200, { "content-encoding": "gzip" })
        .end(gzipSync(snapshot(T0 + 1, { ...AIRLINER, seen_pos: 1.5 }, other))),
  ];
  const url = await serve(t, (_, response) => answers.shift()?.(response));
  const found = source(t, `${url}/data/aircraft.json`);
  await until(() => found.reports.length >= 2);
  assert.deepEqual(
    found.reports.map(({ identity }) => identity),
    ["4CA2D6", "4CA2D7"],
  );
  assert.match(found.notes[0], /answered 503; trying again/);
});

test("empty first answers fix no format, and the server gets its own part of the query", async (t) => {
  const asked = [];
  const url = await serve(t, ({ url: path }, response) => {
    const first = { "/a": '{"status":"starting"}', "/b": "[]", "/c": '{"ac":[],"now":1}' }[
      path.slice(0, 2)
    ];
    response.end(asked.includes(path) ? snapshot(T0, AIRLINER) : first);
    asked.push(path);
  });
  const sources = ["/a?all", "/b?every=1&circle=50,-1,20&all", "/c"].map((path) =>
    source(t, url + path),
  );
  await until(() => sources.every(({ reports }) => reports[0]?.identity === "4CA2D6"));
  assert.deepEqual([...new Set(asked)].sort(), ["/a?all", "/b?circle=50,-1,20&all", "/c"]);
});

test("a page, a redirection and an answer past the limit are named", async (t) => {
  const url = await serve(t, ({ url: path }, response) => {
    if (path === "/moved") response.writeHead(302, { location: "/" }).end();
    else response.end(path === "/huge" ? Buffer.alloc(17 << 20) : "<!DOCTYPE html>");
  });
  const causes = { "/": /web page/, "/moved": /302.*not followed/, "/huge": /over 16777216/ };
  for (const [path, cause] of Object.entries(causes)) {
    const found = source(t, url + path);
    assert.match(await until(() => found.notes[0]), cause);
  }
  await assert.rejects(sink(t, url), isRefusal(/only an input/));
});
