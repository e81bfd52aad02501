// Plain rows go from bytes to blocks, and odd ones by way of strings and objects. Whatever the rows
// and however the bytes are cut, the result must be that of sending every row the general way.
import assert from "node:assert/strict";
import { test } from "node:test";
import { expanded, hasReports, rowsIn } from "../../dist/formats/event-rows.js";
import { Encoder } from "../../dist/intake/encoder.js";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { Random } from "../../dist/lab/random.js";
import { decodeFile } from "../../dist/session/decode-file.js";
import { Intake } from "../../dist/session/intake.js";
import { csvFile, ndjsonFile } from "./support/mixed-rows.js";
import { chunksOf, Found } from "./support/reading.js";

/** All that can be seen of a reading: its events, and the records and refusals that they lead to. */
async function outcome(bytes, chunk, options) {
  const [found, lines, records, said] = [new Found(), [], [], []];
  const profile = parseProfile({ learn: false });
  const encoder = new Encoder(profile, (record) => records.push(record.join()));
  const problems = { add: (message, place) => said.push(`${place?.index}: ${message}`) };
  const intake = new Intake({ profile, encoder }, () => {}, problems);
  let inBlocks = 0;
  try {
    for await (const batch of decodeFile("input", chunksOf(bytes, chunk), options)) {
      for (const event of expanded(batch)) {
        found.add(event);
        if (event.place) lines.push(event.place.index);
      }
      for (const event of batch.filter(hasReports)) {
        for (let row = 0; row < rowsIn(event); row++) intake.report(event, row);
        if (event.type === "block") inBlocks += rowsIn(event);
      }
    }
  } catch (error) {
    assert.equal(error.constructor.name, "InputError", error.stack);
    said.push(error.message);
  }
  return { inBlocks, seen: { ...found, lines, records, said } };
}

const RUNS = Number(process.env.RUNS ?? 40);

for (const [format, make] of Object.entries({ csv: csvFile, ndjson: ndjsonFile })) {
  test(`${format} is read from bytes exactly as it is from text`, async () => {
    let [inBlocks, all] = [0, 0];
    for (let seed = 1; seed <= RUNS; seed++) {
      const random = new Random(seed);
      const bytes = make(random);
      const chunk = [7, 150, 400, 1500][seed % 4] + random.integer(50);
      const options = { format, live: seed % 5 === 0, timesOnly: seed % 7 === 0 };
      const general = await outcome(bytes, chunk, { ...options, objectsOnly: true });
      const mixed = await outcome(bytes, chunk, options);
      assert.equal(general.inBlocks, 0);
      assert.deepEqual(mixed.seen, general.seen, `seed ${seed}`);
      inBlocks += mixed.inBlocks;
      all += mixed.seen.reports.length;
    }
    assert.ok(inBlocks > 0.1 * all, `only ${inBlocks} of ${all} reports came in blocks`);
  });
}
