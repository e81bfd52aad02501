import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const OUTPUTS = {
  "assign.js": "columns 2, 1, 0 cost 6\nthe three best cost 6, 7, 9\n",
  "boxes.js": "track 1: 60 by 160 pixels at 300, 200\n",
  "live.js": "a van at 120, 40\n",
  "scans.js": "track 1 at 4.5, 5.0\ntrack 2 at 20.0, 5.0\n",
  "step.js": "235000001 at 5.0 m/s, seen by radar and ais\n",
};
const read = (path) => readFileSync(join(ROOT, path), "utf8");

for (const name of readdirSync(join(ROOT, "examples"))) {
  test(`the example ${name} prints its answer`, () => {
    const options = { encoding: "utf8", stdio: "pipe" };
    assert.equal(
      execFileSync(process.execPath, [join(ROOT, "examples", name)], options),
      OUTPUTS[name],
    );
  });
}

const pagesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((path) => path.endsWith(".md"))
    .map((path) => join(folder, path));
const INDEX = "docs/README.md";
const pages = pagesIn("docs");

test("the index links every page, and every link leads to a file and a heading", () => {
  assert.deepEqual(
    pages.filter((page) => !read(INDEX).includes(`(${relative("docs", page)})`)),
    [INDEX],
  );
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/^#+ |[^\w -]/g, "")
      .replaceAll(" ", "-");
  const besideCode = ["src", "native", "bench"].flatMap(pagesIn);
  for (const page of ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", ...pages, ...besideCode]) {
    for (const [link, path, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = path === "" ? page : join(dirname(page), path);
      assert.ok(existsSync(join(ROOT, target)), `${page}: ${link}`);
      if (anchor === "") continue;
      assert.ok(
        read(target)
          .match(/^#+ .*/gm)
          .map(anchorOf)
          .includes(anchor),
        `${page}: ${link}`,
      );
    }
  }
});

test("the page on the library names every export, and shows the example of scans as it is", () => {
  const page = read("docs/reference/library.md");
  const lists = [...read("src/index.ts").matchAll(/\{([^}]*)\}/g)].map(([, list]) => list);
  const names = lists
    .join()
    .match(/\w+/g)
    .filter((word) => word !== "type");
  assert.deepEqual(
    names.filter((name) => !page.includes(`\`${name}\``)),
    [],
  );
  assert.ok(page.includes(read("examples/scans.js").replace(/^\/\/.*\n/, "")));
});

test("the page on profiles names every key", () => {
  const keysOf = (value) =>
    value?.constructor === Object
      ? Object.entries(value).flatMap(([key, inner]) => [key, ...keysOf(inner)])
      : [];
  const keys = keysOf(JSON.parse(read("test/samples/profiles/version-1.json")));
  assert.deepEqual(
    keys.filter((key) => !read("docs/reference/profile.md").includes(key)),
    [],
  );
});
