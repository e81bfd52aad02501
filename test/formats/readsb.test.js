import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { assertFields, assertMatches, decode, file, read } from "./support/reading.js";
import { AIRLINER, snapshot, TRACE } from "./support/receivers.js";
import { T0 } from "./support/tracks.js";

test("an aircraft is read in metres and seconds, however the document is laid out", async () => {
  const { alt_baro: altitude, gs: speed, baro_rate: vert_rate, ...rest } = AIRLINER;
  const aircraft = [{ hex: "000001" }, AIRLINER];
  for (const text of [
    snapshot(T0, ...aircraft),
    `// Saved at ten\n${snapshot(T0, AIRLINER)}`,
    snapshot(T0, { ...rest, altitude, speed, vert_rate }),
    JSON.stringify({ aircraft, now: T0 }, null, 2),
    JSON.stringify({ ac: aircraft, now: T0 * 1000 }),
    JSON.stringify({ now: T0, ...AIRLINER }),
    Buffer.from(`\ufeff${snapshot(T0, AIRLINER)}`, "utf16le"),
  ]) {
    const { reports, problems } = await decode(text);
    assert.deepEqual([problems, reports.length], [[], 1]);
    assertFields(reports[0], { t: T0 - 0.5, identity: "4CA2D6", name: "WREN1", sigma: undefined });
    assertFields(reports[0], { alt: 3048, climb: -3.048, speed: 185.2, course: 90 });
  }
});

test("a repeated position is one report, and a new fix at the same place is another", async () => {
  const ages = [0.5, 1.4, 2.5, 0.2];
  const text = ages.map((seen_pos, at) => snapshot(T0 + at, { ...AIRLINER, seen_pos })).join("");
  const { reports } = await decode(text, { chunk: 5 });
  assert.deepEqual(
    reports.map(({ t }) => t),
    [T0 - 0.5, T0 + 2.8],
  );
});

test("a made-up address is no identity, and multilateration is noisier", async () => {
  const { reports } = await decode(snapshot(T0, { ...AIRLINER, hex: "~00a1b2", mlat: ["lat"] }));
  assertFields(reports[0], { identity: undefined, trackId: "~00A1B2", sigma: 300 });
});

test("a bad aircraft, a cut document or one past the limit costs only itself", async () => {
  const whole = snapshot(T0, { ...AIRLINER, lat: "x" }, AIRLINER);
  const huge = snapshot(T0, ...Array(17).fill({ flight: "x".repeat(1 << 20) }));
  const { reports, problems } = await decode(`${whole.slice(0, 90)}\n${huge}${whole}`);
  assert.equal(reports.length, 1);
  assertMatches(problems, [/^1: .*cut short/, /longer than 16777216/, /4ca2d6: expected numbers/]);
});

test("a gzipped trace gives each point, with the last call sign", async () => {
  const { reports } = await read([file("trace.json", gzipSync(JSON.stringify(TRACE)))]);
  assertFields(reports[0], { t: T0, identity: "4CA2D6", alt: undefined });
  assertFields(reports[1], { t: T0 + 10.5, name: "WREN1", alt: 304.8, climb: 6.096, sigma: 300 });
  assertFields(reports[2], { lon: -0.98, alt: undefined, speed: undefined });
  const inMilliseconds = await decode(JSON.stringify({ ...TRACE, timestamp: T0 * 1000 }));
  assert.deepEqual(inMilliseconds.reports, reports);
});

test("a document of too many lists is rejected unparsed, and the next is read", async () => {
  const nested = `{"now":1,"aircraft":${"[".repeat(600_000)}${"]".repeat(600_000)}}\n`;
  const { reports, problems } = await decode(nested + snapshot(T0, AIRLINER));
  assert.equal(reports.length, 1);
  assertMatches(problems, [/more than 500000 lists and objects/]);
});
