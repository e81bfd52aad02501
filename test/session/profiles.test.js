import assert from "node:assert/strict";
import { test } from "node:test";
import iconv from "iconv-lite";
import { loadProfile } from "../../dist/session/profiles.js";
import { file } from "../formats/support/reading.js";

const TEXT = '{\r\n"sensors": { "caméra": { "period": 2 } }\r\n}\r\n';

test("a profile is read however it was saved", () => {
  for (const encoding of ["utf-8", "utf-16le", "utf-16be", "utf-32le", "windows-1252"]) {
    for (const addBOM of [true, false]) {
      const { sensors } = loadProfile(file("saved.json", iconv.encode(TEXT, encoding, { addBOM })));
      assert.equal(sensors.caméra?.period, 2, encoding);
    }
  }
});

test("a profile that is empty or not JSON is refused, with the place", () => {
  assert.throws(() => loadProfile(file("empty.json", "\n")), /empty.json: the file is empty/);
  assert.throws(() => loadProfile(file("deep.json", "[".repeat(1e5))), /nested more than 64/);
  const broken = file("broken.json", TEXT.replace("2", "2,"));
  assert.throws(() => loadProfile(broken), /broken.json: not JSON: .* on line 2/);
});
