// Runs the tests under test/ whose path holds one of the arguments. With none, it runs all but the
// *.slow.test.js, which run long simulations, or wait on browsers and on other processes.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

const filters = process.argv.slice(2);
const files = readdirSync("test", { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".test.js"))
  .filter((path) =>
    filters.length === 0
      ? !path.includes(".slow.")
      : filters.some((filter) => path.includes(filter)),
  )
  .map((path) => join("test", path));
if (files.length === 0) throw new Error(`no test file matches ${filters.join(" or ")}`);

const options = ["--test", "--test-concurrency=3", "--test-reporter=spec"];
const { status } = spawnSync(process.execPath, [...options, ...files], { stdio: "inherit" });
process.exitCode = status ?? 1;
