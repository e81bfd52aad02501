import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, isRefusal } from "./support/reading.js";

const SQUITTER = "8D4CA2D658C382D690C8AC2863A7";
const BEAST = Buffer.from(`1a33000000a1b2c37f${SQUITTER}`.repeat(9), "hex");

test("a known format that is not read is named, with a way round", async () => {
  for (const [data, pattern] of [
    [BEAST, /Beast.*port 30003/],
    [BEAST.subarray(5), /Beast/],
    [`*${SQUITTER};\n`, /AVR.*port 30003/],
    [`@000000A1B2C3${SQUITTER};\n`, /AVR/],
    ["PAR1\x15\0\nt,x,y\n1,2,3\n", /Parquet.*CSV/],
    ["SQLite format 3\0\x10\0", /SQLite.*CSV/],
    ["PK\x03\x04\x14\0", /spreadsheet.*CSV/],
    ['<?xml version="1.0"?>\n<kml>\n</kml>\n', /KML.*GPX/],
    ["\x0e\x10\0\0\0\0\0\0.FIT", /FIT.*GPX/],
    ["A100000.107 03FF2 1F801 0065CD1D806967FF\n", /Actisense.*RAW/],
  ])
    await assert.rejects(decode(data), isRefusal(pattern));
});
