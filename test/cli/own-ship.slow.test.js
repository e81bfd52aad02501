import assert from "node:assert/strict";
import { test } from "node:test";
import { decitrack, path, rowsOf } from "./support.js";

test("a flight recording replays the closest approaches of the live run", async () => {
  const flight = path("harbour.flight");
  const options = ["--no-view", "--no-priority", "--seconds", "8", "--record", flight];
  const live = await decitrack(["demo", "harbour", ...options]);
  const rows = rowsOf(live.out);
  assert.ok(rows.length > 20 && rows.every(({ cpa }) => Number(cpa) > 0), live.err);
  assert.equal((await decitrack(["track", flight])).out, live.out);
});
