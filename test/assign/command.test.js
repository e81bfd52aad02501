import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { readMatrix } from "../../dist/formats/matrix/read.js";

const folder = mkdtempSync(join(tmpdir(), "decitrack-"));
after(() => rmSync(folder, { recursive: true }));

const decitrack = (input, ...args) =>
  spawnSync(process.execPath, ["dist/cli/main.js", "assign", "-", ...args], {
    input,
    encoding: "utf8",
  });

async function read(content, options = {}) {
  const path = join(folder, "costs.csv");
  writeFileSync(path, content);
  const notes = [];
  const { costs, ...names } = await readMatrix(path, options, (note) => notes.push(note));
  return { costs: costs.map((line) => [...line]), ...names, notes };
}

test("the command prints each row's column, and a summary apart", () => {
  const { status, stdout, stderr } = decitrack(
    "53,61,56,70\n56,57,60,59\n96,98,81,99\n66,68,54,77",
  );
  assert.equal(stdout, "row,column,cost\n1,1,53\n2,4,59\n3,3,81\n4,2,68\n");
  assert.equal(stderr, "decitrack: 4 by 4, 4 paired, total 261, optimal\n");
  assert.equal(status, 0);
});

test("a ranking keeps the names, as text, and shows the rows left out", () => {
  const { stdout } = decitrack(',"a,b"\n=x,1\ny,3\n', "--best", "2", "--unassigned-cost", "10");
  const lines = [`1,11,'=x,"a,b",1`, "1,11,y,,", "2,13,'=x,,", '2,13,y,"a,b",3'];
  assert.equal(stdout, `rank,total,row,column,cost\n${lines.join("\n")}\n`);
});

test("a .json file gets what the library returns", () => {
  const out = join(folder, "answer.json");
  decitrack("1,5\n4,2\n", "--maximize", "--out", out);
  const expected = { rowToColumn: [1, 0], cost: 9, optimal: true, gap: 0 };
  assert.deepEqual(JSON.parse(readFileSync(out, "utf8")), expected);
});

test("a bad cell exits 2 with its place", () => {
  const { status, stdout, stderr } = decitrack("1,2\n3,NaN\n");
  assert.match(stderr, /^decitrack: standard input, line 2, cell 2: expected a number.*"NaN"\n$/);
  assert.deepEqual([status, stdout], [2, ""]);
});

test("a matrix is read however it was saved", async () => {
  for (const [content, labels] of [
    ["1.5,\n-3,4\n"],
    ["1,5;inf\r\n-3;4\r\n"],
    ["# saved by NumPy\n1.5e+00 inf\n-3.0e+00 4.0e+00\n"],
    [Buffer.from("\ufeff1.5\tnull\r\n-3\t4\r\n", "utf16le")],
    ["a,b\n1.5,\n-3,4\n"],
    ["p,1.5,\nq,-3,4\n"],
    ["track,a,b\np,1.5,\nq,-3,4\n"],
    [",a,b\n17,1.5,\n12,-3,4\n"],
    [",17,12\np,1.5,\nq,-3,4\n"],
    [",0,1\n0,1.5,\n1,-3,4\n", "both"],
  ]) {
    const { costs } = await read(content, { labels });
    assert.equal(costs.join(";"), "1.5,Infinity;-3,4", `${content}`);
  }
});

test("a line of empty cells is pointed out, since it may have been meant as a row", async () => {
  const { rowNames, notes } = await read("1,\n,\n3,4\n");
  assert.deepEqual(rowNames, ["1", "2"]);
  assert.match(notes.join(), /line 3: the line above is empty or a comment/);
});

test("what is wrong or unclear is refused", async () => {
  for (const [content, message] of [
    ["", /expected a table of costs, found nothing/],
    ["a,b\n", /found only names/],
    ["1,2x,3\n4,5,6\n", /line 1, cell 2: .* found "2x"/],
    ["1,2\nx,4\n5,6\n", /line 2, cell 1: .* found "x"/],
    ["1,2x\n3,4\n", /line 1, cell 2: .* found "2x"/],
    ["1,2\n3x,4\n", /line 2, cell 1: .* found "3x"/],
    ["nan,nan\n1,2\n", /line 1, cell 1: .* found "nan"/],
    ["1,2\n3,-inf\n", /line 2, cell 2: .* found "-inf"/],
    ["1,2,3\n4,5\n", /line 2: expected 3 cells as in the first row, found 2/],
    [",0,1\n0,5,6\n1,7,8\n", /pass --labels both or --labels none/],
    ["id,a,b\n1,5,6\n2,7,8\n", /pass --labels both or --labels columns/],
    ["id,1,2\np,5,6\nq,7,8\n", /pass --labels both or --labels rows/],
  ]) {
    await assert.rejects(read(content), { name: "InputError", message });
  }
});
