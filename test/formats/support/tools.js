// The independent programs that the readers and writers are held against.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export const pathOf = (tool) =>
  [...process.env.PATH.split(delimiter), "/usr/sbin"]
    .map((folder) => join(folder, tool))
    .find(existsSync);

/** Options for a test that skips without these tools. In CI it runs, and so fails. */
export function needs(...tools) {
  const missing = tools.find((tool) => pathOf(tool) === undefined);
  return { skip: missing !== undefined && !process.env.CI && `${missing} is not installed` };
}

export const run = (tool, args, input) =>
  execFileSync(tool, args, { input, encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" });

const KNOT = 1852 / 3600;

/** The positions that gpsd finds in AIS sentences, as reports. */
export function gpsdPositions(text) {
  const lines = run("gpsdecode", ["--unscaled"], text).split("\n");
  const types = new Set([1, 2, 3, 9, 18, 19, 27]);
  return lines
    .filter((line) => types.has(Number(/^\{"class":"AIS".*?"type":(\d+)/.exec(line)?.[1])))
    .map((line) => reportOfGpsd(JSON.parse(line)))
    .filter(({ lat, lon }) => Math.abs(lat) <= 90 && Math.abs(lon) <= 180);
}

function reportOfGpsd({ type, mmsi, lat, lon, speed, course }) {
  const isCoarse = type === 27;
  const perDegree = isCoarse ? 600 : 600_000;
  const knots = isCoarse || type === 9 ? speed : speed / 10;
  const degrees = isCoarse ? course : course / 10;
  return {
    identity: mmsi === 0 ? undefined : String(mmsi),
    lat: lat / perDegree,
    lon: lon / perDegree,
    speed: speed === (isCoarse ? 63 : 1023) ? undefined : knots * KNOT,
    course: degrees < 360 ? degrees : undefined,
  };
}

/** The ASTERIX records that Wireshark finds, each with fields such as `048_040_RHO`. */
export function tsharkRecords(path, port, packets = 1e6) {
  const decodeAs = ["-d", `udp.port==${port},asterix`];
  const xml = run("tshark", ["-n", "-r", path, "-c", packets, ...decodeAs, "-T", "pdml"]);
  if (xml.includes("_ws.malformed")) throw new Error("Wireshark finds a malformed packet");
  return xml
    .split('<field name="asterix.message"')
    .slice(1)
    .map((record) => {
      const fields = record.matchAll(/name="asterix\.(\d{3}_\w+)"[^>]*? show="([^"]*)"/g);
      return Object.fromEntries(Array.from(fields, ([, name, value]) => [name, value]));
    });
}

/** What a report must hold of a record of category 021, 048 or 062, by Wireshark's reading. */
export function reportOfTshark(record) {
  const category = Object.keys(record)[0].slice(0, 3);
  const has = (name) => `${category}_${name}` in record;
  const number = (name) => Number(record[`${category}_${name}`]);
  const hex = (name) =>
    has(name) ? number(name).toString(16).toUpperCase().padStart(6, "0") : undefined;
  const feet = (name) => (number(name) < 650 ? { alt: 30.48 * number(name) } : {});
  const sensor = `${number("010_SAC")}/${number("010_SIC")}`;
  if (category === "048") {
    const isValid = number("090_V") + number("090_G") === 0;
    const place = { range: 1852 * number("040_RHO"), azimuth: number("040_THETA") };
    const height = isValid ? feet("090_FL") : {};
    return { sensor, t: number("140_VALUE"), ...place, ...height, identity: hex("220_VALUE") };
  }
  if (category === "062") {
    const place = { lat: number("105_LAT"), lon: number("105_LON"), ...feet("136_VALUE") };
    const speed = Math.hypot(number("185_VX"), number("185_VY"));
    return { sensor, t: number("070_VALUE"), ...place, speed, trackId: `${number("040_VALUE")}` };
  }
  const item = has("131_LAT") ? "131" : "130";
  const place = { lat: number(`${item}_LAT`), lon: number(`${item}_LON`), ...feet("145_VALUE") };
  const motion = has("160_GS") ? { speed: 1852 * number("160_GS"), course: number("160_TA") } : {};
  const t = number(has("071_VALUE") ? "071_VALUE" : "073_VALUE");
  return { sensor, t, ...place, ...motion, identity: hex("080_VALUE") };
}
