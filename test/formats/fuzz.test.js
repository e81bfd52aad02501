// DECITRACK_FUZZ_RUNS and DECITRACK_FUZZ_SEED make a longer or another search.
import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { Events } from "../../dist/formats/decoder.js";
import { StreamDecoder } from "../../dist/formats/stream-decoder.js";
import { Encoder } from "../../dist/model/encoder.js";
import { InputError } from "../../dist/model/errors.js";
import { parseProfile } from "../../dist/model/parse-profile.js";
import * as asterix from "./support/asterix.js";
import * as nmea from "./support/nmea.js";
import { decode, file, read } from "./support/reading.js";
import { T0 } from "./support/tracks.js";

const SEARCH = {
  numRuns: Number(process.env.DECITRACK_FUZZ_RUNS ?? 150),
  seed: Number(process.env.DECITRACK_FUZZ_SEED ?? 1),
};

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

const telling = fc.constantFrom(0, 1, 0x7f, 0x80, 0xff, ...Buffer.from('\n,;"*$!\\{}.-09e'));
const bytes = fc.array(fc.oneof(telling, fc.nat(255)), { maxLength: 4 });
const edit = fc.record({
  at: fc.noBias(fc.nat()),
  bytes,
  shift: fc.oneof(fc.constant(0), fc.integer({ min: -4, max: 20 })),
});

/** A sample with bytes overwritten, put in and taken out. */
const damaged = (sample) =>
  fc.array(edit, { minLength: 1, maxLength: 6 }).map((edits) => {
    const result = [...Buffer.from(sample)];
    for (const each of edits) {
      const removed = Math.max(each.bytes.length + each.shift, 0);
      result.splice(each.at % (result.length + 1), removed, ...each.bytes);
    }
    return Buffer.from(result);
  });

/** Undefined for a refusal, the one way in which a reader may fail. */
async function orRefusal(action) {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  }
}

async function checkFindings({ reports, sensors, problems, notes }) {
  assert.doesNotMatch([...problems, ...notes].join(), /\p{Cc}/u);
  const encoder = new Encoder(parseProfile(), () => {});
  for (const [name, sensor] of Object.entries(sensors)) encoder.declare(name, sensor);
  for (const report of reports) {
    assert.ok(!Object.values(report).some(Number.isNaN), JSON.stringify(report));
    await orRefusal(() => encoder.encode({ t: 0, ...report }, 1));
  }
}

for (const [index, [format, sample]] of SAMPLES.entries()) {
  test(`damaged ${format} (sample ${index + 1}) is read or refused, as a stream and as datagrams`, async () => {
    const sound = await decode(sample);
    assert.ok(sound.reports.length >= 2);
    const reading = fc.record({
      chunk: fc.constantFrom(13, 4096),
      live: fc.boolean(),
      format: fc.constantFrom(format, undefined),
    });
    const property = fc.asyncProperty(damaged(sample), reading, async (data, options) => {
      const found = await orRefusal(() => decode(data, options));
      if (found !== undefined) await checkFindings(found);
      const decoder = new StreamDecoder(new Events("input"), options);
      await orRefusal(async () => {
        for (let at = 0; at < data.length; at += 90)
          await decoder.datagram(data.subarray(at, at + 90));
      });
    });
    await fc.assert(property, SEARCH);
  });
}

test("damaged gzip is read or refused", async () => {
  const property = fc.asyncProperty(damaged(gzipSync(SENTENCES)), async (data) => {
    const found = await orRefusal(() => read([file("a.gz", data)]));
    if (found !== undefined) await checkFindings(found);
  });
  await fc.assert(property, { ...SEARCH, numRuns: Math.ceil(SEARCH.numRuns / 10) });
});
