import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "../../dist/formats/table/table.js";
import { assertMatches, decode, file } from "./support/reading.js";
import { T0 } from "./support/tracks.js";

test("a bad optional field costs only that field", async () => {
  const bad = {
    alt: "ground",
    speed: -1,
    course: "#DIV/0!",
    vx: "?",
    vy: 1,
    class: "#REF!",
    count: 0,
  };
  const row = { t: 1, x: 2, y: 3, ...bad, identity: "2.35E+08", arrival: "soon" };
  for (const text of [JSON.stringify(row), [Object.keys(row).join(), Object.values(row).join()]]) {
    const { reports, problems, notes } = await decode(text);
    assert.deepEqual([reports, problems], [[{ t: 1, x: 2, y: 3 }], []]);
    assert.equal(notes.length, 8);
  }
});

test("a position is read from one cell or one key", async () => {
  const wanted = [{ t: 1, lat: 50.5, lon: -1.25 }];
  const texts = ["50.5,-1.25", "(50.5, -1.25)", "50,5; -1,25", "50°30'N 1°15'W", "[-1.25, 50.5]"];
  const points = ["POINT (-1.25 50.5)", "SRID=4326;POINT(-1.25 50.5)"];
  for (const cell of [...texts, ...points]) {
    assert.deepEqual((await decode(`time,Position\n1,"${cell}"\n`)).reports, wanted, cell);
  }
  assert.deepEqual((await decode('t,lon_lat\n1,"-1.25 50.5"\n')).reports, wanted);
  for (const geometry of [
    { type: "Point", coordinates: [-1.25, 50.5] },
    { lat: 50.5, lng: -1.25 },
  ]) {
    assert.deepEqual((await decode(JSON.stringify({ t: 1, geometry }))).reports, wanted);
  }
  const { reports, problems } = await decode('t,WKT\n1,POINT (5e5 6e6)\n2,here\n3,"120,5"\n');
  assert.deepEqual(reports, [{ t: 1, x: 5e5, y: 6e6 }]);
  assertMatches(problems, [/^3: position: expected/, /^4: position: 120 is no latitude/]);
});

test("times are read as loggers and spreadsheets save them", async () => {
  const first = async (text, options) => (await decode(text, options)).reports[0].t;
  assert.equal(await first("t,x,y\n2024-03-14T10:00:00Z.515,1,2\n"), T0 + 0.515);
  assert.equal(await first("received,x,y\n2024-03-14 10:00:00,1,2\n"), T0);
  assert.equal(await first('{"rxtime":20240314100000,"x":1,"y":2}'), T0);
  assert.equal(await first("DateTime,x,y\n45365.416666667,1,2\n"), T0);
  assert.equal(await first("time;x;y\n45365,416666667;1;2\n45365,416782407;1;2\n"), T0);
  assert.equal(await first("date,time,x,y\n45365,0.416666667,1,2\n"), T0);
  assert.equal(await first("date,time,x,y\n45365,10:00:00,1,2\n"), T0);
  assert.equal(await first("t,x,y\n45365.416666667,1,2\n", { columns: { t: "t (excel)" } }), T0);
  assert.equal(await first("t,x,y\n45365.4167,1,2\n45366.4167,1,2\n"), 45365.4167);
});

test("a spreadsheet's error at the start of a table is a cell, and no comment", async () => {
  const rows = [];
  for await (const { cells } of readTable(file("a.csv", "# costs\n#DIV/0!,1\n2,3\n")))
    rows.push(cells.join());
  assert.deepEqual(rows, ["#DIV/0!,1", "2,3"]);
});

test("an array on one line may be of any length, and its objects may not", async () => {
  const objects = Array.from({ length: 5000 }, (_, t) => ({ t, x: 1, y: 2, name: 'Ærø "},{\\' }));
  for (const chunk of [997, 32768]) {
    const { reports, problems, notes } = await decode(JSON.stringify(objects), { chunk });
    assert.deepEqual([reports, problems, notes], [objects, [], []]);
  }
  const huge = JSON.stringify([objects[0], { t: 1, name: "a".repeat(300000) }]);
  const { reports, problems } = await decode([huge, JSON.stringify(objects[1])]);
  assert.deepEqual(reports, objects.slice(0, 2));
  assertMatches(problems, [/^1: an object is longer than 65536 bytes/]);
});
