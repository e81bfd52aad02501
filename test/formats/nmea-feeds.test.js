// What a boat's whole network holds: several clocks, several inputs, and things that are no target.
import assert from "node:assert/strict";
import { test } from "node:test";
import { readOptions } from "../../dist/cli/input-options.js";
import { ais, hhmmss, place, position, rmc, sentence, tagBlock } from "./support/nmea.js";
import { assertFields, assertMatches, decode, file, isRefusal, read } from "./support/reading.js";
import { T0, track, written } from "./support/tracks.js";

const KNOT = 1852 / 3600;
const HOME = { lat: 0, lon: 10 };
const TARGET = sentence("RATTM,07,2.0,10.0,R,,,T,,,N,,T,,,A");
const TLL = sentence(`RATLL,07,${place(HOME)},,,T,`);
const upTo = (count, step = 1) => Array.from({ length: count }, (_, n) => n * step);
const from = (talker, line) => sentence(talker + line.slice(3, -3));
const stamped = (s, line) => tagBlock(`c:${T0 + s}`) + line;
const log = (lines) => file("log", `${lines.join("\n")}\n`);
const times = ({ reports }) => reports.map(({ t }) => t - T0);
/** Northward at 18 knots. */
const at = (s, east = 0) => ({ lat: (18 * KNOT * s) / 110_574, lon: 10 + east / 111_319 });
const vdm = (s, east = 0, mmsi = 235000001) =>
  ais(position({ mmsi, ...at(s, east), knots: 18, second: s % 60 }))[0];

test("of two clocks that disagree the better is followed, whichever speaks first", async () => {
  const rivals = {
    "a week rollover": (t) => rmc(t - 1024 * 7 * 86400, HOME),
    "a plotter in local time": (t) => from("II", rmc(t + 7200, HOME)),
    "ZDA in local time": (t) => sentence(`GPZDA,${hhmmss(t - 3600)},14,03,2024,,`),
  };
  for (const [name, rival] of Object.entries(rivals)) {
    for (const order of ["slice", "reverse"]) {
      const pair = (s) => [rmc(T0 + s, HOME), rival(T0 + s)][order]();
      const found = await decode(upTo(600).flatMap((s) => pair(s).flatMap((line) => [line, TLL])));
      const wrong = times(found).filter((t, n) => Math.abs(t - (n >> 1)) > 1);
      assert.deepEqual([found.reports.length, wrong], [1200, []], `${name}, ${order}`);
      assertMatches(found.notes, [/clocks of GPRMC and \w+ disagree/]);
    }
  }
});

test("an overruled clock keeps time once the better one stops, and a gap is a gap", async () => {
  const both = (s) => [...(s < 5 ? [rmc(T0 + s, HOME)] : []), from("II", rmc(T0 + s + 7200, HOME))];
  assert.deepEqual(times(await decode([...upTo(60).flatMap(both), TLL])), [59]);
  const gap = await decode([rmc(T0, HOME), TLL, from("GN", rmc(T0 + 900, HOME)), TLL]);
  assert.deepEqual([times(gap), gap.notes], [[0, 900], []]);
});

test("a receiver with no fix shows only how much time passes", async () => {
  const cold = (s) => [
    sentence(`GPRMC,${hhmmss(s)},V,,,,,,,010100,,,N`),
    sentence(`GPGGA,${hhmmss(s)},,,,,0,00,,,M,,M,,`),
    sentence(`GPZDA,${hhmmss(s)},01,01,2000,,`),
    TLL,
  ];
  const lines = [...upTo(3).flatMap(cold), rmc(T0, HOME), TLL, ...upTo(3).flatMap(cold)];
  assert.deepEqual(times(await decode(lines)), [-2, -1, 0, 0, 0, 1, 2]);
});

test("a late copy of an AIS message is rejected: in a log, with no clock, live and across files", async () => {
  const seconds = upTo(15, 6);
  const prompt = seconds.map((s) => stamped(s, vdm(s)));
  const bare = [...seconds.map((s) => vdm(s)), vdm(60)];
  for (const found of [
    await decode([...prompt, stamped(85, vdm(6))]),
    await decode(bare),
    await decode([vdm(0), vdm(6), vdm(0)], { live: true }),
    await read([log(prompt), log([stamped(85, vdm(60))])]),
  ]) {
    assertMatches(found.problems, [/late copy/]);
  }
});

test("a message that is heard only late has the time of its fix", async () => {
  const lines = [
    stamped(90, vdm(90)),
    stamped(95, vdm(70)),
    stamped(96, vdm(10)),
    stamped(99, vdm(99)),
  ];
  assert.deepEqual(times(await decode(lines)), [90, 70, 10, 99]);
});

test("a logger whose clock is off makes no message late", async () => {
  const lines = upTo(4, 10).map((s) => stamped(s + 25, vdm(s)));
  assert.deepEqual(times(await decode(lines)), [25, 35, 45, 55]);
});

test("empty slots are no targets", async () => {
  const slots = [
    "TTM,02,0.00,0.0,T,0.0,0.0,T,,,N,,Q",
    "TTM,,,,,,,,,,,,",
    "TLL,03,0000.0,N,00000.0,E,,,T,",
  ];
  const found = await decode([rmc(T0, HOME), ...slots.map((slot) => sentence(`RA${slot}`))]);
  assert.deepEqual([found.reports, found.problems], [[], []]);
  assertMatches(found.notes, [/empty slots/, /it holds 1 of RMC, 2 of TTM/]);
});

test("own ship is known among the vessels heard, and one that comes alongside is not it", async () => {
  const identityWith = async (eastAt, flags = {}) => {
    const options = readOptions(flags);
    await decode(
      upTo(9, 5).flatMap((s) => [rmc(T0 + s, at(s), 18), vdm(s, eastAt(s))]),
      options,
    );
    return options.ownShip.identity;
  };
  assert.equal(await identityWith(() => 4), "235000001");
  assert.equal(await identityWith((s) => Math.max(4, 100 - 5 * s)), undefined);
  assert.equal(await identityWith((s) => Math.max(4, 5 * s - 50)), undefined);
  assert.equal(await identityWith(() => 4, { ownMmsi: "235000009" }), "235000009");
  assert.throws(() => readOptions({ ownMmsi: "WREN" }), isRefusal(/--own-mmsi: expected nine/));
});

test("the run's own output is skipped when it comes back, and a radar's is not", async () => {
  const options = { ...readOptions({ site: ["50.4,-1.2"] }), live: true };
  const bytes = await written("a.nmea", [[track()]], { ownShip: options.ownShip });
  const sent = String(bytes).trim().split("\r\n");
  const found = await decode([...sent, ...sent.map((line) => from("II", line)), TLL], options);
  assert.deepEqual([sent.length, found.reports.map(({ trackId }) => trackId)], [2, ["7"]]);
  assertMatches(found.notes, [/own TTM and TLL come back/]);
});

test("heading and variation count from whichever input they come", async () => {
  const gps = sentence(`GPRMC,100000,A,${place(HOME)},0,0,140324,15.0,E`);
  for (const [withRadar, apart, azimuth] of [
    ["HCHDG,80.0,,,,", "SDDPT,9,0", 105],
    ["SDDPT,9,0", "VWVHW,,T,80.0,M,5.0,N,,K", 105],
    ["HCHDM,80.0,M", "HEHDT,100.0,T", 110],
    ["RAOSD,90.0,A,90.0,P,0.0,P,,,N", "SDDPT,9,0", 100],
    ["RAOSD,90.0,V,90.0,P,0.0,P,,,N", "HCHDM,80.0,M", 105],
  ]) {
    const radar = log([stamped(0, sentence(withRadar)), stamped(0, TARGET)]);
    const paths = [radar, log([stamped(0, sentence(apart))]), log([gps])];
    assertFields((await read(paths, readOptions({}))).reports[0], { azimuth });
  }
});

test("velocity comes in VTG or OSD, and only that over the ground is taken", async () => {
  const gga = sentence(`GPGGA,100000,${place(HOME)},1,08,1.0,5,M,,M,,`);
  for (const bodies of [
    ["GPVTG,40.0,T,,M,10.0,N,,K,A", "VWVHW,50.0,T,,M,7.0,N,,K", "GPVTG,0.0,T,,M,0.0,N,,K,N"],
    ["GPVTG,40.0,,10.0,"],
    ["RAOSD,50.0,A,40.0,P,18.52,P,,,K"],
  ]) {
    const options = readOptions({});
    await read(
      [gga, ...bodies.map((body) => sentence(body))].map((line) => log([stamped(0, line)])),
      options,
    );
    assertFields(options.ownShip.fixForOutput(T0), { speed: 10 * KNOT, course: 40 });
  }
});
