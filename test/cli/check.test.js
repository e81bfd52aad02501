import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { fitsAll, judgeFit } from "../../dist/lab/board/fit.js";
import { judgeBoard } from "../../dist/lab/board/index.js";
import { sharesOf, trial } from "../../dist/lab/board/trial.js";
import { simulatedLoad } from "../../dist/lab/soak/load.js";
import { namedProfile } from "../../dist/session/profiles.js";
import { PROFILE } from "../realtime/support.js";
import { needs } from "./support.js";

const rpa = namedProfile("rpa");

test("the shares do not depend on which cycles another program held up", () => {
  const pass = (held) =>
    Array.from({ length: 41 }, (_, k) => {
      const delay = k % 3 === held ? 70 : 0;
      return {
        t: k / 10,
        loop: (k % 10 === 0 ? 30 : 10) + delay,
        solver: 1 + delay,
        io: 5 + delay,
      };
    });
  const { loop, solver, io } = sharesOf([0, 1, 2].map(pass), 100);
  assert.deepEqual(
    [loop.mean, loop.worst, solver.worst, io].map((share) => share.toFixed(3)),
    ["0.120", "0.300", "0.010", "0.050"],
  );
});

test("a load that fits here is projected onto a slower board, where it does not", () => {
  const share = { mean: 0.05, worst: 0.1 };
  const fit = {
    speed: 1000,
    loop: share,
    solver: share,
    io: 0.02,
    shown: 9,
    tracks: 9,
    reportsPerCycle: 9,
    hasRoom: true,
  };
  const found = new Map(
    judgeFit(fit, { name: "", profile: rpa }, 125).map((each) => [each.name, each]),
  );
  assert.deepEqual(
    [found.get("fits here").holds, found.get("fits at speed 125").holds],
    [true, false],
  );
  assert.match(found.get("loop thread at speed 125").value, /^40% .* 80% in the worst/);
  assert.equal(found.get("to imitate it").value, "soak --slow 8");
});

test("a capacity that is too small is named, with one that is enough", async () => {
  const profile = parseProfile({ ...PROFILE, capacity: { tracks: 8, reportsPerCycle: 8 } });
  const load = simulatedLoad(profile, { targets: 30 });
  const findings = judgeFit(await trial(load, 3), load);
  const { holds, mend } = findings.find(({ name }) => name === "capacity");
  assert.deepEqual([holds, fitsAll(findings)], [false, false]);
  assert.match(findings.at(-1).value, /^no: the capacity/);
  const mended = parseProfile({ ...PROFILE, ...JSON.parse(`{${mend[1]}}`) });
  assert.equal((await trial(simulatedLoad(mended, { targets: 30 }), 3)).hasRoom, true);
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
  };
  const [, ...findings] = judgeBoard(board, rpa);
  assert.equal(findings.length, 5);
  assert.ok(findings.every(({ holds, mend }) => !holds && mend.length > 0));
  const advice = findings.flatMap(({ mend }) => mend);
  for (const command of advice.filter((line) => line.startsWith("$ "))) {
    assert.equal(spawnSync("sh", ["-n", "-c", command.slice(2)]).status, 0, command);
  }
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
