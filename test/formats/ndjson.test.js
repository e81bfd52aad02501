import assert from "node:assert/strict";
import { test } from "node:test";
import { assertMatches, decode } from "./support/reading.js";

const REPORTS = [
  { t: 1, x: 2, y: 3, name: 'a "{" b' },
  { t: 2, sensor: "radar" },
  { t: 3, lat: 50, lon: 1, class: "}" },
];
const LINES = REPORTS.map((report) => JSON.stringify(report));

const LAYOUTS = {
  "one to a line": LINES.join("\n"),
  "in an array on one line": JSON.stringify(REPORTS),
  "in an array, one to a line": `[\n${LINES.join(",\n")}\n]\n`,
  "in an indented array": JSON.stringify(REPORTS, null, 2),
  "indented, as jq prints them": REPORTS.map((each) => JSON.stringify(each, null, 2)).join("\n"),
  "among comments": `// reports\n${LINES.join("\n# next\n\n")}`,
};

for (const [how, text] of Object.entries(LAYOUTS)) {
  test(`objects are read ${how}`, async () => {
    const { reports, problems } = await decode(text, { chunk: 7 });
    assert.deepEqual({ reports, problems }, { reports: REPORTS, problems: [] });
  });
}

test("keys have the other names and units that columns have", async () => {
  const line =
    '{"timestamp":"1970-01-01T00:01:00Z","mmsi":7,"lat":"50.5","lng":1,"alt_km":2,"z":{}}';
  const { reports } = await decode(line);
  assert.deepEqual(reports, [{ t: 60, identity: "7", lat: 50.5, lon: 1, alt: 2000 }]);
});

test("a bad object is named by its line, and costs no other", async () => {
  const bad = ['{"t":1,"x":', '{"t":1,"x":NaN}', '{"t":1,"x":[1],"y":2}', '{"t":1,"a":1}', "end"];
  const { reports, problems } = await decode([LINES[0], ...bad, LINES[1], '{"t":']);
  assert.deepEqual(reports, REPORTS.slice(0, 2));
  assertMatches(problems, [
    /^2: expected a JSON object/,
    /^3: expected a JSON object/,
    /^4: x: expected a number or text/,
    /^5: no position among the keys "t,a"/,
    /^6: expected a JSON object, found "end"/,
    /^8: expected a JSON object/,
  ]);
});

test("an object that never ends is given up at the limit", async () => {
  const { reports, problems } = await decode([
    "[",
    " {",
    ...Array(20000).fill(' "a": 1,'),
    LINES[0],
  ]);
  assert.deepEqual(reports, [REPORTS[0]]);
  assert.ok(problems.length > 10000, "the lines after the limit are each counted");
});
