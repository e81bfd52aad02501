// A detector's boxes, frame by frame. One walker is hidden for a while, and a shadow scores weakly.
import { Tracker } from "decitrack";

const FPS = 25;

/** Stands in for a detector, which gives corners and a score. */
function detect(frame) {
  const walker = { x1: 100 + 2 * frame, y1: 200, x2: 160 + 2 * frame, y2: 360, score: 0.9 };
  const shadow = { x1: 900, y1: 500, x2: 950, y2: 600, score: 0.2 };
  const isHidden = frame > 40 && frame <= 50;
  return isHidden ? [shadow] : [walker, shadow];
}

const tracker = new Tracker({
  sensors: { camera: { kind: "box", period: 1 / FPS, minConfidence: 0.6 } },
});

for (let frame = 1; frame <= 100; frame++) {
  const t = frame / FPS;
  const boxes = detect(frame);
  if (boxes.length === 0) tracker.push({ t, sensor: "camera" });
  for (const { x1, y1, x2, y2, score } of boxes) {
    tracker.push({ t, left: x1, top: y1, width: x2 - x1, height: y2 - y1, confidence: score });
  }
  tracker.step(t);
}

for (const { track, left, top, width, height } of tracker.tracks()) {
  const [x, y, w, h] = [left, top, width, height].map(Math.round);
  console.log(`track ${track}: ${w} by ${h} pixels at ${x}, ${y}`);
}
