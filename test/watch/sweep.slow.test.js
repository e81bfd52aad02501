import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { readOptions } from "../../dist/cli/input-options.js";
import { Random } from "../../dist/lab/random.js";
import { replay } from "../../dist/session/replay.js";
import { PRIORITIES } from "../../dist/watch/alarms.js";
import {
  BEACON,
  EPOCH,
  leastRange,
  MEETING,
  Passage,
  plus,
  SIGHTED,
  size,
  TROUBLE,
} from "./passage.js";

const PASSAGES = Number(process.env.PASSAGES ?? 60);

/** By the second, with no profile: the tracks, the warnings on the threat and elsewhere, and the alarms. */
async function watched(passage) {
  const folder = mkdtempSync(join(tmpdir(), "decitrack-"));
  const outputs = [];
  let session;
  const observer = {
    start: (started) => (session = started),
    output(time, tracks) {
      const t = time - EPOCH;
      if (t < 0 || t >= MEETING) return;
      const { at } = passage.threat[t];
      const reach = 150 + 0.04 * size(plus(at, passage.own[t].at, -1));
      const threats = tracks.filter(
        (track) =>
          track.identity === "211000000" || size(plus(passage.placeOf(track), at, -1)) < reach,
      );
      const wolves = tracks.filter((track) => track.warning && !threats.includes(track));
      outputs[t] = { tracks, threats, wolves, alarms: session.watch.alarms };
    },
  };
  const options = { read: readOptions({}), out: join(folder, "tracks.csv"), note() {} };
  await replay(passage.write(folder), {
    ...options,
    observers: async () => [observer],
  });
  rmSync(folder, { recursive: true });
  return outputs;
}

const secondsFrom = (from, to) =>
  Array.from({ length: Math.max(to - from, 0) }, (_, k) => from + k);

for (let seed = 0; seed < PASSAGES; seed++) {
  const passage = new Passage(new Random(seed), seed);
  test(`passage ${seed} keeps the five rules: ${passage}`, async () => {
    const { trouble, sensed, stated, own, threat } = passage;
    const outputs = await watched(passage);
    const isWarned = (t) => outputs[t]?.threats.some(({ warning }) => warning);
    const rings = (t, kind) => outputs[t]?.alarms.some((alarm) => alarm.kind === kind);
    const failing = (times, holds) => times.filter((t) => t < MEETING - 15 && !holds(t));
    const holdsAt = (rule, times, holds) =>
      assert.deepEqual(failing(times, holds).slice(0, 3), [], rule);

    // Own ship's fixes take a few seconds to show a turn.
    const isSteady = (t) =>
      size(plus(own[t].velocity, own[Math.max(t - 20, 0)].velocity, -1)) === 0;
    holdsAt(
      "never later than the source",
      stated
        .filter(isSteady)

        .map((t) => t + 10),
      isWarned,
    );
    assert.ok(
      secondsFrom(SIGHTED, SIGHTED + 45).some((t) => outputs[t].threats.length > 0),
      "shown soon",
    );

    assert.ok(
      leastRange(
        plus(threat[TROUBLE].at, own[TROUBLE].at, -1),
        plus(threat[TROUBLE].velocity, own[TROUBLE].velocity, -1),
      ) < 1,
    );
    holdsAt("a warning ends only on evidence", secondsFrom(TROUBLE - 20, MEETING), isWarned);
    const late = secondsFrom(TROUBLE + 115, MEETING);
    if (trouble === "falls silent")
      holdsAt("a lost target has its alarm", late, (t) => rings(t, "lost-target"));
    if (trouble === "beacon") {
      const stays = (t) => outputs[t].tracks.some(({ identity }) => identity === BEACON);
      holdsAt(
        "a beacon stays",
        secondsFrom(SIGHTED + 2, MEETING),
        (t) => stays(t) && outputs[t].alarms[0].kind === "distress",
      );
    }

    const isBlind = (t) => trouble === "GPS stops" && t > TROUBLE + 10;
    holdsAt(
      "unknown is not zero",
      secondsFrom(20, MEETING).filter((t) => t !== TROUBLE + 10),
      (t) => rings(t, "no-position") === isBlind(t),
    );
    if (trouble === "AIS stops")
      holdsAt("silence is not all clear", late, (t) => rings(t, "silent-sensor"));
    if (trouble === "none")
      holdsAt(
        "no sensor is silent",
        secondsFrom(SIGHTED + 5, MEETING),
        (t) => !rings(t, "silent-sensor"),
      );

    const wolves = failing(secondsFrom(0, MEETING), (t) => !outputs[t]?.wolves.length);
    assert.deepEqual(wolves.slice(0, 3), [], `no wolf, with ${sensed}`);
    const doubled = failing(
      secondsFrom(0, MEETING),
      (t) => !(outputs[t]?.threats.filter(({ warning }) => warning).length > 1),
    );
    assert.ok(doubled.length <= 30, `two warnings for one ship from ${doubled[0]}`);

    for (const { tracks, alarms } of outputs.filter(Boolean)) {
      const numbers = (list) => list.map(({ track }) => track).sort();
      const collisions = alarms.filter(({ kind }) => kind === "collision");
      assert.deepEqual(numbers(collisions), numbers(tracks.filter(({ warning }) => warning)));
      const ranks = alarms.map(({ priority }) => PRIORITIES.indexOf(priority));
      assert.deepEqual(ranks, ranks.toSorted());
    }
  });
}
