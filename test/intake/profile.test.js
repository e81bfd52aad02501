import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { InputError } from "../../dist/util/errors.js";

const read = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url)));

test("a version 1 profile opens whole", () => {
  const stored = read("../samples/profiles/version-1.json");
  const radar = {
    ...stored.sensors.radar,
    resolution: {},
    clockOffset: 0,
    minConfidence: 0,
    minRangeRate: 0,
    points: 1,
    minPoints: 1,
  };
  radar.sigma = { ...radar.sigma, elevation: 0.5 };
  const added = {
    learn: true,
    closestApproach: { distance: 926, time: 720, restingDistance: 93, height: 300 },
  };
  assert.deepEqual(parseProfile(stored), { ...stored, ...added, sensors: { radar } });
});

test("every profile that ships is valid, and filling in defaults twice changes nothing", () => {
  for (const name of readdirSync(new URL("../../profiles", import.meta.url))) {
    const full = parseProfile(read(`../../profiles/${name}`));
    assert.deepEqual(parseProfile(full), full);
  }
});

for (const [profile, message] of [
  [[], /^profile: expected an object/],
  [{ version: 2 }, /version: expected 1, the newest/],
  [{ ratehz: 10 }, /unknown key "ratehz"; the keys are .*rateHz/],
  [{ rateHz: "10" }, /rateHz: expected a number from 0.01 to 1000, found "10"/],
  [{ area: [0, 0, -1, 1] }, /area: expected \[west, south, east, north\]/],
  [{ capacity: { tracks: 1.5 } }, /capacity.tracks: expected a whole number/],
  [{ capacity: { tracks: 1e9 } }, /capacity.tracks: expected a whole number from 1 to 262144/],
  [{ sensors: { a: { kind: "sonar" } } }, /sensors.a.kind: expected position, or polar/],
  [{ sensors: { a: { sigma: { range: 0 } } } }, /sensors.a.sigma.range: expected a number/],
  [{ motion: { maxSpeed: Number.NaN } }, /motion.maxSpeed: .*found NaN/],
  [
    { sensors: Object.fromEntries([...Array(53).keys()].map((i) => [i, {}])) },
    /sensors: expected at most 52/,
  ],
]) {
  test(`a bad profile is refused with ${message}`, () => {
    assert.throws(
      () => parseProfile(profile),
      (error) => error instanceof InputError && message.test(error.message),
    );
  });
}
