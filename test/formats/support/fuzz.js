// DECITRACK_FUZZ_RUNS and DECITRACK_FUZZ_SEED make a longer or another search.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Events } from "../../../dist/formats/decoder.js";
import { StreamDecoder } from "../../../dist/formats/stream-decoder.js";
import { Encoder } from "../../../dist/intake/encoder.js";
import { parseProfile } from "../../../dist/intake/parse-profile.js";
import { InputError } from "../../../dist/util/errors.js";
import { decode } from "./reading.js";

export const SEARCH = {
  numRuns: Number(process.env.DECITRACK_FUZZ_RUNS ?? 150),
  seed: Number(process.env.DECITRACK_FUZZ_SEED ?? 1),
};

const telling = fc.constantFrom(0, 1, 0x7f, 0x80, 0xff, ...Buffer.from('\n,;"*$!\\{}.-09e'));
const bytes = fc.array(fc.oneof(telling, fc.nat(255)), { maxLength: 4 });
const edit = fc.record({
  at: fc.noBias(fc.nat()),
  bytes,
  shift: fc.oneof(fc.constant(0), fc.integer({ min: -4, max: 20 })),
});

/** A sample with bytes overwritten, put in and taken out. */
export const damaged = (sample) =>
  fc.array(edit, { minLength: 1, maxLength: 6 }).map((edits) => {
    const result = [...Buffer.from(sample)];
    for (const each of edits) {
      const removed = Math.max(each.bytes.length + each.shift, 0);
      result.splice(each.at % (result.length + 1), removed, ...each.bytes);
    }
    return Buffer.from(result);
  });

/** Undefined for a refusal, the one way in which a reader may fail. */
export async function orRefusal(action) {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  }
}

export async function checkFindings({ reports, sensors, problems, notes }) {
  assert.doesNotMatch([...problems, ...notes].join(), /\p{Cc}/u);
  const encoder = new Encoder(parseProfile(), () => {});
  for (const [name, sensor] of Object.entries(sensors)) encoder.sensors.declare(name, sensor);
  for (const report of reports) {
    assert.ok(!Object.values(report).some(Number.isNaN), JSON.stringify(report));
    await orRefusal(() => encoder.encode({ t: 0, ...report }, 1));
  }
}

/** Adds a test for each pair of a format and a sound sample of it. */
export function fuzzDecoders(samples) {
  for (const [index, [format, sample]] of samples.entries()) {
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
}
