// Calibrated cameras, against boxes that are projected here as a textbook does it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Tracker } from "../../dist/index.js";
import { rayThrough } from "../../dist/intake/optics.js";
import {
  assertNear,
  distance,
  line,
  mean,
  nearestTo,
  only,
  Rig,
  range,
  testDraws,
} from "./support.js";

const LENS = { fx: 900, fy: 900, cx: 960, cy: 540, width: 1920, height: 1080 };
const RADIANS = Math.PI / 180;

/** OpenCV's model, from a point that is so far to the right and down for each unit ahead. */
function pixelOf({ fx, fy, cx, cy, distortion = [], fisheye }, x, y) {
  const [k1 = 0, k2 = 0, p1 = 0, p2 = 0, k3 = 0] = distortion;
  const r = x * x + y * y;
  const angle = Math.atan(Math.sqrt(r));
  const bent = angle * (1 + k1 * angle ** 2 + k2 * angle ** 4 + p1 * angle ** 6 + p2 * angle ** 8);
  const radial = 1 + k1 * r + k2 * r * r + k3 * r ** 3;
  const [u, v] = fisheye
    ? [x, y].map((part) => (part * bent) / Math.sqrt(r))
    : [
        x * radial + 2 * p1 * x * y + p2 * (r + 2 * x * x),
        y * radial + p1 * (r + 2 * y * y) + 2 * p2 * x * y,
      ];
  return [cx + fx * u, cy + fy * v];
}

/** The box round a standing cylinder, cut to the image, or nothing if little of it shows. */
function boxOf(
  random,
  { position = [0, 0], altitude, mount: { yaw = 0, pitch = 0 } = {}, camera },
  target,
) {
  const { x, y, tall = 1.75, wide = 0.5 } = target;
  const pixels = range(24).map((k) => {
    const east = x + (wide / 2) * Math.sin((k * Math.PI) / 6) - position[0];
    const north = y + (wide / 2) * Math.cos((k * Math.PI) / 6) - position[1];
    const up = (k < 12 ? 0 : tall) - altitude;
    const [sin, cos] = [Math.sin(yaw * RADIANS), Math.cos(yaw * RADIANS)];
    const [level, right] = [east * sin + north * cos, east * cos - north * sin];
    const ahead = level * Math.cos(pitch * RADIANS) + up * Math.sin(pitch * RADIANS);
    const down = level * Math.sin(pitch * RADIANS) - up * Math.cos(pitch * RADIANS);
    return ahead > 0.1 ? pixelOf(camera, right / ahead, down / ahead) : [NaN, NaN];
  });
  const [us, vs] = [0, 1].map((axis) => pixels.map((pixel) => pixel[axis]));
  const error = 0.015 * (Math.max(...vs) - Math.min(...vs));
  const side = (value, most) => Math.min(Math.max(random.normal(value, error), 0), most);
  const [left, right] = [Math.min, Math.max].map((of) => side(of(...us), camera.width));
  const [top, bottom] = [Math.min, Math.max].map((of) => side(of(...vs), camera.height));
  return right - left > 4 && bottom - top > 4
    ? [{ left, top, width: right - left, height: bottom - top, confidence: 0.9 }]
    : [];
}

const cameraAt = (position, altitude, yaw, pitch, camera = LENS) => ({
  kind: "box",
  period: 0.1,
  pd: 0.9,
  clutterPerScan: 0.2,
  ...{ position, altitude, camera, mount: { yaw, pitch } },
});
const yard = (sensors, seed) =>
  new Rig({ area: [-60, -60, 60, 60], motion: { maxSpeed: 3, maxAcceleration: 2 }, sensors }, seed);

testDraws("a pixel's ray undoes a lens's distortion", 50, (random) => {
  const fisheye = random.chance(0.5);
  const distortion = [
    random.uniform(-0.2, 0.1),
    random.uniform(0, 0.05),
    random.normal(0, 0.002),
    random.normal(0, 0.002),
  ];
  const camera = { ...LENS, distortion, fisheye };
  const [x, y] = [random.uniform(-0.9, 0.9), random.uniform(-0.5, 0.5)];
  const [ahead, right, down] = rayThrough(camera, ...pixelOf(camera, x, y));
  assertNear(right / ahead, x, 1e-4);
  assertNear(down / ahead, y, 1e-4);
});

testDraws(
  "one camera gives a track in metres, from a doorway, a mast or a drone",
  18,
  (random, seed) => {
    const [altitude, pitch] = [
      [2.5, -15],
      [8, -30],
      [25, -85],
    ][seed % 3];
    const yaw = random.uniform(0, 360);
    const lens = { ...LENS, distortion: [random.uniform(-0.15, 0), 0.02] };
    const sensor = cameraAt([3, -2], altitude, yaw, pitch, lens);
    const [ahead, tall] = [altitude / Math.tan(-pitch * RADIANS), random.uniform(1, 2)];
    const [east, north] = [Math.sin(yaw * RADIANS), Math.cos(yaw * RADIANS)];
    const path = line(3 + ahead * east - 4 * north, -2 + ahead * north + 4 * east, north, -east);
    const rig = yard({ sensor }, seed);
    const track = only(rig.run(0, 8, (t) => boxOf(random, sensor, { ...path(t), tall }), 0.1));
    assert.equal(rig.shown.size, 1);
    assert.ok(distance(track, path(8)) < 0.4, `${distance(track, path(8))} m off`);
    assertNear(track.speed, 1, 0.35);
    assert.equal(track.left, undefined);
  },
);

testDraws(
  "a camera names a lidar's track, and carries it beyond the lidar's reach",
  8,
  (random, seed) => {
    const camera = cameraAt([0, 0], 1.6, 0, 0);
    const lidar = { period: 0.1, sigma: { position: 0.1 }, coverage: { range: [0, 15] } };
    const rig = yard({ camera, lidar }, seed);
    const path = line(random.uniform(-3, 3), 6, 0, 1.5);
    const scan = (t) => [
      ...boxOf(random, camera, path(t)).map((box) => ({
        ...box,
        sensor: "camera",
        class: "person",
      })),
      { sensor: "lidar", ...(distance(path(t), { x: 0, y: 0 }) < 15 && rig.near(path(t), 0.1)) },
    ];
    const track = only(rig.run(0, 16, scan, 0.1));
    assert.deepEqual([rig.shown.size, track.class], [1, "person"]);
    assert.ok(distance(track, path(16)) < 1.5, `${distance(track, path(16))} m off at 30 m`);
  },
);

testDraws("a second sensor never makes the picture worse", 24, (random, seed) => {
  const draw = (kind) => {
    const [angle, away] = [random.uniform(0, 360), random.uniform(12, 20)];
    const position = [-away * Math.sin(angle * RADIANS), -away * Math.cos(angle * RADIANS)];
    const plain = { period: 0.1, clutterPerScan: 0.2, position };
    if (kind === "camera") return cameraAt(position, random.uniform(2, 6), angle, -10);
    if (kind === "bearing")
      return { ...plain, kind, sigma: { azimuth: random.logUniform(0.2, 2) } };
    return { ...plain, sigma: { position: random.logUniform(0.05, 0.5) } };
  };
  const sensors = {
    first: draw(random.pick(["camera", "lidar"])),
    second: draw(random.pick(["camera", "lidar", "bearing"])),
  };
  const paths = [line(-5, -3, 0.8, 0.1), line(4, 3, -0.7), line(0, -6, 0.1, 0.3)];
  // The ground is never quite as the calibration says.
  const slope = random.normal(0, 0.5);
  const see = (sensor, place) => {
    const {
      camera,
      kind,
      position: [x, y],
      sigma,
    } = sensor;
    if (camera)
      return boxOf(
        random,
        { ...sensor, mount: { ...sensor.mount, pitch: sensor.mount.pitch + slope } },
        place,
      );
    if (kind === "bearing")
      return {
        azimuth: random.normal(Math.atan2(place.x - x, place.y - y) / RADIANS, sigma.azimuth),
      };
    return { x: random.normal(place.x, sigma.position), y: random.normal(place.y, sigma.position) };
  };
  const scans = range(101).map((look) =>
    Object.entries(sensors).flatMap(([sensor, its]) =>
      paths.flatMap((path) => see(its, path(look / 10))).map((report) => ({ ...report, sensor })),
    ),
  );
  const errorWith = (...names) => {
    const rig = yard(Object.fromEntries(names.map((name) => [name, sensors[name]])), seed);
    const errors = scans.map((scan, look) => {
      const t = look / 10;
      const tracks = rig.run(t, t, () => scan.filter(({ sensor }) => names.includes(sensor)));
      const missed = (path) =>
        tracks.length === 0 ? 1 : Math.min(distance(nearestTo(path(t), tracks), path(t)), 1);
      return mean(paths.map(missed)) + Math.max(tracks.length - paths.length, 0) / paths.length;
    });
    return mean(errors.slice(20));
  };
  const [alone, both] = [errorWith("first"), errorWith("first", "second")];
  // Two cameras share the slope's error, so the lower one's larger part of it cannot be weighed away.
  assert.ok(both < 1.2 * alone + 0.01, `${both} m with both, and ${alone} m with one`);
});

test("a camera on a platform that turns and drives keeps its target in one place", () => {
  const rig = yard({
    ins: { kind: "pose" },
    eye: { ...cameraAt([0, 0], 0, 0, 0), mount: { on: "ins", offset: [0, 0, -2] } },
  });
  const target = { x: 2, y: 14 };
  const scan = (t) => {
    const [y, yaw] = [t, 15 * Math.sin(t)];
    const boxes = boxOf(rig.random, cameraAt([0, y], 2, yaw, 0), target);
    return [{ sensor: "ins", x: 0, y, yaw }, ...boxes.map((box) => ({ ...box, sensor: "eye" }))];
  };
  const track = only(rig.run(0, 7, scan, 0.1));
  assert.ok(distance(track, target) < 0.3 && track.speed < 0.3, JSON.stringify(track));
});

test("boxes with no calibration are refused beside reports in metres, and so is a camera on the ground", () => {
  const box = { t: 0, sensor: "eye", left: 500, top: 300, width: 60, height: 170 };
  const plot = { t: 0, sensor: "radar", range: 20, azimuth: 5 };
  for (const [first, second] of [
    [box, plot],
    [plot, box],
  ]) {
    const tracker = new Tracker();
    tracker.push(first);
    assert.throws(
      () => tracker.push(second),
      /"eye" gives boxes in pixels.*"radar".*"camera" calibration/,
    );
  }
  assert.throws(
    () => new Tracker({ sensors: { eye: { camera: LENS } } }),
    /eye\.altitude: expected the camera's height/,
  );
});

testDraws("a camera on a robot takes the boxes that come before their pose", 1, (random) => {
  const mount = { on: "base", offset: [0, 0, -1.2] };
  const tracker = new Tracker({
    sensors: { base: { kind: "pose" }, camera: { kind: "box", camera: LENS, mount } },
  });
  for (const k of range(40)) {
    const t = k / 10;
    for (const box of boxOf(random, { altitude: 1.2, camera: LENS }, { x: 1, y: 6 }))
      tracker.push({ t, sensor: "camera", ...box });
    tracker.push({ t, sensor: "base", x: 0, y: 0, yaw: 0 });
    tracker.step(t);
  }
  assert.equal(tracker.stats().reports.rejected, 0);
  assert.ok(distance(only(tracker.tracks()), { x: 1, y: 6 }) < 0.5);
});
