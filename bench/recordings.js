// Accuracy with no profile on real recordings, from the folder that DECITRACK_RECORDINGS names.
import { readFileSync } from "node:fs";
import { bestPairs } from "../dist/lab/score/matching.js";
import { toMarkdown } from "../dist/lab/study-markdown.js";
import { RADIANS } from "../dist/model/geodesy.js";
import { groupBy } from "../dist/model/group-by.js";
import { sum } from "../dist/model/statistics.js";
import { scoreBoxes, scoreLidar } from "./recordings-detectors.js";
import { decitrack, readRows, recording, temporary, writeRows } from "./recordings-support.js";

/** @typedef {import("./recordings-support.js").Row} Row */

/** Each craft is matched with one track. `origin` is the answer, which the tracker does not see. @type {(rows: Row[]) => number} */
function shareOnRightTrack(rows) {
  const reports = writeRows(
    "reports.csv",
    rows.map(({ origin, identity, ...report }) => report),
  );
  decitrack("track", reports, "--out", temporary("tracks.csv"), "--links", temporary("links.csv"));
  const links = readRows(temporary("links.csv"))
    .map(({ report, track }) => ({ target: rows[report - 1].origin, track }))
    .filter(({ target }) => target !== "");
  const groups = groupBy(links, ({ target, track }) => `${target} ${track}`).values();
  const pairs = [...groups].map((same) => ({ ...same[0], count: same.length }));
  const right = sum(bestPairs(pairs, ({ count }) => -count, 0).map(({ count }) => count));
  return right / rows.filter(({ origin }) => origin !== "").length;
}

/** The export repeats old positions, which are left out. @type {() => Row[]} */
const england = () =>
  readRows(recording("opensky", "OpenSky_Plane_States.csv"))
    .filter(({ time, lastposupdate }) => time - lastposupdate >= 0 && time - lastposupdate < 10)
    .map(({ icao24, lastposupdate, time, lat, lon, baroaltitude }) => ({
      origin: icao24,
      t: lastposupdate,
      arrival: time,
      lat,
      lon,
      alt: baroaltitude,
    }));

/** @type {() => Row[]} */
const solent = () =>
  readRows(recording("solent", "SolentAIS_20160112_130211.csv")).map((row) => ({
    origin: row.MMSI,
    t: row.Time,
    lat: row.Latitude_degrees,
    lon: row.Longitude_degrees,
  }));

/** A lidar and a radar give points from own ship, and two cameras give bearings. @type {(scenario: number) => number} */
function ferryIdf1(scenario) {
  const [scans, truths] = ["detections", "groundTruth"].map((part) =>
    JSON.parse(readFileSync(recording("autoferry", `scenario${scenario}_${part}.json`), "utf8")),
  );
  const start = Math.floor(scans[0].time);
  let arrival = 0;
  const reports = scans.flatMap(
    ({ time, sensorID, ownshipPosition: [north, east], measurement }) => {
      const t = time - start;
      arrival = Math.max(arrival, t);
      const head = {
        t: t.toFixed(3),
        arrival: arrival.toFixed(3),
        sensor: ["lidar", "radar", "ir", "eo"][sensorID - 1],
      };
      const values = [measurement].flat(2);
      const points = values.length / 2;
      const seen =
        sensorID <= 2
          ? values.slice(points).map((x, k) => ({ x: east + x, y: north + values[k] }))
          : values.map((angle) => ({ azimuth: angle / RADIANS, sensorX: east, sensorY: north }));
      return seen.length === 0 ? [head] : seen.map((fields) => ({ ...head, ...fields }));
    },
  );
  const truth = [...groupBy(truths.flat(), ({ targetID }) => targetID)].flatMap(([id, fixes]) =>
    Array.from({ length: Math.floor(arrival) - 1 }, (_, second) => {
      const t = second + 1;
      const off = (fix) => Math.abs(fix.time - start - t);
      const [y, x] = fixes.reduce((best, fix) => (off(fix) < off(best) ? fix : best)).position;
      return { t, id, x, y };
    }),
  );
  const tracks = temporary("tracks.csv");
  decitrack("track", writeRows("reports.csv", reports), "--out", tracks);
  const options = ["--cutoff", "20", "--after", "5"];
  return JSON.parse(decitrack("score", writeRows("truth.csv", truth), tracks, ...options)).idf1;
}

/** @type {(name: string) => Row[]} */
const converted = (name) => readRows(recording("anonymous", `${name}.csv.gz`));

const tables = [
  {
    title: "Identities hidden",
    columns: [{ title: "Recording" }, { title: "Share of reports on the right track", digits: 3 }],
    rows: [
      ["Airliners over Switzerland", converted("switzerland")],
      ["A secondary radar's plots", converted("radar")],
      ["Aircraft over England and Wales", england()],
      ["Barcelona airport's two sensors", converted("barcelona")],
      ["Vessels in the Solent", solent()],
    ].map(([name, rows]) => [name, shareOnRightTrack(rows)]),
  },
  {
    title: "A ferry's radar, lidar and two cameras",
    columns: [
      { title: "Autoferry scenario", digits: 0 },
      { title: "IDF1", digits: 2 },
    ],
    rows: [2, 16].map((scenario) => [scenario, ferryIdf1(scenario)]),
  },
  {
    title: "Detectors",
    columns: [
      { title: "Recording" },
      { title: "MOTA (%)", digits: 1 },
      { title: "IDF1 (%)", digits: 1 },
    ],
    rows: [
      ["MOT17, people in images", ...scoreBoxes()],
      ["KITTI, cars by lidar", ...scoreLidar("car", 2)],
      ["KITTI, pedestrians by lidar", ...scoreLidar("pedestrian", 1)],
    ],
  },
];
const description = "No sensor's period, noise or motion is stated.";
console.log(toMarkdown({ title: "Real recordings", description, tables, charts: [] }));
