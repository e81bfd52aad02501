// NMEA 2000 as canboatjs writes it, and documents as ADS-B receivers and GPS loggers do.
import canboat from "@canboat/canboatjs";
import { T0 } from "./tracks.js";

export const radians = (degrees) => (degrees * Math.PI) / 180;
const iso = (t) => new Date(t * 1000).toISOString();
const hex = (bytes, between) =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(between);

export const message = (pgn, fields, t = T0, src = 43) => ({
  t,
  pgn,
  src,
  dst: 255,
  prio: 4,
  fields,
});

export const timeAt = (t, src) =>
  message(126992, { date: Math.floor(t / 86400), time: t % 86400 }, t, src);

export const vessel = (userId, more) => ({
  userId,
  latitude: -33.5,
  longitude: -70.25,
  cog: radians(200),
  sog: 6.5,
  timeStamp: 60,
  aisTransceiverInformation: 0,
  ...more,
});

const framesOf = (each) =>
  canboat.pgnToYdgwFullRawFormat(each).map((line) => {
    const [id, ...bytes] = line.split(" ").slice(2);
    return { id, bytes };
  });
const plain = ({ t, pgn, src }, length, data) => `${iso(t)},4,${pgn},${src},255,${length},${data}`;
const byFrame = (write) => (each) => framesOf(each).map((frame) => write(each, frame));

/** Each gives the lines of one message. */
export const LAYOUTS = {
  whole(each) {
    const data = canboat.toPgn(each);
    return [plain(each, data.length, hex(data, ","))];
  },
  frames: byFrame((each, { bytes }) => plain(each, bytes.length, bytes.join())),
  log: byFrame(({ t }, { id, bytes }) => `(${t.toFixed(6)}) can0 ${id}#${bytes.join("")}`),
  screen: byFrame((_, { id, bytes }) => `  can0  ${id}   [${bytes.length}]  ${bytes.join(" ")}`),
  raw: byFrame(({ t }, { id, bytes }) => `${iso(t).slice(11, 23)} R ${id} ${bytes.join(" ")}`),
};

export const TRAFFIC = [
  message(129794, { userId: 235000001, name: "WREN", typeOfShip: 70 }),
  message(129038, vessel(235000001)),
  timeAt(T0),
  message(129809, { userId: 235000002, name: "PIPIT" }),
  message(129810, { userId: 235000002, typeOfShip: 36 }),
  timeAt(T0 + 5),
  message(129039, vessel(235000002, { timeStamp: (T0 + 3) % 60 }), T0 + 5),
  message(129040, vessel(235000003, { name: "TERN", typeOfShip: 30 }), T0 + 5),
  message(129798, vessel(111232001, { sog: 61.5, altitude: 300 }), T0 + 5),
  message(129041, vessel(992351001, { atonName: "BAR", virtualAtonFlag: 0 }), T0 + 5),
  message(129041, vessel(992356001, { atonName: "WRECK", virtualAtonFlag: 1 }), T0 + 5),
];

export const AIRLINER = {
  hex: "4ca2d6",
  flight: "WREN1   ",
  alt_baro: 10000,
  gs: 360,
  track: 90,
  baro_rate: -600,
  lat: 50,
  lon: -1,
  mlat: [],
  seen_pos: 0.5,
};

export const snapshot = (now, ...aircraft) =>
  `{ "now" : ${now},\n  "messages" : 9,\n  "aircraft" : [\n${aircraft.map((each) => JSON.stringify(each)).join(",\n")}\n  ]\n}\n`;

export const TRACE = {
  icao: "4ca2d6",
  timestamp: T0,
  trace: [
    [0, 50, -1, "ground", 20, 90, 0, null, { flight: "WREN1 " }, "adsb_icao"],
    [10.5, 50, -0.99, 1000, 150, 90, 0, 1200, null, "mlat"],
    [20, 50, -0.98, 1500, null, null, 8, null, null, "adsb_icao"],
  ],
};

export const GPX = `<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.0" xmlns="http://www.topografix.com/GPX/1/0">
<wpt lat="1" lon="2"><name>Home</name></wpt>
<trk><name>Caf&#233; &amp; back</name><trkseg>
<trkpt lat="50.5" lon="-1.25"><ele>12.5</ele><time>${iso(T0)}</time><course>90</course><speed>2</speed></trkpt>
</trkseg><trkseg>
<trkpt lon='-1.2499' lat='50.5'><time>${iso(T0 + 4)}</time><name>Gate</name></trkpt>
</trkseg></trk>
<!-- <trkpt lat="0" lon="0"/> -->
<trk><name><![CDATA[<Zoë>]]></name><trkseg>
<trkpt lat="50.6" lon="-1.3"><time>${iso(T0 + 3600).replace("Z", "+01:00")}</time></trkpt>
</trkseg></trk>
</gpx>
`;
