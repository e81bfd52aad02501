import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { INPUT_FORMATS } from "../../dist/formats/readers.js";
import { findColumns } from "../../dist/formats/reports/columns.js";
import { FIELDS } from "../../dist/formats/reports/fields.js";
import { rounded } from "../../dist/formats/rounding.js";
import { OUTPUT_FORMATS } from "../../dist/formats/writers.js";
import { track } from "./support/tracks.js";

const PAGE = readFileSync(new URL("../../docs/reference/formats.md", import.meta.url), "utf8");
const namesIn = (text) => Array.from(text.matchAll(/`([^`\n]+)`/g), ([, name]) => name);

test("the manual names every format and every field", () => {
  const documented = new Set(namesIn(PAGE));
  const all = [INPUT_FORMATS, OUTPUT_FORMATS, Object.keys(FIELDS), Object.keys(rounded(track()))];
  assert.deepEqual(
    all.flat().filter((name) => !documented.has(name)),
    [],
  );
});

test("the manual's other names for a field are read as that field", () => {
  const rows = PAGE.slice(PAGE.indexOf("## Reports"), PAGE.indexOf("## CSV")).match(/^\| `.*/gm);
  for (const row of rows) {
    const [, [field], , others] = row.split("|").map(namesIn);
    // A time of receipt that stands alone is the report's time.
    const beside = field === "arrival" ? ["t"] : [];
    for (const name of others) assert.equal(findColumns([name, ...beside])[0]?.field, field, name);
  }
});
