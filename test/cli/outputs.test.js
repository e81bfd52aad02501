import assert from "node:assert/strict";
import { copyFileSync, existsSync, mkdirSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { decitrack, path, profile, read, reportsCsv, start, write } from "./support.js";

const COSTS = "4,1\n2,5\n";
const ESTIMATES = "source,network,trackId,x,sigma_x\na,n,1,10,2\nb,n,1,11,2\n";
const truth = write("truth.csv", "t,id,x,y\n0,1,0,0\n");
const CALLS = [
  ["assign", write("costs.csv", COSTS)],
  ["fuse", write("estimates.csv", ESTIMATES)],
  ["init", write("reports.csv", reportsCsv(1))],
  ["multipath", fileURLToPath(new URL("../samples/multipath/radar-v1.json", import.meta.url))],
  ["score", truth, truth],
  ["--help"],
];

const redirected = (args, redirection) =>
  start(args, { wrap: (command) => ["sh", "-c", `exec "$@" ${redirection}`, "sh", ...command] })
    .ended;

for (const args of CALLS) {
  test(`${args[0]} fails plainly on a full disk`, { skip: !existsSync("/dev/full") }, async () => {
    const { code, err } = await redirected(args, "> /dev/full");
    assert.equal(code, 1);
    assert.match(err, /^decitrack: .*no space left on device.*\n$/m);
  });

  test(`${args[0]} ends quietly when its reader has gone`, async () => {
    const { child, ended } = start(args);
    child.stdout.destroy();
    const { code, err } = await ended;
    assert.equal(code, 0, err);
  });
}

test("a file that fills up is named", { skip: !existsSync("/dev/full") }, async () => {
  const { code, err } = await decitrack([...CALLS[0], "--out", "/dev/full"]);
  assert.deepEqual([code, err], [1, "decitrack: /dev/full: no space left on device\n"]);
});

test("no command writes over its input, named or redirected", async () => {
  const [[, costs], [, estimates]] = CALLS;
  const stored = read("profile.json");
  const runs = await Promise.all([
    decitrack(["assign", costs, "--out", costs]),
    redirected(["fuse", "-", "--out", estimates], `< '${estimates}'`),
    decitrack(["simulate", "--profile", profile, "--out", path("."), "--seconds", "1"]),
  ]);
  for (const { code, err } of runs) {
    assert.equal(code, 2);
    assert.match(err, /is an input, and would be overwritten/);
  }
  assert.deepEqual(["costs.csv", "estimates.csv", "profile.json"].map(read), [
    COSTS,
    ESTIMATES,
    stored,
  ]);
});

test("every reader of tables says what it had to guess", async () => {
  const calls = [
    [["assign", "-"], "1.040;2\n3;4\n"],
    [["fuse", "-"], ESTIMATES.replaceAll(",", ";").replace("10", "1.040")],
    [["score", truth, "-"], "t;id;x;y\n0;1;1.040;0\n"],
  ];
  for (const [args, input] of calls) {
    const { code, err } = await decitrack(args, input);
    assert.equal(code, 0);
    assert.match(err, /standard input: 1\.040 is read as a decimal/);
  }
});

test("no output may replace or join the files of a folder that is read", async () => {
  for (const folder of ["labels", "bag"]) mkdirSync(path(folder));
  const label = "0 0.5 0.5 0.1 0.2 0.9\n";
  for (const frame of [1, 2, 3]) write(`labels/clip_${frame}.txt`, label);
  copyFileSync(new URL("../samples/ros/odometry.mcap", import.meta.url), path("bag/run.mcap"));
  const [labels, bag] = [path("labels"), path("bag")];
  const [replaces, joins] = [/is an input/, /would be read as part of/];
  for (const [run, message] of [
    [decitrack(["track", labels, "--stats", path("labels/clip_2.txt")]), replaces],
    [decitrack(["run", "--in", bag, "--trace", path("bag/run.mcap")]), replaces],
    [redirected(["track", labels], `>> '${path("labels/clip_3.txt")}'`), replaces],
    [decitrack(["track", labels, "--links", path("labels/links1.txt")]), joins],
    [decitrack(["track", labels, "--out", path("labels/tracks.mcap")]), joins],
    [decitrack(["track", bag, "--out", path("bag/../bag/tracks.mcap")]), joins],
  ]) {
    const { code, err } = await run;
    assert.equal(code, 2, err);
    assert.match(err, message);
  }
  assert.deepEqual(
    readdirSync(labels).map((name) => read(`labels/${name}`)),
    [label, label, label],
  );
  assert.equal((await decitrack(["track", bag, "--out", path("bag/tracks.csv")])).code, 0);
});
