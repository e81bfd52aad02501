import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

const main = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "decitrack-lab-"));
after(() => rmSync(cwd, { recursive: true }));

const decitrack = (line) =>
  execFileSync(process.execPath, [main, ...line.split(" ")], { cwd, stdio: "pipe" });

test("cars 8 m apart keep their tracks, with the road profile and with a learnt one", () => {
  decitrack("simulate --profile road --targets 16 --spacing 8 --seconds 10 --out .");
  const learnt = JSON.parse(decitrack("init reports.csv"));
  writeFileSync(join(cwd, "learnt.json"), JSON.stringify({ ...learnt, outputHz: 10 }));
  for (const profile of ["road", "learnt.json"]) {
    decitrack(`track reports.csv --profile ${profile} --out tracks.csv`);
    const { idf1, meanError } = JSON.parse(
      decitrack("score truth.csv tracks.csv --cutoff 3 --after 2"),
    );
    assert.ok(idf1 > 0.95 && meanError < 0.8, `${profile}: IDF1 ${idf1}, ${meanError} m`);
  }
});
