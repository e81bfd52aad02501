// Craft that announce themselves, tracked with their identities hidden.
import { bestPairs } from "../dist/lab/score/matching.js";
import { groupBy } from "../dist/util/group-by.js";
import { sum } from "../dist/util/statistics.js";
import { readRows, temporary, track, writeRows } from "./replays.js";

/** @typedef {import("./replays.js").Row} Row */

/** Each craft is matched with one track. `origin` is the answer, which the tracker does not see. @type {(rows: Row[]) => Promise<{ right: number }>} */
export async function scoreAnonymous(rows) {
  const reports = writeRows(
    "reports.csv",
    rows.map(({ origin, identity, ...report }) => report),
  );
  await track([reports], { links: temporary("links.csv") });
  const links = readRows(temporary("links.csv"))
    .map(({ report, track }) => ({ target: rows[report - 1].origin, track }))
    .filter(({ target }) => target !== "");
  const groups = groupBy(links, ({ target, track }) => `${target} ${track}`).values();
  const pairs = [...groups].map((same) => ({ ...same[0], count: same.length }));
  const right = sum(bestPairs(pairs, ({ count }) => -count, 0).map(({ count }) => count));
  return { right: right / rows.filter(({ origin }) => origin !== "").length };
}

/** The export repeats old positions, which are left out. @type {(path: string) => Row[]} */
export const readOpenSky = (path) =>
  readRows(path)
    .filter(({ time, lastposupdate }) => time - lastposupdate >= 0 && time - lastposupdate < 10)
    .map(({ icao24, lastposupdate, time, lat, lon, baroaltitude }) => ({
      origin: icao24,
      t: lastposupdate,
      arrival: time,
      lat,
      lon,
      alt: baroaltitude,
    }));

/** @type {(path: string) => Row[]} */
export const readSolent = (path) =>
  readRows(path).map((row) => ({
    origin: row.MMSI,
    t: row.Time,
    lat: row.Latitude_degrees,
    lon: row.Longitude_degrees,
  }));
