import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { before, describe, test } from "node:test";
import { startTracker } from "../../dist/index.js";
import { PROFILE, scratch, until } from "./support.js";

const path = scratch();
const WEEK_MS = 7 * 86_400_000;
const wall = Date.now;

async function boot(t, state) {
  const live = await startTracker(PROFILE, { state: path(state), priority: false });
  t?.after(() => live.stop());
  const seen = { live, warnings: [] };
  live.on("warning", (message) => seen.warnings.push(message));
  live.on("tracks", () => {
    throw new Error("a careless listener");
  });
  live.on("tracks", (tracks, time) => Object.assign(seen, { tracks, time }));
  await until(() => seen.tracks);
  return seen;
}

describe("a board with a state file", () => {
  let first;
  before(async () => {
    first = await boot(undefined, "a");
    await until(() => {
      first.live.push({ x: 0, y: 0, identity: "OLD" });
      return first.tracks.length > 0;
    });
    await first.live.stop();
    copyFileSync(path("a"), path("b"));
  });

  test("tracks on past a listener that throws, and says so once", () => {
    assert.equal(first.warnings.filter((text) => /a careless listener/.test(text)).length, 1);
  });

  test("shows no resumed track when it boots in 1970", async (t) => {
    const bootMs = wall();
    t.mock.method(Date, "now", () => wall() - bootMs);
    const { tracks, warnings } = await boot(t, "a");
    assert.deepEqual(tracks, []);
    assert.match(warnings[0], /unknown age/);
  });

  test("drops resumed tracks when its clock is set a week on, and tracks anew", async (t) => {
    const seen = await boot(t, "b");
    assert.equal(seen.tracks[0].identity, "OLD");
    t.mock.method(Date, "now", () => wall() + WEEK_MS);
    await until(() => 1000 * seen.time > wall() + WEEK_MS / 2);
    assert.deepEqual(seen.tracks, []);
    await until(() => {
      seen.live.push({ x: 900, y: 0, identity: "NEW" });
      return seen.tracks[0]?.identity === "NEW";
    });
    assert.ok(seen.live.stats().skippedCycles < 1000);
  });
});
