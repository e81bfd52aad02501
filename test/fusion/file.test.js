import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Random } from "../../dist/lab/random.js";
import { fuseFile } from "../../dist/session/centre/fuse-file.js";
import { decitrack, path, read, write } from "../cli/support.js";
import { assertClose, range } from "./support.js";

const HEADER = "source,network,trackId,x,sigma_x";
const PLANAR = `${HEADER},y,sigma_y,cov_x_y`;

async function fuse(lines, options = {}) {
  const answer = await fuseFile(write("estimates.csv", lines.join("\n")), {
    note() {},
    ...options,
  });
  return answer.map((line) => JSON.parse(line));
}

test("superseded estimates and duplicates are members, and only the best are fused", async () => {
  const objects = await fuse([
    HEADER,
    "a,n1,7,101,1",
    "a,n1,7,104,4",
    "a,n2,3,102,2",
    "b,n1,7,5000,1",
    "b,n2,1,99,2",
    "a,n2,7,5001,1",
    "b,n2,2,-3000,1",
  ]);
  assert.deepEqual(
    objects.map(({ members }) => members),
    [[1, 2, 3, 5], [4, 6], [7]],
  );
  assertClose(
    objects.map(({ state }) => state.x),
    [100.6, 5000.5, -3000],
  );
  assertClose(
    objects.map(({ sigma }) => sigma.x),
    [0.8 ** 0.5, 0.5 ** 0.5, 1],
  );
});

test("of two estimates as good as each other, the later stands", async () => {
  assert.equal((await fuse([HEADER, "a,n,1,5,1", "a,n,1,6,1"]))[0].state.x, 6);
});

test("each method and cost finds planted objects, with or without Pd and density", async () => {
  const random = new Random(3);
  const names = ["x", "y", "z", "u", "v", "w"];
  const lines = [`source,network,trackId,${names},${names.map((name) => `sigma_${name}`)}`];
  const planted = range(12).map((object) => {
    const truth = names.map(() => random.uniform(0, 300));
    return range(5).flatMap((source) => {
      const sums = names.map(() => 0);
      return range(source < 2 || random.chance(0.6) ? 3 : 0).map((look) => {
        for (const [i, value] of truth.entries()) sums[i] += random.normal(value, 4);
        const network = random.integer(3);
        const sigmas = names.map(() => 4 / Math.sqrt(look + 1));
        const id = (object + 7 * network) % 25;
        return (
          lines.push(
            `${source},${network},${id},${sums.map((sum) => sum / (look + 1))},${sigmas}`,
          ) - 1
        );
      });
    });
  });
  for (const method of ["exact", "lagrangian", "sequential", "lp"]) {
    for (const options of [{}, { pd: 0.7, density: 300 ** -6 }, { criterion: "distance" }]) {
      const objects = await fuse(lines, { method, ...options });
      assert.deepEqual(
        objects.map(({ members }) => members),
        planted,
        method,
      );
    }
  }
});

test("sources that each see a small part still join what they share", async () => {
  const rows = range(60).flatMap((s) => [`${s},n,1,${100 * s},1`, `${s},n,2,${100 * s + 101},1`]);
  assert.equal((await fuse([HEADER, ...rows])).length, 61);
});

test("an object that a hundred sources see is not split by its two farthest estimates", async () => {
  const rows = range(100).map((s) => `${s},n,1,${[-2.9, 2.9][s - 98] ?? s / 50 - 1},1`);
  assert.equal((await fuse([HEADER, ...rows], { method: "sequential", density: 1e-4 })).length, 1);
});

test("angles wrap, and come back in their column's range", async () => {
  const fused = async (name, a, b, options) => {
    const header = `source,network,trackId,${name},sigma_${name}`;
    const objects = await fuse([header, `a,n,1,${a},2`, `b,n,1,${b},2`], options);
    return objects.map(({ state }) => state[name]);
  };
  assertClose(await fused("heading", 359, 3), [1]);
  assertClose(await fused("heading", 1, 357), [359]);
  assertClose(await fused("heading", -3, 1), [-1]);
  assertClose(await fused("lon", 179, -177), [-179]);
  assertClose(await fused("phase", 99, 3, { angles: [["phase", 100]] }), [1]);
  assertClose(await fused("heading", 359, 3, { angles: [["heading", 0]] }), [359, 3]);
  await assert.rejects(fused("x", 1, 2, { angles: [["y"]] }), /--angle: expected one of x/);
});

test("full covariances are fused, under any of their names", async () => {
  // Two thin ellipses along the diagonals, which cross at (10, 0).
  for (const [errors, own] of [
    ["sigma_x,sigma_y,cov_x_y", 101 ** 0.5],
    ["covXX,covYY,covXY", 101],
    ["Cov x x,sigma_y,covariance_y_x", [101, 101 ** 0.5]],
  ]) {
    const both = Array.isArray(own) ? own : [own, own];
    const [object, ...others] = await fuse([
      `source,network,trackId,x,y,${errors}`,
      `a,n,1,15,5,${both},100`,
      `b,n,1,15,-5,${both},-100`,
    ]);
    const variance = 201 / 202;
    assert.deepEqual(others, []);
    assertClose(Object.values(object.state), [15 - 500 / 101, 0]);
    assertClose(Object.values(object.cov).flatMap(Object.values), [variance, 0, 0, variance]);
    assertClose(object.sigma.y, variance ** 0.5);
  }
});

test("a correlation parts what the sigmas alone would join", async () => {
  const count = async (cov, second) => {
    const header = "source,network,trackId,pos_x,pos_y,sigma_pos_x,sigma_pos_y,cov_pos_x_pos_y";
    return (await fuse([header, `a,n,1,0,0,10,10,${cov}`, `${second},1,2,-2,10,10,${cov}`])).length;
  };
  for (const second of ["b,n", "a,m"]) {
    assert.deepEqual([await count(0, second), await count(99.9, second)], [1, 2]);
  }
});

/** Objects in a square of 100 sigmas. Each source has its own Pd, and some false estimates. */
function crowd({ pd, falseEach, unit }) {
  const random = new Random(4);
  const anywhere = () => range(2).map(() => random.uniform(0, 100));
  const objects = range(60).map(anywhere);
  const rows = pd.flatMap((chance, source) =>
    [...objects.filter(() => random.chance(chance)), ...range(falseEach).map(anywhere)].map(
      (place, id) =>
        `${source},n,${id},${place.map((x) => unit * random.normal(x, 0.3))},${0.3 * unit},${0.3 * unit}`,
    ),
  );
  return ["source,network,trackId,x,y,sigma_x,sigma_y", ...rows];
}

async function beliefs(lines, options) {
  let summary;
  const objects = await fuse(lines, { ...options, note: (note) => (summary = note) });
  const [, low, high = low, density] = summary.match(
    /pd ([\d.]+)(?: to ([\d.]+))?, density (\S+);/,
  );
  return {
    low: +low,
    high: +high,
    density: +density,
    members: objects.map((each) => each.members),
  };
}

test("each source's Pd and the density are learnt, alike in any unit", async () => {
  const scene = { pd: [0.95, 0.8, 0.8, 0.3], falseEach: 30 };
  const { low, high, density, members } = await beliefs(crowd({ ...scene, unit: 1 }));
  assertClose([low, high], [0.3, 0.95], 0.1);
  assertClose(density * 100 ** 2, 30, 0.2);
  for (const unit of [1e-9, 1e9]) {
    assert.deepEqual((await beliefs(crowd({ ...scene, unit }))).members, members);
  }
});

test("a stated Pd or density is held", async () => {
  const lines = crowd({ pd: [0.9, 0.9, 0.9], falseEach: 5, unit: 1 });
  const [byPd, byDensity] = [
    await beliefs(lines, { pd: 0.4 }),
    await beliefs(lines, { density: 50 }),
  ];
  assert.deepEqual([byPd.low, byPd.high, byDensity.density], [0.4, 0.4, 50]);
  assert.equal(byDensity.members.length, lines.length - 1);
});

test("a component that is the same everywhere parts nothing, however the sigmas differ", async () => {
  const rows = range(30).flatMap((k) =>
    [0.001, 50, 50].map((sigma, source) => `${source},n,${k},${100 * k + source / 2},0,1,${sigma}`),
  );
  assert.equal((await fuse(["source,network,trackId,x,z,sigma_x,sigma_z", ...rows])).length, 30);
});

test("objects that stand as close as their errors allow are still fused", async () => {
  const rows = range(300).flatMap((k) => [`a,n,${k},${3 * k},1`, `b,n,${k},${3 * k + 0.5},1`]);
  assert.equal((await fuse([HEADER, ...rows])).length, 300);
});

test("a file is read as a spreadsheet saves it", async () => {
  const notes = [];
  const lines = [
    "\ufeffEstimates",
    "Source;Network;Track ID;Sigma x;x;remark",
    "a;n;1;0,5;1,5;good",
    "",
    "b;n;1;0,5;2,5;",
  ];
  const objects = await fuse(
    lines.map((line) => `${line}\r`),
    { note: (note) => notes.push(note) },
  );
  assert.deepEqual(
    objects.map(({ state, members }) => [state, members]),
    [[{ x: 2 }, [1, 2]]],
  );
  assert.match(notes[0], /line 2: the column "remark" is not used/);
  assert.equal((await fuse([`${HEADER},t`, "a,n,1,1,1,50"], { ignore: ["t"] })).length, 1);
});

test("what is wrong with a file is named by its line", async () => {
  for (const [lines, message] of [
    [[HEADER, "a,n,1,1,1", "a,n,2,1,0"], /line 3: sigma_x: expected a number above 0, found "0"/],
    [[HEADER, "a,n,1,1,-2"], /line 2: sigma_x: expected a number above 0, found "-2"/],
    [[HEADER, "a,n,1,1"], /line 2: sigma_x: .* found nothing/],
    [[HEADER, "a,n,1,far,1"], /line 2: x: expected a number, found "far"/],
    [[HEADER, "a,n,1,1e300,1"], /line 2: x: expected a number from/],
    [[HEADER, ",n,1,1,1"], /line 2: source: .* found nothing/],
    [[HEADER, "a,n,1,1,5,1"], /line 2: expected 5 cells, found 6/],
    [["source,trackId,x,sigma_x", "a,1,1,1"], /line 1: the column "network" is missing/],
    [[`${HEADER},y`, "a,n,1,1,1,1"], /line 1: the column "sigma_y" is missing/],
    [[`${HEADER},sigma_y`, "a,n,1,1,1,1"], /line 1: the column "y" is missing/],
    [[`${HEADER},x`, "a,n,1,1,1,1"], /line 1: there are two columns "x"/],
    [[`${HEADER},cov_x_x`, "a,n,1,1,1,1"], /line 1: there are two sigmas or variances for "x"/],
    [[`${HEADER},cov_x_z`, "a,n,1,1,1,1"], /line 1: "cov_x_z" does not name two components/],
    [[PLANAR, "a,n,1,1,2,1,3,6"], /line 2: cov_x_y: expected less in size than .* 6/],
    [[`${PLANAR},cov_y_x`, "a,n,1,1,2,1,3,1,2"], /line 2: cov_y_x: expected 1, as in the other/],
    [
      [`${PLANAR},z,sigma_z,cov_x_z,cov_y_z`, "a,n,1,0,1,0,1,0.9,0,1,0.9,-0.9"],
      /line 2: the covariance is not positive definite/,
    ],
    [["t,x,y", "1,2,3"], /line 1: expected a header with source/],
    [[HEADER], /there are no estimates/],
    [[], /empty|there are no estimates/],
  ]) {
    await assert.rejects(fuse(lines), { name: "InputError", message });
  }
});

test("the command writes objects and a summary, and exits 2 for a wrong call", async () => {
  const csv = `${HEADER}\na,n,1,1,3\nb,n,1,2,3\n`;
  const file = write("two.csv", csv);
  const [piped, , ...refused] = await Promise.all([
    decitrack(["fuse", "-", "--method", "lp"], csv),
    decitrack(["fuse", file, "--out", path("objects.ndjson")]),
    decitrack(["fuse"]),
    decitrack(["fuse", file, "--rate", "5"]),
    decitrack(["fuse", "--in", file]),
  ]);
  assert.deepEqual(JSON.parse(piped.out), {
    state: { x: 1.5 },
    sigma: { x: Math.sqrt(4.5) },
    members: [1, 2],
  });
  assert.match(piped.err, /2 estimates, 2 without duplicates, 1 objects.*optimal/);
  assert.equal(read("objects.ndjson"), piped.out);
  for (const [index, message] of [
    /expected a file, or --in/,
    /--rate: is for a live/,
    /--in: expected mqtt/,
  ].entries()) {
    assert.equal(refused[index].code, 2);
    assert.match(refused[index].err, message);
  }
});

test("the manual's examples give what it says", async () => {
  const manual = readFileSync(new URL("../../docs/reference/fusion.md", import.meta.url), "utf8");
  const block = (language) => manual.split(`\`\`\`${language}\n`)[1].split("\n```")[0].split("\n");
  assert.deepEqual(
    await fuse(block("csv")),
    block("console")
      .slice(1)
      .map((line) => JSON.parse(line)),
  );
  const code = block("js")
    .join("\n")
    .replace("decitrack", new URL("../../dist/index.js", import.meta.url));
  const { tuples } = await import(write("example.mjs", `${code}\nexport { tuples };`));
  assert.deepEqual(tuples, JSON.parse(code.split("// tuples: ")[1]));
});
