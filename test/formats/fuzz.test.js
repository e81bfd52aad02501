import { test } from "node:test";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import * as asterix from "./support/asterix.js";
import { checkFindings, damaged, fuzzDecoders, orRefusal, SEARCH } from "./support/fuzz.js";
import * as nmea from "./support/nmea.js";
import { file, read } from "./support/reading.js";
import { T0 } from "./support/tracks.js";

const craft = { t: 43200, lat: 50, lon: -1, mmsi: 7, address: "4CA2D6", name: "WREN", number: 1 };
const BLOCKS = [
  asterix.block(34, asterix.northMark({ t: 43200, period: 4, site: { ...craft, alt: 9 } })),
  asterix.block(
    48,
    asterix.plot({ ...craft, code: "1234", level: 90 }),
    asterix.plot({ t: 43201 }),
  ),
  asterix.block(62, asterix.systemTrack(craft)),
  asterix.block(21, asterix.adsbReport({ ...craft, isFine: true })),
];
const FRAMES = [
  ...BLOCKS.map((each) => asterix.frame(each)),
  asterix.ethernet(asterix.ipv4(asterix.udp(BLOCKS[1]).subarray(0, 16), { hasMore: true })),
  asterix.ethernet(asterix.ipv4(asterix.udp(BLOCKS[1]).subarray(16), { offset: 16 })),
];
const SENTENCES = [
  nmea.rmc(T0, craft, 5, 90),
  ...[
    "HCHDG,100.0,1.0,W,3.0,E",
    "GPZDA,100001,14,03,2024,,",
    "PGHP,1,2024,3,14,10,0,2,0,219,,1,1,4A",
  ].map((body) => nmea.sentence(body)),
  ...nmea.ais(nmea.voyage(craft)),
  ...[1, 9, 19, 27].map(
    (type) => nmea.tagBlock(`c:${T0}`) + nmea.ais(nmea.position({ ...craft, type })),
  ),
  nmea.sentence("RATTM,07,2.0,45.0,R,10.0,270.0,T,,,N,,T,,100002,A"),
  nmea.sentence(`RATLL,08,${nmea.place(craft)},,100002,T,`),
].join("\r\n");

const SAMPLES = [
  [
    "csv",
    'Ships\nDate;Time;MMSI;lat;lon;SOG (kn);name\n14/03/2024;10:00:00;7;50,5;1°15\'W;3;"a;b"\n14/03/2024;10:00:01;7;50,6;-1,2;4;c\n',
  ],
  ["csv", "t,sensor,range,azimuth\ns,,km,deg\n1,radar,2.5,30\n2,radar,,\n"],
  [
    "ndjson",
    '{"t":"2024-03-14T10:00:00Z","x":1,"y":2,"class":"a"}\n[\n {\n  "t": 2, "lat": 5, "lon": 6\n }\n]',
  ],
  [
    "csv",
    'date,mmsi,WKT,speed,cog\n45365.5,7,POINT (1 50),20,-60\n45365.501,7,"50.005,0.99",20,-60\n45365.502,7,50.01N 0.98E,20,-60\n',
  ],
  [
    "ndjson",
    '{"class":"TPV","mode":3,"time":"2024-03-14T10:00:00Z","lat":5,"lon":6}\n{"class":"AIS","scaled":false,"type":1,"mmsi":7,"lat":9000,"lon":600,"speed":9,"second":3}\n{"class":"AIS","rxtime":"20240314100000","nmea":["!AIVDM,1,1,,A,1>pf7h@P1pPRjT0O0o@3Q?v00000,0*76"]}\n{"t":1,"geometry":{"coordinates":[1,2]}}\n',
  ],
  ["nmea", SENTENCES],
  // A checksum would turn away nearly all damage before it reached the fields.
  ["nmea", SENTENCES.replace(/\*../g, "")],
  [
    "sbs",
    "MSG,4,1,1,4CA2D6,1,,,,,,,400,9,,,0,,0,0\nMSG,3,1,1,4CA2D6,1,2024/03/14,10:00:00.5,,,,37000,,,50.1,-1.2,,,0\nMSG,3,1,1,4CA2D6,1,,,,,,37000,,,50.2,-1.2,,,0\n",
  ],
  ["mot", "1,-1,10.5,20,30,80,0.9,-1,-1,-1\n1,-1,99,20,30,80,2.5\n4,-1,12,20,30,80,-1,-1,-1,-1\n"],
  ["csv", "t,az,elevation,climb,left,top,w,h,conf\n1,5,6,2,,,,,0.5\n2,,,,1,2,3,4,1\n"],
  ["asterix", Buffer.concat(BLOCKS)],
  [
    "asterix",
    Buffer.concat([
      asterix.block(2, asterix.oldNorthMark(craft)),
      asterix.block(1, asterix.oldPlot(craft), asterix.oldPlot({ t: 43201 })),
      asterix.block(10, asterix.surfaceReport(craft)),
      asterix.block(20, asterix.multilateration({ ...craft, isFine: true })),
    ]),
  ],
  ["pcap", asterix.pcap(FRAMES)],
  ["pcap", asterix.pcapng(FRAMES)],
];

fuzzDecoders(SAMPLES);

test("damaged gzip is read or refused", async () => {
  const property = fc.asyncProperty(damaged(gzipSync(SENTENCES)), async (data) => {
    const found = await orRefusal(() => read([file("a.gz", data)]));
    if (found !== undefined) await checkFindings(found);
  });
  await fc.assert(property, { ...SEARCH, numRuns: Math.ceil(SEARCH.numRuns / 10) });
});
