import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { loadProfile } from "../../dist/session/profiles.js";
import { damaged, orRefusal, SEARCH } from "../formats/support/fuzz.js";
import { file, isRefusal } from "../formats/support/reading.js";

const PINHOLE = { fx: 612.5, fy: 610, cx: 320.25, cy: 241, width: 640, height: 480 };
const CAMERA = { ...PINHOLE, distortion: [-0.25, 0.1, 0, 0.001, 0] };

const ROS = `image_width: 640
image_height: 480
camera_name: front
camera_matrix:
  rows: 3
  cols: 3
  data: [612.5, 0, 320.25,
         0, 610, 241, 0, 0, 1]
distortion_model: plumb_bob
distortion_coefficients:
  rows: 1
  cols: 5
  data: [-0.25, 0.1, 0, 0.001, 0]
`;
const OPENCV = `%YAML:1.0
---
calibration_time: "Thu 14 Mar 2024"
image_width: 640
image_height: 480
camera_matrix: !!opencv-matrix
   rows: 3
   cols: 3
   dt: d
   data: [ 6.1250000000000000e+02, 0., 3.2025000000000000e+02, 0.,
       610., 241., 0., 0., 1. ]
distortion_coefficients: !!opencv-matrix
   rows: 5
   cols: 1
   dt: d
   data: [ -2.5e-01, 1.0e-01, 0., 1.0e-03, 0. ]
`;
const XML = `<?xml version="1.0"?>
<opencv_storage>
<cameraResolution>
  640 480</cameraResolution>
<cameraMatrix type_id="opencv-matrix">
  <rows>3</rows><cols>3</cols><dt>d</dt>
  <data>
    612.5 0. 320.25 0. 610.
    241. 0. 0. 1.</data></cameraMatrix>
<dist_coeffs type_id="opencv-matrix">
  <rows>1</rows><cols>5</cols><dt>d</dt>
  <data>-0.25 0.1 0. 1.0e-03 0.</data></dist_coeffs>
</opencv_storage>
`;
const K = [612.5, 0, 320.25, 0, 610, 241, 0, 0, 1];
const SIZE = { width: 640, height: 480 };
const SAMPLES = [
  ROS,
  `\ufeff${ROS.replaceAll("\n", "\r\n")}`,
  OPENCV,
  OPENCV.replace("---\n", ""),
  XML,
  JSON.stringify({ ...SIZE, K: { type_id: "opencv-matrix", data: K }, D: CAMERA.distortion }),
  JSON.stringify(
    { ...SIZE, mtx: [K.slice(0, 3), K.slice(3, 6), K.slice(6)], dist: [CAMERA.distortion] },
    null,
    "\t",
  ),
  `height: 480\nwidth: 640\nd: [${CAMERA.distortion}]\nk:\n- ${K.join("\n- ")}\n---\n`,
];

function cameraIn(text, name = "front.yaml") {
  const path = file(
    "rig.json",
    JSON.stringify({ sensors: { eye: { kind: "box", altitude: 2, camera: name } } }),
  );
  writeFileSync(join(dirname(path), "front.yaml"), text);
  return JSON.parse(JSON.stringify(loadProfile(path).sensors.eye.camera));
}

test("a calibration beside the profile is read as OpenCV and ROS save it", () => {
  for (const text of SAMPLES) assert.deepEqual(cameraIn(text), CAMERA, text);
});

test("a fisheye lens is known by either one's word for it", () => {
  const fisheye = { ...PINHOLE, distortion: CAMERA.distortion.slice(0, 4), fisheye: true };
  assert.deepEqual(cameraIn(ROS.replace("plumb_bob", "equidistant")), fisheye);
  assert.deepEqual(cameraIn(`${OPENCV}fisheye_model: 1\n`), fisheye);
});

test("a calibration that cannot be used is refused, with the place and the cause", () => {
  for (const [text, pattern, name] of [
    [ROS, /rig.json: sensors.eye.camera: rear.yaml: no such file/i, "rear.yaml"],
    ["baseline: 0.1\n", /front.yaml: expected a key such as camera_matrix/],
    [ROS.replace("612.5", "0"), /expected a camera matrix/],
    [ROS.replace("612.5", "wide"), /only numbers in the matrix/],
    [ROS.replace("plumb_bob", "omni"), /lens model .* found "omni"/],
    [ROS.replace("0.001, 0]", "0, 0, 0, 0, 0, 0.1]"), /at most 8/],
    [ROS.replace("1]", "1"), /not YAML, JSON or XML: .* line/],
    [XML.slice(0, -9), /not YAML, JSON or XML/],
  ])
    assert.throws(() => cameraIn(text, name), isRefusal(pattern));
});

test("a damaged calibration is read or refused", async () => {
  const texts = fc.oneof(...[ROS, OPENCV, XML].map(damaged));
  const read = async (text) => void (await orRefusal(() => cameraIn(text)));
  await fc.assert(fc.asyncProperty(texts, read), SEARCH);
});
