import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFields, assertMatches, decode, isRefusal } from "./support/reading.js";
import { GPX } from "./support/receivers.js";
import { T0 } from "./support/tracks.js";

test("each track is a craft, whatever the prefix, layout or encoding", async () => {
  const { reports, problems, notes } = await decode(GPX);
  assertFields(reports[0], { t: T0, lat: 50.5, lon: -1.25, alt: 12.5, speed: 2, course: 90 });
  assertFields(reports[1], { t: T0 + 4, name: "Café & back", identity: reports[0].identity });
  assertFields(reports[2], { t: T0, name: "<Zoë>" });
  assert.notEqual(reports[2].identity, reports[0].identity);
  assert.deepEqual(problems, []);
  assertMatches(notes, [/waypoints and routes/]);
  for (const saved of [
    GPX.replaceAll("\n", ""),
    GPX.replace(/<(\/?)(?=[a-z])/g, "<$1g:").replace("xmlns", "xmlns:g"),
    GPX.replaceAll(" lat", "\r\n\tlat").replaceAll("<time>", "<time>\n  "),
    Buffer.from(`\ufeff${GPX}`, "utf16le"),
    Buffer.from(GPX.replace("UTF-8", "ISO-8859-1"), "latin1"),
  ])
    assert.deepEqual((await decode(saved, { chunk: 7 })).reports, reports);
});

test("a bad height costs that field, and a point with no time or a cut end is named", async () => {
  const text = GPX.replace("12.5", "n/a").replace(/<time>[^<]*<\/time><name>/, "<name>");
  const { reports, problems, notes } = await decode(text.slice(0, text.lastIndexOf("</trkseg")));
  assert.deepEqual(
    reports.map(({ alt }) => alt),
    [undefined, undefined],
  );
  assertMatches(problems, [/^7: the point has no time/, /ends inside <trkseg>/]);
  assert.match(notes[1], /<ele> is left out/);
});

test("a file past a limit is refused", async () => {
  await assert.rejects(decode(`<gpx>${"<a>".repeat(70)}`), isRefusal(/more than 64 deep/));
  await assert.rejects(decode(`<gpx>${"a".repeat(1 << 21)}`), isRefusal(/hold no tag/));
});
