import assert from "node:assert/strict";
import { test } from "node:test";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import iconv from "iconv-lite";
import { Cells } from "../../dist/formats/table/cells.js";
import { Numbers } from "../../dist/formats/table/numbers.js";
import { ByteReader } from "../../dist/formats/text/byte-reader.js";
import { assertFields, assertMatches, decode, isRefusal } from "./support/reading.js";
import { T0 } from "./support/tracks.js";

const KNOT = 1852 / 3600;
const PLAIN = `t,lat,lon,name\n${T0},50.5,-1.25,Åsa\n${T0 + 1},50.625,-1.5,Ærø\n`;
const REPORTS = [
  { t: T0, lat: 50.5, lon: -1.25, name: "Åsa" },
  { t: T0 + 1, lat: 50.625, lon: -1.5, name: "Ærø" },
];

const SAVED = {
  "with a byte-order mark": `\ufeff${PLAIN}`,
  "with CRLF": PLAIN.replaceAll("\n", "\r\n"),
  "with CR": PLAIN.replaceAll("\n", "\r"),
  "with no last line end": PLAIN.trim(),
  "as UTF-16": iconv.encode(PLAIN, "utf-16le", { addBOM: true }),
  "as big-endian UTF-16 with no mark": iconv.encode(PLAIN, "utf-16be"),
  "in a Windows code page": iconv.encode(PLAIN, "windows-1252"),
  "with tabs": PLAIN.replaceAll(",", "\t"),
  "with spaces": PLAIN.replaceAll(",", "   "),
  "with semicolons and decimal commas": PLAIN.replaceAll(",", ";").replaceAll(".", ","),
  "with quoted decimal commas": PLAIN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
  "with Excel's sep= line": `sep=;\n${PLAIN.replaceAll(",", ";")}`,
  "under a title": `Lat and lon of ships, March\n,,,\n${PLAIN}`,
  "with empty rows": PLAIN.replaceAll("\n", "\n\n,,,\n"),
  "with its header as a comment": `# ${PLAIN}`,
  "with its header repeated": PLAIN.replace("Åsa\n", "Åsa\nt,lat,lon,name\n"),
  "with padding": PLAIN.replaceAll(",", " , "),
  "with full-width digits": PLAIN.replace("50.5", "５０．５"),
  "with degrees and minutes": PLAIN.replace("50.5,-1.25", "50°30'N,1°15'W"),
  "with other headings": PLAIN.replace(/.*/, "TimeStamp,LATITUDE,Longitude_degrees,Vessel Name"),
  "with a row of units": PLAIN.replace("\n", "\nUTC,degrees_north,degrees_east,\n"),
};

for (const [how, data] of Object.entries(SAVED)) {
  test(`a table saved ${how} is read the same, in chunks of any size`, async () => {
    for (const chunk of [32768, 1]) {
      const { reports, problems } = await decode(data, { chunk });
      assert.deepEqual({ reports, problems }, { reports: REPORTS, problems: [] });
    }
  });
}

test("a guessed code page is named, and another can be given", async () => {
  const bytes = iconv.encode("t,x,y,name\n1,2,3,Волна\n", "windows-1251");
  assertMatches((await decode(bytes)).notes, [/line 2 is not UTF-8.*--encoding/]);
  assert.equal((await decode(bytes, { encoding: "windows-1251" })).reports[0].name, "Волна");
});

test("every way to write a time gives the same second", async () => {
  const times = [
    ...["2024-03-14T10:00:00Z", "2024-03-14 10:00:00", "2024-03-14T11:30:00+01:30"],
    ...["14/03/2024 10:00", "3/14/2024 10:00:00 AM", "14.03.24 10:00:00", "14 Mar 2024 10:00:00"],
    ...["20240314100000", `${T0}`, `${T0}000`, `${T0}000000`],
  ];
  for (const time of times) {
    assert.equal((await decode(`time,x,y\n${time},1,2\n`)).reports[0]?.t, T0, time);
  }
  assert.equal((await decode("Date,Time,x,y\n2024-03-14,10:00:00,1,2\n")).reports[0].t, T0);
  const { reports } = await decode("t,x,y\n23:59:59,1,2\n00:00:01,1,2\n");
  assert.equal(reports[1].t - reports[0].t, 2);
});

test("day against month is settled by the file or by the user, and never guessed", async () => {
  const doubtful = "t,x,y\n01/02/2024 00:00,1,2\n";
  await assert.rejects(decode(doubtful), isRefusal(/line 2: "01\/02\/2024".*--dates dmy/));
  const first = async (text, dates) => 1000 * (await decode(text, { dates })).reports[0].t;
  assert.equal(await first(doubtful, "dmy"), Date.UTC(2024, 1, 1));
  assert.equal(await first(doubtful, "mdy"), Date.UTC(2024, 0, 2));
  assert.equal(await first(`${doubtful}01/13/2024 00:00,1,2\n`), Date.UTC(2024, 0, 2));
});

test("units are taken from the header, and the reading is described", async () => {
  const { reports, notes, sensors } = await decode([
    "Time (ms),MMSI,lat,lon,SOG_knots,COG,Altitude [ft],Draught",
    "1500,235070762.0,50,1,10,90,1000,3",
    '2500,"235,070,762",50,1,102.3,360,,3',
  ]);
  assertFields(reports[0], { t: 1.5, speed: 10 * KNOT, course: 90, alt: 304.8 });
  assert.deepEqual(reports[1], { t: 2.5, identity: reports[0].identity, lat: 50, lon: 1 });
  assert.equal(reports[0].identity, "235070762");
  assertMatches(notes, [/MMSI as identity.*SOG_knots as speed in knots.*ignoring Draught/]);
  assert.equal(sensors.sensor.clutterPerScan, 0);
});

test("units are taken from a row under the header", async () => {
  const { reports } = await decode(["t,x,y,speed,name", "s,[km],(NM),kn,", "1,2,3,4,a"]);
  assertFields(reports[0], { x: 2000, y: 5556, speed: 4 * KNOT });
  await assert.rejects(decode(["t,x,y", "s,km,ells", "1,2,3"]), isRefusal(/y \(ells\)/));
});

test("a position's own time is preferred to its row's", async () => {
  const { reports } = await decode("time,icao24,lat,lon,lastposupdate\n20,3c4591,50,1,17.5\n");
  assertFields(reports[0], { t: 17.5, arrival: 20, identity: "3c4591" });
});

test("columns can be named, given a unit, and left out", async () => {
  const columns = { t: "Zeit", x: "Ost (km)", y: "Nord", class: "" };
  const { reports } = await decode("Zeit;Ost;Nord;label\n1;2,5;3;a\n", { columns });
  assert.deepEqual(reports, [{ t: 1, x: 2500, y: 3 }]);
});

test("a table that cannot be read is refused with the cause", async () => {
  const refusals = [
    ["a,b,c\n1,2,3\n", /line 1: expected a header that names a time and a position.*"a,b,c"/],
    ["x,y\n1,2\n", /no time in "x,y"; name it with --column t=NAME/],
    ["t,x,y,x\n1,2,3,4\n", /two columns are named "x"/],
    ["t,x (furlongs),y\n1,2,3\n", /expected a unit of x \(metres, km/],
    [Buffer.from("504b03041400000008", "hex"), /a spreadsheet or a zip archive/],
    ["*8D4840D6202CC371C32CE0576098;\n", /port 30003/],
  ];
  for (const [data, cause] of refusals) await assert.rejects(decode(data), isRefusal(cause));
  const columns = { alt: "Height" };
  await assert.rejects(decode(PLAIN, { columns }), isRefusal(/--column alt: no column "Height"/));
});

test("a bad row is named by its line, and costs no other", async () => {
  const { reports, serials, problems } = await decode([
    ...["t,x,y,identity", "1,NaN,2", ",1,2", "3,1,2,a,b", '4,"1,2', "5,1,#DIV/0!"],
    ...[`6,1,2,${"a".repeat(70000)}`, "7,1,2"],
  ]);
  assert.deepEqual([reports, serials], [[{ t: 7, x: 1, y: 2 }], [7]]);
  assertMatches(problems.sort(), [
    /^2: x: expected a number, found "NaN"/,
    /^3: t: expected a time/,
    /^4: expected 4 cells, found 5/,
    /^5: a quotation mark is not closed/,
    /^6: y: expected a number, found "#DIV/,
    /^7: the line is longer than 65536 bytes/,
  ]);
});

test("a number that can be read two ways is not guessed", async () => {
  const { problems } = await decode('t,x,y\n1,"1,234",2\n');
  assertMatches(problems, [/decimal mark or a thousands separator/]);
  assert.equal((await decode('t,x,y\n1,"1,234",2.5\n')).reports[0].x, 1234);
});

test("a point that may mark thousands between semicolons is noted", async () => {
  const doubts = async (text) =>
    (await decode(text)).notes.filter((note) => /thousands/.test(note));
  assertMatches(await doubts("t;x;y\n1;1.040;2\n"), [/1\.040 is read as a decimal/]);
  for (const text of ["t;x;y\n1;1.040;2.5\n", "t;x;y\n1;1.040;2,5\n", "t,x,y\n1,1.040,2\n"]) {
    assert.deepEqual(await doubts(text), []);
  }
});

test("numbers are read as each country groups them", () => {
  for (const locale of ["en-GB", "de-DE", "de-CH", "fr-FR", "sv-SE"]) {
    for (const value of [5417.788, -5417.788, 1205417.788, 5417.78, 1205417]) {
      const text = value.toLocaleString(locale);
      assert.equal(new Numbers().parse(text), value, text);
    }
  }
  assert.equal(new Numbers().parse("1,205 417"), Number.NaN);
});

test("cells are cut as csv-parse cuts them", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab1,;" \n') }).map((text) => text.trim());
  const property = fc.property(fc.array(cell, { minLength: 2 }), (values) => {
    const line = values.map((v) => (/[,"\n]/.test(v) ? `"${v.replaceAll('"', '""')}"` : v)).join();
    const cells = new Cells();
    assert.ok(cells.split(line, ","));
    assert.deepEqual(cells.toArray(), parse(line)[0]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("decimals are read to the same bits as Number() gives", () => {
  const digits = fc.integer({ min: 0, max: 12 });
  const property = fc.property(fc.double({ min: -1e9, max: 1e9, noNaN: true }), digits, (x, n) => {
    const text = x.toFixed(n);
    const reader = new ByteReader();
    assert.equal(reader.decimal(Buffer.from(`,${text},`), 1, ".".charCodeAt(0)), text.length + 1);
    assert.equal(reader.value, Number(text));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
