// The instruments of a boat at 6 knots, which speak as time passes.
import { once } from "node:events";
import { createServer } from "node:net";
import geographiclib from "geographiclib-geodesic";
import { Random } from "../../../dist/lab/random.js";
import { ais, position, rmc, sentence, voyage } from "../../../test/formats/support/nmea.js";

const { WGS84 } = geographiclib.Geodesic;
const KNOT = 1852 / 3600;
const RADIANS = Math.PI / 180;
const START = { lat: 57.7, lon: 11.6 };

export function moved(from, course, metres) {
  const { lat2, lon2 } = WGS84.Direct(from.lat, from.lon, course, metres);
  return { lat: lat2, lon: lon2 };
}

const craft = (bearing, range, knots, course, more) => ({
  from: moved(START, bearing, range),
  knots,
  course,
  ...more,
});

/** A test turns each one's `ais`, `radar` (a TTM number) or `context` (for deltas) on and off. */
export const FLEET = {
  own: craft(0, 0, 6, 0, { mmsi: 265000001 }),
  // At a steady bearing, eight minutes off.
  tanker: craft(63.4, 3313, 12, 270, { mmsi: 265000002, name: "BRAGE", radar: 1 }),
  ferry: craft(270, 3000, 14, 200, { mmsi: 265000003, name: "VESTA", ais: true, radar: 2 }),
  yacht: craft(180, 2500, 5, 170, { radar: 3 }),
  // Some transponders have never been given a proper MMSI.
  barge: craft(130, 4000, 0, 0, { mmsi: 1193046, name: "PRAM", ais: true }),
  launch: craft(320, 4500, 9, 300, { context: "vessels.radar-7" }),
};
const SHORE_STATION = { mmsi: 2655000, ...moved(START, 0, 1500) };

const startedAt = Date.now() / 1000;
export const placeOf = ({ from, course, knots }, t) =>
  moved(from, course, knots * KNOT * (t - startedAt));

export function metresOff(vessel, { value, timestamp }) {
  const { lat, lon } = placeOf(vessel, Date.parse(timestamp) / 1000);
  return WGS84.Inverse(lat, lon, value.latitude, value.longitude).s12;
}

const random = new Random(1);
const noise = (sigma) => sigma * random.normal();

function sentencesAt(t, tick) {
  const { own } = FLEET;
  const here = placeOf(own, t);
  const lines = [rmc(t, here, own.knots, own.course), sentence("HEHDT,0.0,T")];
  if (tick % 4 === 0) {
    const { mmsi, lat, lon } = SHORE_STATION;
    lines.push(...ais([[6, 4], [2], [30, mmsi], [41], [28, 6e5 * lon], [27, 6e5 * lat], [34]]));
    lines.push(...ais(position({ ...own, ...here }), { address: "AIVDO" }));
  }
  for (const vessel of Object.values(FLEET)) {
    const at = placeOf(vessel, t);
    if (vessel.ais && tick % 4 === 1) {
      lines.push(...ais(voyage({ ...vessel, shipType: 70 })));
      lines.push(...ais(position({ ...vessel, ...moved(at, 137 * tick, noise(3)) })));
    }
    if (vessel.radar && tick % 2 === 0) {
      const { s12, azi1 } = WGS84.Inverse(here.lat, here.lon, at.lat, at.lon);
      const where = `${((s12 + noise(15)) / 1852).toFixed(3)},${((azi1 + 360 + noise(0.5)) % 360).toFixed(1)},R`;
      const motion = `${(vessel.knots + noise(0.5)).toFixed(1)},${(vessel.course + noise(2)).toFixed(1)},T`;
      lines.push(sentence(`RATTM,0${vessel.radar},${where},${motion},,,N,,T,,,A`));
    }
  }
  return lines;
}

function deltasAt(t, tick) {
  const seen = Object.values(FLEET).filter(({ context }) => context && tick % 2 === 0);
  return seen.map((vessel) => {
    const { lat, lon } = moved(placeOf(vessel, t), 137 * tick, noise(15));
    const values = [
      { path: "navigation.position", value: { latitude: lat, longitude: lon } },
      { path: "navigation.speedOverGround", value: vessel.knots * KNOT },
      { path: "navigation.courseOverGroundTrue", value: vessel.course * RADIANS },
    ];
    return JSON.stringify({ context: vessel.context, updates: [{ $source: "radome", values }] });
  });
}

/** Resolves to a TCP port that gives each caller the lines of every second. */
export async function speak(linesAt) {
  const listener = createServer((socket) => {
    let tick = 0;
    const timer = setInterval(() => {
      for (const line of linesAt(Date.now() / 1000, tick++)) socket.write(`${line}\r\n`);
    }, 1000);
    socket.on("error", () => {}).on("close", () => clearInterval(timer));
    socket.resume();
  });
  await once(listener.listen(0, "127.0.0.1").unref(), "listening");
  return listener.address().port;
}

/** Each resolves to its TCP port. */
export const multiplexer = () => speak(sentencesAt);
export const radome = () => speak(deltasAt);
