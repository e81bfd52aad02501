import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { readOptions } from "../../dist/cli/input-options.js";
import { MAX_PENDING_MESSAGES } from "../../dist/formats/nmea/ais-fragments.js";
import { OwnShip } from "../../dist/formats/own-ship.js";
import * as nmea from "./support/nmea.js";
import { assertFields, assertMatches, decode, file, read } from "./support/reading.js";
import { gpsdPositions, needs } from "./support/tools.js";
import { T0 } from "./support/tracks.js";

const { ais, position, rmc, sentence, tagBlock, voyage } = nmea;
const KNOT = 1852 / 3600;
const HOME = { lat: -33.85, lon: -70.25 };
const SHIP = { mmsi: 235070762, lat: 50.5, lon: -1.25, knots: 10, course: 90 };
const [FIX] = ais(position(SHIP));
const CLOCK = rmc(T0, HOME);
const ttm = (rest) => sentence(`RATTM,07,${rest}`);

test("positions of every type are decoded as gpsd decodes them", needs("gpsdecode"), async () => {
  const whole = (min, max) => fc.integer({ min, max });
  const vessel = fc.record({
    type: fc.constantFrom(1, 2, 3, 9, 18, 19, 27),
    mmsi: whole(1, 999_999_999),
    lat: whole(-9e7, 9e7).map((n) => n / 1e6),
    lon: whole(-18e7, 18e7).map((n) => n / 1e6),
    knots: fc.oneof(whole(0, 63), fc.constant(102.3)),
    course: whole(0, 3600).map((n) => n / 10),
  });
  const lines = fc.sample(vessel, { seed: 1, numRuns: 500 }).flatMap((each) => ais(position(each)));
  const wanted = gpsdPositions(`${lines.join("\r\n")}\r\n`);
  const { reports } = await decode([CLOCK, ...lines]);
  assert.deepEqual([reports.length, wanted.length], [500, 500]);
  for (const [index, report] of reports.entries()) assertFields(report, wanted[index]);
});

test("static data of both classes names and classifies later positions", async () => {
  const a = { ...SHIP, name: "RED FALCON", shipType: 60 };
  const b = { ...SHIP, type: 18, mmsi: 2, name: "WREN", shipType: 36 };
  const c = { ...SHIP, type: 19, mmsi: 3, name: "TUG 4", shipType: 52 };
  const messages = [voyage(a), nmea.classBName(b), nmea.classBType(b), ...[a, b, c].map(position)];
  const { reports, problems } = await decode([CLOCK, ...messages.flatMap((each) => ais(each))]);
  assert.deepEqual(problems, []);
  assertFields(reports[0], { t: T0, identity: "235070762", lat: 50.5, speed: 10 * KNOT });
  assert.deepEqual(
    reports.map((report) => `${report.name}: ${report.class}`),
    ["RED FALCON: passenger", "WREN: sailing", "TUG 4: tug"],
  );
});

test("what is not available is left out", async () => {
  const vessels = [
    { ...SHIP, knots: 102.3, course: 360, status: 15 },
    { ...SHIP, lat: 91, lon: 181 },
  ];
  const { reports, problems } = await decode([CLOCK, ...vessels.flatMap((v) => ais(position(v)))]);
  const particulars = { callSign: undefined, destination: undefined, status: undefined };
  assert.deepEqual(reports, [
    {
      t: T0,
      sensor: "ais",
      identity: "235070762",
      interval: 180,
      lat: 50.5,
      lon: -1.25,
      particulars,
    },
  ]);
  assertMatches(problems, [/^3: AIS: the position is not available/]);
});

test("parts of messages may be interleaved, and lost ones are counted", async () => {
  const [a, b, c, d] = ["A", "B", "C", "D"].map((name, index) =>
    ais(voyage({ mmsi: index + 1, name }), { sequence: index }),
  );
  const fixes = [1, 2].flatMap((mmsi) => ais(position({ ...SHIP, mmsi })));
  const { reports, problems } = await decode([CLOCK, a[0], b[0], a[1], b[1], c[1], d[0], ...fixes]);
  assert.equal(reports.map(({ name }) => name).join(), "A,B");
  assertMatches(problems, [/^6: .*without the part before/, /^7: .*never came/]);
});

test("the oldest message is given up when too many wait for their parts", async () => {
  const parts = Array.from({ length: MAX_PENDING_MESSAGES + 1 }, (_, sequence) =>
    ais(voyage({ mmsi: 1, name: "A" }), { sequence }),
  );
  const { problems } = await decode([
    CLOCK,
    ...[0, 1].flatMap((n) => parts.map((each) => each[n])),
  ]);
  assertMatches(problems, [/^2: .*never came/, /without the part before/]);
});

test("the time comes from wherever the log has it", async () => {
  const logs = {
    "a tag block": [tagBlock(`s:north,c:${T0}`) + FIX],
    "a tag block in milliseconds": [tagBlock(`c:${T0}000`) + FIX],
    $PGHP: [sentence("PGHP,1,2024,3,14,10,0,0,0,219,,2190047,1,4A"), FIX],
    "a stamp before": [`2024-03-14T10:00:00Z ${FIX}`],
    "a stamp after": [`${FIX},rnorth,${T0}`],
    "a later RMC": [FIX, CLOCK],
    "ZDA with a short year": [sentence("GPZDA,100000,14,03,24,,"), FIX],
    "an RMC with no date": [rmc(T0 - 9, HOME), sentence("IIRMC,100000,V,,,,,,,,,"), FIX],
    "GGA past midnight": [rmc(T0 - 36001, HOME), ...["000001", "100000"].map(gga), FIX],
    "the second of the fix": [rmc(T0 + 2, HOME), ...ais(position({ ...SHIP, second: 0 }))],
  };
  for (const [source, lines] of Object.entries(logs)) {
    assert.equal((await decode(lines)).reports[0].t, T0, source);
  }
});

function gga(time) {
  return sentence(`GPGGA,${time},${nmea.place(HOME)},1,08,1.0,5,M,,M,,`);
}

test("a log with no clock is timed by the seconds in its positions", async () => {
  const lines = [50, 0, 10, 20].flatMap((second) => ais(position({ ...SHIP, second })));
  const { reports, notes } = await decode(lines);
  assert.deepEqual(
    reports.map(({ t }) => t),
    [50, 60, 70, 80],
  );
  assertMatches(notes, [/the log has no clock/]);
});

test("receivers' habits are ordinary input", async () => {
  const { text } = nmea.payload(position(SHIP));
  const odd = [`AIVDM,1,1,4,,${text},0,0`, `BSVDM,1,1,,B,${text},0`].map((s) => sentence(s, "!"));
  const other = sentence("SDDPT,0.-6,,");
  const { reports, problems } = await decode([CLOCK, ...odd, other, "", FIX + FIX]);
  assert.deepEqual([reports.length, problems], [4, []]);
});

test("damage is counted, and costs no other sentence", async () => {
  const short = sentence(`AIVDM,1,1,,A,${FIX.slice(14, 24)},0`, "!");
  const damaged = [FIX.replace(",A,", ",B,"), FIX.slice(0, 30), "noise", short, "$".repeat(5000)];
  const { reports, problems } = await decode([CLOCK, FIX, ...damaged, FIX]);
  assert.equal(reports.length, 2);
  assertMatches(problems, [/checksum/, /no checksum/, /"noise"/, /cut short/, /than 4096 bytes/]);
});

test("TTM is a range and a true bearing from own ship", async () => {
  const { reports, sensors } = await decode([
    CLOCK,
    ttm("2.0,45.0,T,10.0,270.0,T,,,N,,T,,,A"),
    sentence("HCHDG,100.0,1.0,W,3.0,E"),
    ttm("2.0,300.0,R,36.0,270.0,T,,,K,,T,,,A"),
    sentence("HEHDT,110.0,T"),
    sentence("HCHDG,100.0,1.0,W,3.0,E"),
    ttm("2.0,10.0,R,10.0,270.0,R,,,S,,T,,,A"),
  ]);
  const site = { sensor: "radar", trackId: "7", sensorLat: HOME.lat, sensorLon: HOME.lon };
  assertFields(reports[0], { ...site, range: 3704, azimuth: 45, speed: 10 * KNOT, course: 270 });
  assertFields(reports[1], { range: 2000, azimuth: 42, speed: 10 });
  assertFields(reports[2], { range: 3218.688, azimuth: 120, speed: undefined });
  assert.equal(sensors.radar.kind, "track");
});

test("own ship is carried forward from its last fix", async () => {
  const target = ttm(`1.0,0.0,T,,,T,,,N,,T,,${nmea.hhmmss(T0 + 2)},A`);
  const [report] = (await decode([rmc(T0, { lat: 0, lon: 0 }, 20, 0), target])).reports;
  assertFields(report, { t: T0 + 2, sensorLat: (40 * KNOT) / 110_574, sensorLon: 0 }, 1e-8);
});

test("a relative course is read as the radar's own closest approach bears out", async () => {
  // Own ship goes east at 10 knots, and the target, 2 miles to the south-east, north at 10 knots.
  const own = [rmc(T0, HOME, 10, 90), sentence("HEHDT,90.0,T")];
  const targets = ["315.0,R,0.0,8.5", "225.0,R,0.0,8.5", "100.0,R,0.0,8.5", "315.0,R,,"].map(
    (motion) => ttm(`2.0,135.0,T,14.142,${motion},N,,T,,,A`),
  );
  const { reports } = await decode([...own, ...targets]);
  for (const { speed, course } of reports.slice(0, 2)) {
    assertFields(
      { speed, north: Math.cos((course * Math.PI) / 180) },
      { speed: 10 * KNOT, north: 1 },
      1e-3,
    );
  }
  for (const report of reports.slice(2)) assertFields(report, { speed: undefined });
});

test("a target that comes as TLL and as TTM is one measurement", async () => {
  const tll = sentence(`RATLL,07,${nmea.place(SHIP)},,,T,`);
  const pair = [tll, ttm("2.0,45.0,T,,,T,,,N,,T,,,A")];
  const { reports } = await decode([CLOCK, ...pair, rmc(T0 + 2, HOME), ...pair]);
  assert.equal(reports.length, 2);
  assertFields(reports[0], { t: T0, trackId: "7", lat: 50.5, lon: -1.25 });
  assertFields(reports[1], { t: T0 + 2, range: 3704 });
});

test("a target that cannot be placed says what is missing", async () => {
  const { problems } = await decode([
    tagBlock(`c:${T0}`) + FIX,
    ...["T,,,T,,,N,,T", "R,,,T,,,N,,T", "T,,,T,,,N,,L"].map((rest) => ttm(`2.0,45.0,${rest},,,A`)),
  ]);
  assertMatches(problems, [/own ship's position/, /own ship's heading/, /lost the target/]);
});

test("a radar ashore stands at --site", async () => {
  const lines = [tagBlock(`c:${T0}`) + FIX, ttm("2.0,45.0,T,,,T,,,N,,T,,,A")];
  const { reports } = await decode(lines, readOptions({ site: ["50.4,-1.2"] }));
  assertFields(reports[1], { range: 3704, sensorLat: 50.4, sensorLon: -1.2 });
});

test("own ship may be in another file than the radar, in either order", async () => {
  const radar = file("radar", tagBlock(`c:${T0}`) + ttm("2.0,45.0,R,,,T,,,N,,T,,,A"));
  const bridge = file("bridge", `${CLOCK}\n${sentence("HEHDT,110.0,T")}\n`);
  for (const paths of [
    [radar, bridge],
    [bridge, radar],
  ]) {
    const { reports, sensors } = await read(paths, { ownShip: new OwnShip() });
    assertFields(reports[0], { azimuth: 155, sensorLat: HOME.lat });
    assert.equal(sensors.radar?.kind, "track");
  }
});
