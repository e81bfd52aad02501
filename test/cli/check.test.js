import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { findCapacity } from "../../dist/lab/board/capacity.js";
import { judgeBoard } from "../../dist/lab/board/index.js";
import { namedProfile } from "../../dist/session/profiles.js";
import { PROFILE } from "../realtime/support.js";
import { decitrack, needs, write } from "./support.js";

const rpa = namedProfile("rpa");

/** The capacity of a board on which each target costs some microseconds a cycle. */
const capacityAt = (us) =>
  findCapacity(rpa, 200, (targets) => ({
    targets,
    cycleMs: (us * targets) / 1000,
    mostTracks: 1.28 * targets,
    mostReports: 8 * targets,
  }));

test("the capacity that is found fills most of two fifths of the budget, and no more", () => {
  for (const us of [5, 30, 199, 1000]) {
    const { held, roomFor } = capacityAt(us);
    assert.ok(held.targets <= 40_000 / us && held.targets >= 32_000 / us);
    assert.equal(roomFor, 256);
  }
  assert.equal(capacityAt(50_000).held, undefined);
});

test("each of a poor board's shortfalls comes with what mends it", () => {
  const refused = { granted: false, refusal: "EPERM" };
  const board = {
    description: "",
    vectorPath: "scalar",
    pinning: refused,
    priority: refused,
    latenessMs: { p50: 1, p99: 30, max: 50 },
    governor: "powersave",
    capacity: capacityAt(1000),
  };
  const [, ...findings] = judgeBoard(board, rpa, 300);
  assert.equal(findings.length, 7);
  assert.ok(findings.every(({ holds, mend }) => !holds && mend.length > 0));
  const advice = findings.flatMap(({ mend }) => mend);
  assert.ok(advice.includes('"capacity": { "tracks": 750, "reportsPerCycle": 3000 }'));
  for (const command of advice.filter((line) => line.startsWith("$ "))) {
    assert.equal(spawnSync("sh", ["-n", "-c", command.slice(2)]).status, 0, command);
  }
});

test("check measures this computer", async () => {
  const quick = write("quick.json", { ...PROFILE, rateHz: 200 });
  const { code, out } = await decitrack(["check", "--profile", quick, "--targets", "10", "--json"]);
  const { vectorPath, latenessMs, capacity, findings } = JSON.parse(out);
  assert.equal(code, 0);
  assert.match(vectorPath, /^(scalar|avx2|avx512|neon)$/);
  assert.ok(latenessMs.count > 100 && capacity.roomFor > 10 && findings.length >= 7);
});

test("the boards' profiles take any sensors", () => {
  for (const name of ["one-core", "four-core"]) assert.deepEqual(namedProfile(name).sensors, {});
});

test("systemd accepts the unit", needs("systemd-analyze"), () => {
  const unit = fileURLToPath(new URL("../../deploy/decitrack.service", import.meta.url));
  const { status, stderr } = spawnSync("systemd-analyze", ["verify", unit], { encoding: "utf8" });
  assert.doesNotMatch(stderr, /decitrack/);
  assert.equal(status, 0);
});
