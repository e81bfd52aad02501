import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { readOptions } from "../../dist/cli/input-options.js";
import { MAX_PENDING_DATAGRAMS } from "../../dist/formats/pcap/udp.js";
import { MAX_SENSORS } from "../../dist/model/profile.js";
import * as make from "./support/asterix.js";
import { assertFields, assertMatches, decode, file, isRefusal } from "./support/reading.js";
import { needs, reportOfTshark, run, tsharkRecords } from "./support/tools.js";

const { block, DAY_START, ethernet, frame, ipv4, northMark, pcap, plot, udp } = make;
const plots = (count) => Array.from({ length: count }, (_, i) => block(48, plot({ t: 43200 + i })));
const bare = (blocks, options) => decode(Buffer.concat(blocks), options);
const times = ({ reports }) => reports.map(({ t }) => (t % 86400) - 43200);

test("records whose bytes spell a table's heading are still ASTERIX", async () => {
  // Its range and azimuth are "az" between two line ends.
  const spelling = make.record({ 1: [1, 2], 2: [0, 0, 0], 3: [0x40], 4: [10, 97, 122, 10] });
  const found = await bare([block(48, spelling), ...plots(3)]);
  assert.equal(found.reports.length, 4);
});

test(
  "categories 021, 048 and 062 are decoded as Wireshark decodes them",
  needs("tshark"),
  async () => {
    const between = (min, max) =>
      fc.integer({ min: 100 * min, max: 100 * max }).map((n) => n / 100);
    const target = fc.record({
      ...{ t: between(30000, 50000), lat: between(-90, 90), lon: between(-179, 179) },
      ...{ miles: between(0, 255), azimuth: between(0, 359), course: between(0, 359) },
      ...{ vx: between(-400, 400), vy: between(-400, 400), speed: between(0, 400) },
      ...{
        level: between(0, 600),
        isFine: fc.boolean(),
        number: fc.integer({ min: 1, max: 4095 }),
      },
      address: fc.stringMatching(/^[1-9A-E][0-9A-F]{5}$/),
      name: fc.stringMatching(/^[A-Z]{3}[0-9]{1,5}$/),
    });
    const targets = fc.sample(target, { seed: 1, numRuns: 60 });
    const kinds = [
      [21, make.adsbReport],
      [48, plot],
      [62, make.systemTrack],
    ];
    const blocks = targets.flatMap((each) => kinds.map(([number, of]) => block(number, of(each))));
    const capture = pcap(blocks.map((each) => frame(each)));
    const wanted = tsharkRecords(file("mixed.pcap", capture), make.PORT).map(reportOfTshark);
    const { reports } = await decode(capture);
    assert.deepEqual([reports.length, wanted.length], [180, 180]);
    for (const [index, report] of reports.entries()) {
      const { address, name } = targets[Math.floor(index / 3)];
      assertFields(report, { ...wanted[index], t: DAY_START + wanted[index].t });
      assertFields(report, { identity: address, name });
    }
  },
);

test("a flight level may be below zero, and an impossible one is left out", async () => {
  const { reports } = await bare([-2, 2000].map((level, t) => block(48, plot({ t, level }))));
  assert.deepEqual(
    reports.map(({ alt }) => alt),
    [-60.96, undefined],
  );
});

test("a Mode 3/A code is a hint, unless many aircraft share it", async () => {
  const { reports } = await bare(["1234", "7000"].map((code, t) => block(48, plot({ t, code }))));
  assertFields(reports[0], { trackId: "A1234", name: "1234", identity: undefined });
  assertFields(reports[1], { trackId: undefined, name: "7000" });
});

test("each SAC/SIC is a sensor, whose site and period are learnt", async () => {
  const site = { lat: -31.25, lon: -64.5, alt: 480 };
  const scans = [0, 1, 2, 3, 4].flatMap((scan) => [
    block(34, northMark({ sic: 1, t: 4 * scan, period: 4, site })),
    block(34, northMark({ sic: 2, t: 7.5 * scan })),
    block(48, plot({ sic: 1, t: 4 * scan }), plot({ sic: 2, t: 7.5 * scan })),
    block(48, plot({ sic: 3, t: 10 * scan, number: 9, type: 1 })),
  ]);
  const { sensors, notes } = await bare(scans);
  assert.deepEqual(
    Object.entries(sensors).map(([name, { kind, period }]) => `${name} ${kind} ${period}`),
    ["1/1 polar 4", "1/2 polar 7.5", "1/3 polar 10"],
  );
  assertFields({ ...sensors["1/1"].position, alt: sensors["1/1"].altitude }, site, 2e-5);
  assert.ok(sensors["1/3"].clutterPerScan > sensors["1/2"].clutterPerScan, "a primary radar");
  assertMatches(notes, [/radar 1\/2 does not send its site/, /radar 1\/3 does not/]);
});

test("--site places the radars that do not place themselves", async () => {
  const options = readOptions({ site: ["10,20", "1/2=-31.5,-64,480"] });
  const mark = block(34, northMark({ sic: 1, t: 1, site: { lat: 45, lon: 0, alt: 9 } }));
  const all = block(48, ...[1, 2, 3].map((sic) => plot({ sic, t: 1 })));
  const { sensors } = await bare([all, mark, block(48, plot({ sic: 1, t: 2 }))], options);
  assert.deepEqual(
    Object.values(sensors).map(({ position, altitude }) => [position.lat, position.lon, altitude]),
    [
      [45, 0, 9],
      [-31.5, -64, 480],
      [10, 20, 0],
    ],
  );
  for (const site of ["91,0", "10", "10,,3", "10,5,20,5"]) {
    assert.throws(() => readOptions({ site: [site] }), isRefusal(/--site: expected LAT,LON/));
  }
});

test("time runs on past midnight", async () => {
  const blocks = [86399, 1].map((t) => block(48, plot({ t })));
  assert.deepEqual(
    (await bare(blocks)).reports.map(({ t }) => t),
    [86399, 86401],
  );
  const { reports } = await decode(
    pcap(
      blocks.map((each) => frame(each)),
      { second: DAY_START },
    ),
  );
  assert.deepEqual(
    reports.map(({ t }) => t - DAY_START),
    [-1, 1],
  );
});

test("what is no measurement is counted, and other categories are skipped", async () => {
  const coasting = make.systemTrack({ t: 1, number: 1, lat: 1, lon: 1, isCoasting: true });
  const [seen] = plots(1);
  const unseen = block(48, plot({ t: 1, type: 0 }));
  const other = block(65, [0x80, 1, 2]);
  const found = await bare([other, seen, seen, unseen, other, block(62, coasting)]);
  assert.deepEqual(times(found), [0]);
  assertMatches(found.problems, [/a copy/, /did not see the target/, /coasting/]);
  assertMatches(found.notes, [/skipping ASTERIX category 065/]);
});

test("a block with any one byte damaged costs no other", async () => {
  const blocks = plots(5);
  for (let at = 0; at < blocks[2].length; at++) {
    for (const flip of [0x01, 0x10, 0xff]) {
      const damaged = Buffer.from(blocks[2]);
      damaged[at] ^= flip;
      const found = await bare(blocks.with(2, damaged), { chunk: 50 });
      const others = times(found).filter((t) => [0, 1, 3, 4].includes(t));
      assert.deepEqual([...new Set(others)], [0, 1, 3, 4], `byte ${at} ^ ${flip}`);
      assert.ok(found.reports.length + found.problems.length + found.notes.length >= 5);
    }
  }
});

test("junk in which every step looks like a long block is got through", async () => {
  const junk = Buffer.alloc(1 << 18, "303fff800102", "hex");
  const blocks = plots(1500);
  const found = await bare([blocks[0], junk, ...blocks.slice(1)]);
  assert.deepEqual([times(found).at(0), times(found).at(-1)], [0, 1499]);
  assert.ok(found.problems.length > 0);
});

test("a stream may start and end within a block", async () => {
  const found = await decode(Buffer.concat(plots(5)).subarray(7, -7));
  assert.deepEqual([times(found), found.problems.length], [[1, 2, 3], 2]);
});

test("sources beyond the limit are refused", async () => {
  const all = Array.from({ length: MAX_SENSORS + 1 }, (_, sic) => block(48, plot({ sic, t: 1 })));
  const { reports, problems } = await bare(all);
  assert.equal(reports.length, MAX_SENSORS);
  assertMatches(problems, [new RegExp(`at most ${MAX_SENSORS} sources`)]);
});

test("captures of every link type give the same reports", async () => {
  const ipv6 = (body) =>
    Buffer.concat([Buffer.from("6000000000001140", "hex"), Buffer.alloc(32), body]);
  const prefixed = (hex) => (body) => Buffer.concat([Buffer.from(hex, "hex"), ipv4(body)]);
  const links = [
    [1, (body) => ethernet(ipv4(body), [0x8100, 5, 0x0800])],
    [1, (body) => ethernet(ipv6(body), [0x86dd])],
    [1, (body) => Buffer.concat([ethernet(ipv4(body)), Buffer.alloc(9)])],
    [0, prefixed("02000000")],
    [101, ipv4],
    [113, prefixed("0800".padStart(32, "0"))],
    [276, prefixed("0800".padEnd(40, "0"))],
  ];
  for (const [linkType, wrap] of links) {
    const found = await decode(
      pcap(
        plots(2).map((each) => wrap(udp(each))),
        { linkType },
      ),
    );
    assert.deepEqual([times(found), found.problems], [[0, 1], []], `link type ${linkType}`);
  }
});

test("Wireshark's own captures give the same reports", needs("editcap"), async () => {
  const capture = pcap(plots(3).map((each) => frame(each)));
  const wanted = (await decode(capture)).reports;
  for (const format of ["pcap", "nsecpcap", "pcapng"]) {
    const converted = file("converted");
    run("editcap", ["-F", format, file("made.pcap", capture), converted]);
    assert.deepEqual((await decode(readFileSync(converted), { chunk: 5 })).reports, wanted);
  }
});

test("trailers and other traffic are skipped", async () => {
  const trailed = plots(2).map((each) =>
    Buffer.concat([each, Buffer.from("40ffff0102030405", "hex")]),
  );
  const found = await decode(
    pcap([frame(Buffer.from("hello"), 53), ...trailed.map((t) => frame(t))]),
  );
  assert.deepEqual([times(found), found.problems], [[0, 1], []]);
  assertMatches(found.notes, [/packets that are not ASTERIX/, /8 bytes after/]);
});

test("IP fragments are joined, and the oldest given up when too many wait", async () => {
  const halves = plots(MAX_PENDING_DATAGRAMS + 1).map((each, id) => [
    ethernet(ipv4(udp(each).subarray(16), { id, offset: 16 })),
    ethernet(ipv4(udp(each).subarray(0, 16), { id, hasMore: true })),
  ]);
  const frames = [...halves.map(([last]) => last), ...halves.slice(1).map(([, first]) => first)];
  const { reports, problems } = await decode(pcap(frames));
  assert.equal(reports.length, MAX_PENDING_DATAGRAMS);
  assertMatches(problems, [/other fragments of a datagram never came/]);
});

test("a damaged packet header costs one packet", async () => {
  const frames = plots(4).map((each) => frame(each));
  for (const wrap of [pcap, make.pcapng]) {
    const start = wrap(frames.slice(0, 1)).length;
    const found = await decode(wrap(frames).fill(0xee, start, start + 16));
    assert.deepEqual(times(found), [0, 2, 3]);
    assertMatches(found.problems, [/^2: the capture is damaged/]);
  }
});
