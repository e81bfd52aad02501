import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { resolveMultipathFile } from "../../dist/formats/multipath/reader.js";
import { InputError, resolveMultipath } from "../../dist/index.js";
import { scratch } from "../realtime/support.js";
import { assertNear } from "./multipath-reference.js";

const path = scratch();
const [GROUND, RADAR] = ["ground", "radar"].map((form) =>
  readFileSync(`test/samples/multipath/${form}-v1.json`, "utf8"),
);
const command = (input, ...args) =>
  spawnSync(process.execPath, ["dist/cli/main.js", "multipath", "-", ...args], {
    input,
    encoding: "utf8",
  });

function read(content) {
  writeFileSync(path("tracks.json"), content);
  return resolveMultipathFile(path("tracks.json"), {}, () => {});
}

function assertRefused(text, change, message) {
  const problem = JSON.parse(text);
  change(problem);
  assert.throws(
    () => resolveMultipath(problem),
    (error) => error instanceof InputError && message.test(error.message),
    String(message),
  );
}

test("the command resolves tracks on the ground, and ranks them", () => {
  const { status, stdout, stderr } = command(GROUND, "-k", "2", "--targets", "2");
  const { targets, ranked, optimal } = JSON.parse(stdout);
  assert.deepEqual([status, stderr, optimal], [0, "", true]);
  assert.deepEqual(
    targets.map(({ tracks }) => tracks),
    [{ a: "EE", b: "FF" }, { c: "EE" }],
  );
  assertNear(
    [targets[0].mean, targets[0].cov],
    [
      [1000, 1_501_000],
      [
        [1e7, 0],
        [0, 1.5e7],
      ],
    ],
    1e-6,
  );
  assertNear(
    ranked.map(({ probability }) => probability),
    [0.6, 0.4],
  );
});

test("the command names a bad value, and exits with 2", () => {
  const { status, stdout, stderr } = command(GROUND.replace("0.4", "1.4"));
  assert.deepEqual([status, stdout], [2, ""]);
  assert.match(
    stderr,
    /^decitrack: .*track "a", path "FF": prior must be a number from 0 to 1, but is 1.4\n$/,
  );
});

test("the sample in radar coordinates gives its two aircraft", async () => {
  const { targets } = await read(RADAR);
  assert.deepEqual(
    targets.map(({ tracks }) => tracks),
    [
      { 1: "EE", 3: "FF", 5: "EF" },
      { 2: "FF", 4: "EE" },
    ],
  );
  assertNear(
    targets.map(({ mean }) => mean),
    [
      [500_000, 1_400_000],
      [300_000, 1_600_000],
    ],
    200,
  );
});

test("a file is read however it was saved, and one that is not JSON is named by line", async () => {
  const text = `\ufeff${GROUND.replace('"c"', '"Åland"').replaceAll("\n", "\r\n")}`;
  for (const content of [
    text,
    Buffer.from(text, "utf16le"),
    Buffer.from(text.slice(1), "latin1"),
  ]) {
    assert.deepEqual((await read(content)).targets[1].tracks, { Åland: "EE" });
  }
  await assert.rejects(read('{\n"gamma": 1\n"tracks": []}'), /tracks.json: not JSON: .* on line 3/);
  await assert.rejects(read(" \n"), /the file is empty/);
});

test("mistakes on the ground are named by track and path", () => {
  for (const [fields, message] of [
    [
      {
        cov: [
          [1, 2],
          [2, 1],
        ],
      },
      "cov is not positive definite",
    ],
    [
      {
        cov: [
          [1, 1],
          [1, 1],
        ],
      },
      "cov is not positive definite",
    ],
    [
      {
        cov: [
          [2, 1],
          [0, 2],
        ],
      },
      "cov is not symmetric",
    ],
    [{ cov: [[1, 0]] }, "cov must have 2 rows"],
    [{ prior: -0.1 }, "prior must be a number from 0 to 1"],
    [{ prior: "0.5" }, "prior must be a number from 0 to 1"],
    [{ mean: [1, 2, 3] }, "mean must have 2 numbers"],
    [{ mean: [1, null] }, "mean.1. must be a number"],
  ]) {
    const named = new RegExp(`^track "b", path "FF": ${message}`);
    assertRefused(GROUND, ({ tracks }) => Object.assign(tracks[1].paths.FF, fields), named);
  }
  assertRefused(GROUND, ({ tracks }) => tracks.push(tracks[0]), /track "a" is given twice/);
  assertRefused(GROUND, ({ tracks }) => tracks.push({ id: 7, paths: {} }), /"7" has no path/);
  assertRefused(GROUND, (problem) => Object.assign(problem, { gamma: 0 }), /^gamma must be/);
  assertRefused(GROUND, (problem) => Object.assign(problem, { version: 2 }), /^version must be 1/);
});

test("mistakes in radar coordinates are named", () => {
  for (const [fields, message] of [
    [{ ionosphere: undefined }, /needs an ionosphere/],
    [
      {
        ionosphere: {
          mean: [110, 260],
          cov: [
            [9, 0],
            [0, 99],
          ],
        },
      },
      /E layer, in metres/,
    ],
    [{ priors: { EX: 1 } }, /priors: unknown key "EX"/],
    [{ site: { boresite: 0 } }, /site: unknown key "boresite"/],
  ]) {
    assertRefused(RADAR, (problem) => Object.assign(problem, fields), message);
  }
  for (const [fields, message] of [
    [{ mean: [1500, 20] }, /track "1": none of the paths EE, EF, FE, FF gives/],
    [{ priors: { EF: 2 } }, /track "1", path "EF": prior must be/],
    [
      {
        cov: [
          [1, 0],
          [0, -1],
        ],
      },
      /track "1": cov is not positive definite/,
    ],
  ]) {
    assertRefused(RADAR, ({ tracks }) => Object.assign(tracks[0], fields), message);
  }
});

test("options are checked", () => {
  for (const [options, message] of [
    [{ K: 2 }, /there is no option "K"/],
    [{ k: 0 }, /k must be a whole number from 1 to 1000/],
    [{ gate: -1 }, /gate must be/],
    [{ method: "relaxation", targets: 2 }, /need the exact method/],
    [{ targets: 1 }, /targets must be from 2 to 3/],
  ]) {
    assert.throws(() => resolveMultipath(JSON.parse(GROUND), options), message);
  }
});

test("a path with a prior of 0 is never taken, and any text is an id", () => {
  const problem = JSON.parse(GROUND.replace('"c"', '"__proto__"'));
  problem.tracks[2].paths.EE.prior = 0;
  assert.equal(JSON.stringify(resolveMultipath(problem).targets[1].tracks), '{"__proto__":"FF"}');
});
