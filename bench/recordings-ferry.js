// The Autoferry trials, in which two boats record their own positions.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { RADIANS } from "../dist/model/geodesy.js";
import { groupBy } from "../dist/util/group-by.js";
import { score, track, writeRows } from "./replays.js";

/** A lidar and a radar give points from own ship, and two cameras give bearings. @type {(folder: string, scenario: number) => Promise<{ idf1: number }>} */
export async function scoreFerry(folder, scenario) {
  const [scans, truths] = ["detections", "groundTruth"].map((part) =>
    JSON.parse(readFileSync(join(folder, `scenario${scenario}_${part}.json`), "utf8")),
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
  const tracks = await track([writeRows("reports.csv", reports)]);
  const { idf1 } = await score(writeRows("truth.csv", truth), tracks, 20, 5);
  return { idf1 };
}
