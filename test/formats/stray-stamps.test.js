import assert from "node:assert/strict";
import { test } from "node:test";
import { ais, hhmmss, place, position, rmc, sentence, tagBlock } from "./support/nmea.js";
import { decode } from "./support/reading.js";
import { T0 } from "./support/tracks.js";

const HOME = { lat: 50, lon: 1 };
const upTo = (count, step = 1) => Array.from({ length: count }, (_, n) => n * step);
const iso = (t) => new Date(1000 * t).toISOString();
const vdm = (s) => ais(position({ mmsi: 235000000 + s, ...HOME, second: s % 60 }))[0];
const tll = (s) => sentence(`RATLL,07,${place(HOME)},,${hhmmss(T0 + s)},T,`);
const straysIn = ({ notes }) => notes.filter((note) => /another clock/.test(note));
const timesIn = ({ reports }) => reports.map(({ t }) => t - T0);

/** Each gives the lines of a sentence with a stamp. */
const FORMS = {
  "tag block": (t, line) => [tagBlock(`c:${t}`) + line],
  before: (t, line) => [`${iso(t)} ${line}`],
  after: (t, line) => [`${line},d-100,S9999,rTEST,${t}`],
  PGHP: (t, line) => [sentence(`PGHP,1,${iso(t).match(/\d+/g).join()},219,,2190047,1,4A`), line],
};

/** Each gives the lines of a second, with `stamp` round its target if that is stray. */
const LOGS = {
  "a GPS": (s, stamp = (line) => [line]) => [rmc(T0 + s, HOME), ...stamp(vdm(s))],
  "a radar": (s, stamp = (line) => [line]) => stamp(tll(s)),
  "AIS's seconds": (s, stamp = (line) => [line]) => stamp(vdm(s)),
  stamps: (s, stamp = (line) => FORMS["tag block"](T0 + s, line)) => stamp(vdm(s)),
};

for (const [clock, linesAt] of Object.entries(LOGS)) {
  test(`a few stamps from another clock do not take over from ${clock}`, async () => {
    const wanted = timesIn(await decode(upTo(90).flatMap((s) => linesAt(s))));
    for (const [name, form] of Object.entries(FORMS)) {
      for (const strays of [[0], [0, 1, 2], [5, 40, 70], [41, 42, 43], [87, 88, 89]]) {
        for (const offset of [-8e7, 7200]) {
          const stampAt = (s) => (line) => form(T0 + s + offset, line);
          const found = await decode(
            upTo(90).flatMap((s) => linesAt(s, strays.includes(s) ? stampAt(s) : undefined)),
          );
          const scene = `${name}, at ${strays}, ${offset} s off`;
          // Among stamps, one that lacks its own has its neighbour's.
          const slack = (s) => (clock === "stamps" && strays.includes(s) ? 3 : 0);
          const wrong = timesIn(found).filter((t, s) => Math.abs(t - wanted[s]) > slack(s));
          assert.deepEqual([found.reports.length, wrong], [90, []], scene);
          assert.match(
            straysIn(found).join(),
            RegExp(`ignored ${strays.length} .*line \\d`),
            scene,
          );
        }
      }
    }
  });
}

test("a few fixes from another clock do not move the GPS's time", async () => {
  const gga = (t) => sentence(`GPGGA,${hhmmss(t)},${place(HOME)},1,08,1.0,5,M,,M,,`);
  for (const [fixAt, start] of [
    [(t) => rmc(t, HOME), T0],
    [gga, T0 % 86400],
  ]) {
    for (const strays of [[0, 1, 2], [5, 40, 70], [41, 42, 43], [89]]) {
      const fix = (s) => fixAt(T0 + s + (strays.includes(s) ? 8e7 : 0));
      const found = await decode(upTo(90).flatMap((s) => [fix(s), vdm(s)]));
      const wrong = found.reports.filter(({ t }, s) => Math.abs(t - start - s) > 3);
      assert.deepEqual([found.reports.length, wrong], [90, []], `at ${strays}`);
      assert.match(found.notes.join(), RegExp(`ignored ${strays.length} timestamp`));
    }
  }
});

test("a long log keeps its GPS's time after stray stamps in its middle", async () => {
  const stray = (line) => FORMS.after(T0 - 8e7, line);
  const lines = upTo(4000).flatMap((s) => LOGS["a GPS"](s, s % 1500 === 1200 ? stray : undefined));
  const found = await decode(lines);
  assert.deepEqual(timesIn(found), upTo(4000));
  assert.match(straysIn(found)[0], /ignored 2 timestamps .* line 2402$/);
});

test("stamps that are sparse, pause, start again or are unsorted are believed", async () => {
  const resumed = (offset) => [...upTo(30), ...upTo(30).map((s) => s + offset)];
  const unsorted = upTo(60).map((n) => ((n * 37) % 60) * 100);
  for (const seconds of [upTo(60, 180), upTo(60, 7200), resumed(9e4), resumed(-9e4), unsorted]) {
    const found = await decode(
      seconds.flatMap((s, n) => FORMS.after(T0 + s, ais(position({ mmsi: n + 1, ...HOME }))[0])),
    );
    assert.deepEqual([timesIn(found), found.notes], [seconds, []]);
  }
});

test("where only AIS is stamped, a GPS that disagrees shows how much time passes", async () => {
  const untimed = sentence(`RATLL,07,${place(HOME)},,,T,`);
  const found = await decode(
    upTo(900).flatMap((s) => [
      ...(s % 30 === 0 ? FORMS.after(T0 + s, vdm(s)) : []),
      rmc(T0 + s + 3600, HOME),
      untimed,
    ]),
  );
  const radar = found.reports.filter(({ sensor }) => sensor === "radar");
  assert.deepEqual(timesIn({ reports: radar }), upTo(900));
});
