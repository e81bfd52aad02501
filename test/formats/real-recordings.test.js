// Recordings that cannot be shipped, from the folder that DECITRACK_RECORDINGS names.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import geographiclib from "geographiclib-geodesic";
import { sentence } from "./support/nmea.js";
import { assertFields, decode, read } from "./support/reading.js";
import { gpsdPositions, needs, reportOfTshark, tsharkRecords } from "./support/tools.js";

const FOLDER = process.env.DECITRACK_RECORDINGS;
const { WGS84 } = geographiclib.Geodesic;

function withRecording(name, claim, tools, check) {
  const path = join(FOLDER ?? "", name);
  const isThere = FOLDER !== undefined && existsSync(path);
  const options = isThere ? needs(...tools) : { skip: "not in DECITRACK_RECORDINGS" };
  test(`${name}: ${claim}`, options, () => check(path));
}

/** Rows, used or not, and the time of the first report. */
const CONTENTS = [
  ["opensky/OpenSky_Plane_States.csv", 6052, "2021-07-12T13:5"],
  ["solent/SolentAIS_20160112_130211.csv", 18623, "2016-01-12T13:02:11"],
  ["nmea/stream_example.txt", 2989, "2010-06-11T11:4[56]"],
  ["nmea/exact-earth-with-tag-block.txt", 178, "2012-04-13"],
  ["nmea/gofree-merrimac.log", 1322, "2014-04-16T19:57"],
  ["sbs/beast_decoded_sbs.txt", 1458, "2018-04-03T19:02"],
  ["sbs/msgs.txt", 74, "1970-01-01"],
  ["asterix/cba_010626.pcap", 3803, "2026-06-01"],
  ["asterix/260429.pcap", 3541, "2026-04-29T16:5"],
  ["asterix/Jahorina.raw", 2099, "1970-01-01"],
  ["asterix/cat_034_048.pcap", 128, "2016-05-05"],
  ["asterix/cat062cat065.raw", 2, "1970-01-01"],
  ["asterix/lebl_mlat.ast", 8438, "1970-01-01T08"],
  ["asterix/cat21_re.ast", 2, "1970-01-01"],
];

for (const [name, rows, start] of CONTENTS) {
  withRecording(name, "every row is accounted for, in order", [], async (path) => {
    const { reports, problems, noTarget } = await read([path]);
    const times = reports.map(({ arrival, t }) => arrival ?? t);
    assert.equal(reports.length + problems.length + noTarget, rows);
    assert.ok(times.every((t, index) => index === 0 || t >= times[index - 1]));
    assert.match(new Date(1000 * reports[0].t).toISOString(), new RegExp(`^${start}`));
  });
}

for (const name of ["Hakefjord.log", "stream_example.txt", "exact-earth-with-tag-block.txt"]) {
  withRecording(`nmea/${name}`, "positions are gpsd's", ["gpsdecode"], async (path) => {
    const text = readFileSync(path, "latin1");
    const key = ({ identity, lat, lon }) => `${identity} ${lat} ${lon}`;
    const { reports, problems } = await decode(text);
    const ours = reports.filter(({ sensor }) => sensor === "ais");
    const wanted = gpsdPositions(
      `${text
        .match(/!..VD[MO].*?\*../g)
        .map(asAivdm)
        .join("\r\n")}\r\n`,
    );
    const copies = problems.filter((problem) => problem.includes("late copy"));
    assert.equal(ours.length + copies.length, wanted.length);
    // gpsd gives every copy of a message, so each place is compared where it first comes.
    const [found, first] = [ours, wanted].map((all) => {
      const seen = new Set();
      return all.filter((each) => !seen.has(key(each)) && seen.add(key(each)));
    });
    assert.deepEqual(found.map(key), first.map(key));
    for (const [index, report] of found.entries()) assertFields(report, first[index]);
  });
}

/** gpsd knows only some talkers, and no extra field. */
const asAivdm = (line) => sentence(`AI${line.slice(3, -3).split(",", 7).join()}`, "!");

for (const [name, port] of [
  ["cba_010626", 6611],
  ["260429", 4001],
  ["fds260429", 50032],
]) {
  withRecording(`asterix/${name}.pcap`, "targets are Wireshark's", ["tshark"], async (path) => {
    const records = tsharkRecords(path, port, 200).filter(
      (record) =>
        ("048_040_RHO" in record && record["048_020_RAB"] === "0") || record["062_080_CST"] === "0",
    );
    const { reports } = await decode(readFileSync(path).subarray(0, 400_000));
    assert.ok(records.length > 10);
    for (const [index, record] of records.entries()) {
      assertFields({ ...reports[index], t: reports[index].t % 86400 }, reportOfTshark(record));
    }
  });
}

withRecording("nmea/RadarLogs.txt", "TTM and TLL put a target in one place", [], async (path) => {
  const lines = readFileSync(path, "latin1").split(/\r?\n/);
  const without = async (type) =>
    (await decode(lines.filter((line) => /RMC|TTM|TLL/.test(line) && !line.includes(type))))
      .reports;
  const [sighted, placed] = [await without("TLL"), await without("TTM")];
  assert.deepEqual([sighted.length, placed.length], [1449, 1449]);
  const misses = sighted.map(({ sensorLat, sensorLon, azimuth, range }, index) => {
    const { lat2, lon2 } = WGS84.Direct(sensorLat, sensorLon, azimuth, range);
    return WGS84.Inverse(lat2, lon2, placed[index].lat, placed[index].lon).s12;
  });
  // TTM gives a range to a hundredth of a mile.
  assert.ok(misses.sort((a, b) => a - b)[Math.floor(0.95 * misses.length)] < 18.52);
});
