import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { readOptions } from "../../dist/cli/input-options.js";
import { createWriter } from "../../dist/formats/asterix/writer.js";
import * as make from "./support/asterix.js";
import { assertFields, assertMatches, decitrack, decode, file } from "./support/reading.js";
import { needs, tsharkRecords } from "./support/tools.js";

const { block, field, record } = make;
const NOON = field(3, 128 * 43200);
const bare = (blocks, options) => decode(Buffer.concat(blocks), { format: "asterix", ...options });
const capture = (blocks) => make.pcap(blocks.map((each) => make.frame(each)));
const byTshark = (blocks) => tsharkRecords(file("made.pcap", capture(blocks)), make.PORT);
const hex = (text) => Buffer.from(text, "hex");

test(
  "categories 001, 010 and 020 are decoded as Wireshark decodes them",
  needs("tshark"),
  async () => {
    const between = (min, max) =>
      fc.integer({ min: 100 * min, max: 100 * max }).map((n) => n / 100);
    const target = fc.record({
      ...{ t: between(43000, 43400), lat: between(-80, 80), lon: between(-179, 179) },
      ...{ x: between(-30000, 30000), y: between(-30000, 30000), isFine: fc.boolean() },
      ...{ vx: between(-300, 300), vy: between(-300, 300), level: between(0, 600) },
      ...{ miles: between(0, 511), azimuth: between(0, 359) },
      number: fc.integer({ min: 1, max: 4095 }),
      address: fc.stringMatching(/^[1-9A-E][0-9A-F]{5}$/),
    });
    const targets = fc.sample(target, { seed: 1, numRuns: 40 });
    for (const [category, of] of [
      // Wireshark 4.0 reads every record of category 001 as a plot.
      ["001", (each) => make.oldPlot({ ...each, number: undefined })],
      ["010", make.surfaceReport],
      ["020", make.multilateration],
    ]) {
      const blocks = targets.map((each) => block(Number(category), of(each)));
      const { reports } = await decode(capture(blocks));
      const records = byTshark(blocks);
      assert.deepEqual([reports.length, records.length], [40, 40]);
      for (const [index, report] of reports.entries()) {
        const value = (name) => Number(records[index][`${category}_${name}`]);
        const { t, isFine, address, vx, vy } = targets[index];
        assertFields(report, { t: make.DAY_START + t }, 1 / 128);
        assertFields(report, { alt: 30.48 * value(category === "001" ? "090_HGT" : "090_FL") });
        if (category === "001") {
          assertFields(report, { range: 1852 * value("040_RHO"), azimuth: value("040_THETA") });
          continue;
        }
        assertFields(report, {
          identity: address,
          trackId: String(value("161_TRK") || value("161_TRN")),
        });
        if (isFine) assertFields(report, { lat: value("041_LAT"), lon: value("041_LON") });
        else assertFields(report, { x: value("042_X"), y: value("042_Y") });
        assertFields(report, isFine ? { speed: Math.hypot(vx, vy) } : { vx, vy }, 0.2);
      }
    }
  },
);

test("a track of category 001 has a layout of its own", async () => {
  const target = { t: 5, miles: 300, azimuth: 45, level: 100 };
  const { reports } = await bare([
    block(1, make.oldPlot({ ...target, number: 77 }), make.oldPlot(target)),
  ]);
  for (const [index, trackId] of ["77", "A1234"].entries()) {
    assertFields(reports[index], { t: 5, range: 300 * 1852, azimuth: 45, alt: 3048, trackId });
  }
});

test("category 001 takes its clock from category 002, over midnight too", async () => {
  const mark = (t) => block(2, make.oldNorthMark({ t }));
  const plots = (...times) => block(1, ...times.map((t) => make.oldPlot({ t })));
  const sourceless = record({ 2: [0x20], 3: hex("05004000") });
  const last = block(1, make.oldPlot({ t: 3 }), sourceless);
  const { reports, sensors } = await bare([
    mark(86398),
    plots(86399, 1),
    mark(2),
    plots(86399.5),
    last,
  ]);
  assert.deepEqual(
    reports.map(({ t }) => t),
    [86399, 86401, 86399.5, 86403, 86402],
  );
  assert.equal(sensors["1/1"].period, 4);
  const alone = await bare([plots(511, 513)]);
  assert.deepEqual(
    alone.reports.map(({ t }) => t),
    [511, 513],
  );
  assertMatches(alone.notes, [/lack a multiple of 512 s/]);
});

test("--site puts an airport's reference point on the earth, and status is no report", async () => {
  const status = record({ 1: [1, 10], 2: [3], 4: NOON, 20: [0] });
  const blocks = [block(10, status, make.surfaceReport({ t: 43200, y: 1105.74, vy: 5 }))];
  const { reports, problems } = await bare(blocks, readOptions({ site: ["0,30"] }));
  assert.deepEqual([reports.length, problems], [1, []]);
  assertFields(reports[0], { lat: 0.01, lon: 30, speed: 5, course: 0 }, 1e-5);
});

test("records that are marked as no target are counted and noted", async () => {
  const sound = {
    1: { 2: [0xa0], 4: hex("05004000"), 9: [0, 0] },
    10: { 3: [0x20], 4: NOON, 7: hex("00010001") },
    20: { 2: [0x40], 3: NOON, 5: hex("000001000001") },
    21: { 2: [0], 5: NOON, 6: hex("100000100000") },
    48: { 2: NOON, 3: [0x40], 4: hex("05004000") },
    62: { 4: NOON, 6: hex("000001000001") },
  };
  // Each is a category, a field reference number and that item's bytes.
  const marks = {
    simulated: "1:2:e0 10:3:2180 20:2:4104 21:2:0120 48:3:50 62:13:0180 62:28:0450",
    test: "1:2:a180 10:3:2140 20:2:4102 21:2:0110 48:3:4180 62:28:0444",
    monitors: "1:2:a2 10:3:2120 20:2:4180 21:2:02 48:3:42 62:28:0448",
    ghost: "1:13:02 1:19:04 10:11:010180 20:7:0180 20:24:02 48:14:0140 48:16:02 48:16:2314",
    failed: "21:2:010102 21:2:010104 21:2:010108 21:2:010120",
  };
  for (const [kind, list] of Object.entries(marks)) {
    for (const [category, number, item] of list.split(" ").map((mark) => mark.split(":"))) {
      const items = { 1: [1, 2], ...sound[category] };
      const records = [record({ ...items, [number]: hex(item) }), record(items)];
      const found = await bare([block(Number(category), ...records)]);
      assert.deepEqual(found.serials, [2], `${category}:${number}:${item}`);
      const isFault = kind === "failed";
      assert.equal(found.noTarget, isFault ? 0 : 1);
      assertMatches(found.problems, isFault ? [/marked as .*failed/] : []);
      if (!isFault) assert.match(found.notes[0], new RegExp(`leaving out .*${kind}`));
    }
  }
});

test("a field monitor counts as used and as no target, in replay and live", () => {
  const plots = [0x42, 0x40, 0x42].map((descriptor) =>
    record({ 1: [1, 2], 2: NOON, 3: [descriptor], 4: hex("05004000") }),
  );
  const [input, stats] = [file("monitor.ast", block(48, ...plots)), file("stats.json")];
  for (const command of [
    ["track", input],
    ["run", "--in", input],
  ]) {
    const { status, stderr } = decitrack([...command, "--stats", stats]);
    assert.equal(status, 0, stderr);
    const { reports, noTargetReports } = JSON.parse(readFileSync(stats, "utf8"));
    assert.deepEqual([reports.read, reports.used, reports.rejected, noTargetReports], [3, 3, 0, 2]);
  }
});

test("an extended range is read from the expansion field, and widens the coverage", async () => {
  const far = (expansion) =>
    block(
      48,
      record({
        1: [1, 2],
        2: NOON,
        3: [0x41, 0x40],
        4: hex("ffff4000"),
        28: expansion && hex(expansion),
      }),
    );
  const found = await bare(
    ["0508011800", "0b1cc0050007012c00ffff", undefined, "0508ffffff"].map(far),
  );
  assert.deepEqual(
    found.reports.map(({ range }) => range / 1852),
    [280, 300],
  );
  assert.deepEqual(found.sensors["1/2"].coverage.range, [0, 512 * 1852]);
  assertMatches(found.problems, [/does not give that range/, /at most 1024 NM/]);
});

const adsb = (t, items) =>
  record({ 1: [0, 1], 2: [0], 11: hex("4ca2d6"), 28: field(3, 128 * t), ...items });
const POSITION = { 6: hex("200000100000") };

test("item 271 of edition 2.1 ends with its second byte", async () => {
  const records = [1, 2].map((t) => adsb(t, { ...POSITION, 37: [1, 3] }));
  const { reports, problems } = await bare([block(21, ...records)]);
  assert.deepEqual([reports.length, problems], [2, []]);
});

test("readsb's separate records are joined, and a velocity is used once while fresh", async () => {
  const velocity = { 24: field(2, -160 & 0x7fff), 26: hex("04004000") };
  const parts = [
    [0, { 29: hex("5054d4c31820") }],
    [0, velocity],
    [1, POSITION],
    [2, POSITION],
    [2, velocity],
    [9, POSITION],
  ];
  const { reports, problems } = await bare(parts.map((part) => block(21, adsb(...part))));
  assert.deepEqual([reports.length, problems], [3, []]);
  assertFields(reports[0], { name: "TEST01", speed: 1852 / 16, course: 90, climb: -5.08 });
  for (const later of reports.slice(1))
    assertFields(later, { name: "TEST01", speed: undefined, climb: undefined });
});

test("an anonymous or duplicate address is no identity", async () => {
  const { reports } = await bare(
    [0x60, 0x20].map((type, t) => block(21, adsb(t, { ...POSITION, 2: [type] }))),
  );
  assertFields(reports[0], { identity: undefined, trackId: "~4CA2D6" });
  assertFields(reports[1], { identity: undefined, trackId: undefined });
});

test("a system track's velocity is along true north, far from its map's centre too", async () => {
  const place = { 5: hex("00aaaaab002bcdf0"), 6: hex("0927c0005dc0") };
  const track = record({ 1: [1, 2], 4: NOON, ...place, 7: hex("00000320"), 20: field(2, 160) });
  assertFields((await bare([block(62, track)])).reports[0], { course: 0, speed: 200, climb: 5.08 });
});

test("a written track has its true velocity and its age", needs("tshark"), () => {
  const writer = createWriter({ parameters: new URLSearchParams() });
  const errors = { covXX: 1, covXY: 0, covYY: 1, covVxVx: 1, covVxVy: 0, covVyVy: 1 };
  const motion = { x: 3e5, y: 0, vx: -17.43, vy: 199.24, speed: 200, course: 0 };
  const at = (t) =>
    writer.encode(t, [{ t, lastSeen: t - 1, track: 1, sensors: ["a"], ...motion, ...errors }]);
  const records = byTshark([100, 110, 200].flatMap(at));
  assert.deepEqual(
    records.map((each) =>
      ["185_VX", "185_VY", "290_TRK_VALUE"].map((name) => Number(each[`062_${name}`])),
    ),
    [0, 10, 63.75].map((age) => [0, 200, age]),
  );
});
