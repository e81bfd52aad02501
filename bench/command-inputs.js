// Writes the files that the benchmark of the whole command reads.
import { appendFileSync, writeFileSync } from "node:fs";
import { Random } from "../dist/lab/random.js";
import { block, plot, systemTrack } from "../test/formats/support/asterix.js";
import { ais, hhmmss, position, sentence, tagBlock } from "../test/formats/support/nmea.js";

const CRAFT = 200;
const START = Date.UTC(2024, 2, 14) / 1000;
/** Seconds between two reports of a craft. */
const PERIOD = 2;

/** @typedef {{ t: number, id: number, x: number, y: number, lat: number, lon: number }} Fix */

/** Craft that go north side by side at 5 m/s, and turn back every hour. @type {(round: number, random: Random) => Fix[]} */
function fixesOf(round, random) {
  const t = round * PERIOD;
  return Array.from({ length: CRAFT }, (_, id) => {
    const x = 300 * id + random.normal(0, 5);
    const y = 18000 - 5 * Math.abs((t % 7200) - 3600) + random.normal(0, 5);
    return { t, id, x, y, lat: 50 + y / 111229, lon: x / 71696 };
  });
}

/** @type {(line: (fix: Fix) => string) => (fixes: Fix[]) => string} */
const lines = (line) => (fixes) => `${fixes.map(line).join("\n")}\n`;
const sightOf = ({ x, y }) => ({
  miles: Math.hypot(x, y) / 1852,
  azimuth: (Math.atan2(Math.abs(x), y) * 180) / Math.PI,
});
const iso = (t) => new Date(1000 * (START + t)).toISOString();

/** @type {Record<string, { header?: string, encode(fixes: Fix[]): string | Buffer }>} */
export const INPUTS = {
  "CSV of t, x and y": {
    header: "t,x,y\n",
    encode: lines(({ t, x, y }) => `${t},${x.toFixed(2)},${y.toFixed(2)}`),
  },
  "CSV of AIS": {
    header: "time,mmsi,lat,lon,sog,cog\n",
    encode: lines(
      ({ t, id, lat, lon }) => `${iso(t)},${235e6 + id},${lat.toFixed(6)},${lon.toFixed(6)},9.7,0`,
    ),
  },
  "NDJSON of t, x and y": {
    encode: lines(({ t, x, y }) => `{"t":${t},"x":${x.toFixed(2)},"y":${y.toFixed(2)}}`),
  },
  "NMEA, AIS": {
    encode: lines(({ t, id, lat, lon }) => {
      const message = position({ mmsi: 235e6 + id, lat, lon, knots: 9.7, second: t % 60 });
      return tagBlock(`c:${START + t}`) + ais(message)[0];
    }),
  },
  "NMEA, TTM": {
    encode: lines((fix) => {
      const { miles, azimuth } = sightOf(fix);
      const sight = `${miles.toFixed(3)},${azimuth.toFixed(1)},T`;
      return sentence(`RATTM,${fix.id},${sight},9.7,0.0,T,,,N,,T,,${hhmmss(START + fix.t)},A`);
    }),
  },
  "ASTERIX 048": {
    encode: (fixes) => block(48, ...fixes.map((fix) => plot({ t: fix.t, ...sightOf(fix) }))),
  },
  "ASTERIX 062": {
    encode: (fixes) =>
      block(
        62,
        ...fixes.map(({ t, id, lat, lon }) => systemTrack({ t, number: id, lat, lon, vy: 5 })),
      ),
  },
};

/** @type {(path: string, input: string, reports: number) => void} */
export function writeInput(path, input, reports) {
  const { header = "", encode } = INPUTS[input];
  const random = new Random(1);
  writeFileSync(path, header);
  for (let round = 0; round < reports / CRAFT; round++)
    appendFileSync(path, encode(fixesOf(round, random)));
}
