import assert from "node:assert/strict";
import { test } from "node:test";
import { assertMatches, decitrack, decode, file } from "./support/reading.js";

const camera = { fps: 10 };
const row = (frame, score = 0.9) => `${frame},-1,${100 + frame},20,30,80,${score},-1,-1,-1`;
const box = { sensor: "camera", top: 20, width: 30, height: 80 };

test("detections declare a camera, and a frame with no row is an empty scan", async () => {
  const { reports, serials, sensors, notes } = await decode([row(1), row(3)], { camera });
  assert.deepEqual(sensors, { camera: { kind: "box", period: 0.1 } });
  assert.deepEqual(reports, [
    { t: 0.1, left: 101, ...box, confidence: 0.9 },
    { t: 0.2, sensor: "camera" },
    { t: 0.3, left: 103, ...box, confidence: 0.9 },
  ]);
  assert.deepEqual([serials[0], serials[2], notes], [1, 2, []]);
});

test("an assumed frame rate is named, and a long gap costs little", async () => {
  const { reports, notes } = await decode([row(30), row(9e7)]);
  assertMatches(notes, [/30 frames a second.*--fps/]);
  assert.deepEqual([reports[0].t, reports.length], [1, 302]);
});

test("scores of -1 are none, and those on another scale keep their order", async () => {
  const confidences = async (...scores) =>
    (await decode(scores.map((score) => row(1, score)))).reports.map((each) => each.confidence);
  assert.deepEqual(await confidences(-1, -1), [undefined, undefined]);
  const odds = (await confidences(-Math.log(3), 0, Math.log(9))).map((each) => each.toFixed(6));
  assert.deepEqual(odds, ["0.250000", "0.500000", "0.900000"]);
  assert.deepEqual((await confidences(...Array(20).fill(0.7), 1.2)).slice(-2), [0.7, 1]);
});

test("bad rows are named by line", async () => {
  const bad = ["2,-1,5,5,0,9,1", "2.5,-1,5,5,9,9,1", "3,-1,5,5", row(4, "high")];
  assertMatches((await decode([row(1), ...bad])).problems, [
    /^2: the box has no area/,
    /^3: frame: expected a whole number/,
    /^4: width: expected a number, found nothing/,
    /^5: score: expected a number/,
  ]);
});

test("other tables of numbers are not taken for detections", async () => {
  const { reports } = await decode(["t,trackId,x,y,vx,vy,sigma", "1,-1,2,3,4,5,6"]);
  assert.equal(reports[0].x, 2);
  await assert.rejects(decode(["1,7,2,3,4,5,6"]), /expected a header/);
});

test("every frame comes out under its own number, whatever the rate, order and profile", () => {
  const frames = Array.from({ length: 200 }, (_, index) => index + 1);
  const profile = file("p.json", '{"outputHz":1,"sensors":{"door":{"kind":"box","period":0.5}}}');
  for (const [fps, order, ...more] of [
    ["29.97", frames],
    ["14", frames.toReversed(), "--profile", profile],
  ]) {
    const path = file("det.txt", order.map((frame) => `${row(frame)}\n`).join(""));
    const { stdout } = decitrack(["track", path, "--fps", fps, "--out-format", "mot", ...more]);
    const rows = stdout.match(/.+/g).map((line) => line.split(",").map(Number));
    assert.ok(rows[0][0] <= 3);
    assert.deepEqual(
      rows.map(([frame]) => frame),
      frames.slice(rows[0][0] - 1),
    );
    assert.deepEqual(rows.at(-1).map(Math.round), [200, 1, 300, 20, 30, 80, 1, -1, -1, -1]);
  }
});
