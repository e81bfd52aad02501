import geographiclib from "geographiclib-geodesic";
import { Random } from "../../../dist/lab/random.js";
import { ais, hhmmss, position, rmc, sentence, voyage } from "./nmea.js";
import { T0 } from "./tracks.js";

const { WGS84 } = geographiclib.Geodesic;
const KNOT = 1852 / 3600;
const START = { lat: 57.7, lon: 11.6 };

function moved(from, course, metres) {
  const { lat2, lon2 } = WGS84.Direct(from.lat, from.lon, course, metres);
  return { lat: lat2, lon: lon2 };
}

export const metresBetween = (a, b) => WGS84.Inverse(a.lat, a.lon, b.lat, b.lon).s12;

export const FERRY = { mmsi: 265514850, name: "VESTA", shipType: 60, knots: 12, course: 250 };
export const ferryAt = (t) =>
  moved(moved(START, 40, 3500), FERRY.course, FERRY.knots * KNOT * (t - T0));
export const SECONDS = 240;

/**
 * The log of a ship at 8 knots that turns through north by 3° a second for 90 s. Its radar gives the
 * ferry by relative bearings, with a compass that is `compassError` degrees out.
 */
export function voyageLog({ seed = 1, aisFrom = 0, aisUntil = SECONDS, compassError = 0 } = {}) {
  const random = new Random(seed);
  const noise = (sigma) => sigma * random.normal();
  const angle = (degrees) => ((degrees + 720) % 360).toFixed(1);
  const lines = ais(voyage(FERRY));
  let own = START;
  for (let second = 0; second < SECONDS; second++) {
    const t = T0 + second;
    const heading = 300 + 3 * Math.min(Math.max(second - 60, 0), 90);
    const ferry = ferryAt(t);
    lines.push(rmc(t, moved(own, 137 * second, noise(3)), 8, heading % 360));
    lines.push(sentence(`HEHDT,${angle(heading + compassError + noise(0.3))},T`));
    if (second % 10 === 5 && second >= aisFrom && second < aisUntil) {
      const fix = moved(ferry, 137 * second, noise(5));
      lines.push(...ais(position({ ...FERRY, ...fix, second: second % 60 })));
    }
    if (second % 2 === 0) {
      const { s12, azi1 } = WGS84.Inverse(own.lat, own.lon, ferry.lat, ferry.lon);
      const where = `${((s12 + noise(15)) / 1852).toFixed(2)},${angle(azi1 - heading + noise(0.7))},R`;
      const motion = `${(FERRY.knots + noise(1)).toFixed(1)},${angle(FERRY.course + noise(5))},T`;
      lines.push(sentence(`RATTM,03,${where},${motion},,,N,,T,,${hhmmss(t)},A`));
    }
    own = moved(own, heading, 8 * KNOT);
  }
  return `${lines.join("\r\n")}\r\n`;
}
