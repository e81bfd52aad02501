import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { direction, geodetic, metric, significant } from "../../dist/formats/rounding.js";
import { LineWriter } from "../../dist/formats/text/line-writer.js";

const RUNS = { seed: 1, numRuns: Number(process.env.RUNS ?? 3000) };
/** Decimals of every length and size, which hold the ties and the powers of ten, and any double. */
const numbers = fc.oneof(
  fc
    .tuple(fc.stringMatching(/^-?[0-9]{1,9}[059]{0,8}$/), fc.integer({ min: -22, max: 4 }))
    .map(([digits, power]) => Number(`${digits}e${power}`)),
  fc.double({ min: -1e10, max: 1e10 }),
  fc.double(),
);

test("eight significant digits are those of toPrecision", () => {
  const property = fc.property(numbers, (value) => {
    assert.equal(significant(value), Number(value.toPrecision(8)));
  });
  fc.assert(property, RUNS);
});

test("a line is what joining its numbers and its text gives", () => {
  const writer = new LineWriter();
  const texts = fc.oneof(fc.string({ unit: "grapheme" }), fc.constant("x".repeat(2000)));
  const property = fc.property(numbers, texts, (value, text) => {
    const forms = [Number, metric, geodetic, direction, significant].map((round) => round(value));
    for (const form of forms) {
      writer.number(form);
      writer.text(text);
    }
    assert.equal(writer.take(), forms.join(text) + text);
  });
  fc.assert(property, RUNS);
});
