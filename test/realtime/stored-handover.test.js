import assert from "node:assert/strict";
import { test } from "node:test";
import { startTracker } from "../../dist/index.js";
import { Player } from "../../dist/realtime/stored/player.js";
import { loners, PROFILE, scratch, until } from "./support.js";

const path = scratch();
const profile = { ...PROFILE, sensors: {}, learn: false };

/** Pushes the loners as one sensor's until it is let in and they are shown under its name. */
const hear = (live, outputs, sensor) =>
  until(() => {
    try {
      for (const place of loners(0))
        live.push({ sensor, identity: `${sensor} ${place.x}`, ...place });
    } catch (error) {
      assert.match(error.message, /capacity\.sensors/);
    }
    return outputs.at(-1)?.tracks.some(({ sensors }) => sensors.includes(sensor));
  });

async function start(options) {
  const live = await startTracker(profile, { priority: false, state: path("state"), ...options });
  const outputs = [];
  live.on("warning", () => {});
  live.on("tracks", (tracks, t) => outputs.push({ t, tracks }));
  return { live, outputs };
}

test("passing names in a state file give way, and the recording replays with the right names", async () => {
  const first = await start();
  for (const sensor of ["a", "b"]) first.live.push({ sensor, identity: sensor, x: 0, y: 0 });
  await first.live.stop();

  const { live, outputs } = await start({ record: path("flight") });
  await until(() => outputs.length > 0);
  await hear(live, outputs, "radar");
  await live.stop();
  assert.deepEqual(Object.keys(live.stats().sensors), ["radar", "b"]);
  for (const { identity, sensors } of outputs.flatMap(({ tracks }) => tracks))
    assert.ok(sensors.every((name) => identity.toLowerCase().startsWith(name)));

  const player = new Player(path("flight"), { note: assert.fail });
  assert.deepEqual([...player.outputs()], outputs);
  assert.deepEqual(player.stats().sensors, live.stats().sensors);
});
