// Boxes that are numbered by frame, as detectors other than MOTChallenge's write them.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fuzzDecoders } from "./support/fuzz.js";
import { assertFields, assertMatches, decode, file, isRefusal, read } from "./support/reading.js";

const camera = { fps: 10 };
const BOX = {
  sensor: "camera",
  left: 20,
  top: 30,
  width: 40,
  height: 60,
  confidence: 0.9,
  class: "2",
};
const table = (header, row) => `${header}\n${[1, 3].map(row).join("\n")}\n`;
const coco = (image_id) => ({ image_id, category_id: 2, bbox: [20, 30, 40, 60], score: 0.9 });
const TABLES = [
  table("frame,x1,y1,x2,y2,conf,cls", (frame) => `${frame},20,30,60,90,0.9,2`),
  table(
    "image;xmin;ymin;xmax;ymax;score;label",
    (frame) => `cam2_000${frame}.jp2;20;30;60;90;0,9;2`,
  ),
  table("frame_id,x_center,y_center,w,h,score,class_id", (frame) => `${frame}.0,40,60,40,60,0.9,2`),
  JSON.stringify([1, 3].map(coco)),
  JSON.stringify(["frame_1", "frame_3"].map(coco), null, 2),
];

function assertVideo({ reports, problems, sensors }, box) {
  assert.deepEqual([problems, sensors.camera], [[], { kind: "box", period: 0.1 }]);
  assert.deepEqual(reports[1], { t: 0.2, sensor: "camera" });
  assertFields(reports[0], { ...box, t: 0.1 });
  assertFields(reports[2], { ...box, t: 0.3 });
}

test("corners, centres and COCO's results give the same boxes, and a frame with none is a scan", async () => {
  for (const text of TABLES) assertVideo(await read([file("boxes", text)], { camera }), BOX);
});

test("a frame's number is a time only where there is no other, and a rate is assumed only for boxes", async () => {
  const timed = await decode("frame,t,x,y\n7,2,1,1\n", { camera });
  assert.deepEqual(timed.reports, [{ t: 2, x: 1, y: 1 }]);
  const points = "frame,x,y\n7,1,1\n";
  assert.deepEqual((await decode(points, { camera })).reports, [{ t: 0.7, x: 1, y: 1 }]);
  assert.deepEqual((await decode(points, { live: true })).reports, [{ x: 1, y: 1 }]);
  await assert.rejects(decode(points), isRefusal(/give --fps/));
  assert.match((await decode(TABLES[0])).notes[0], /30 frames a second/);
});

function folderOf(files) {
  const folder = dirname(file("classes.txt", "person\nbicycle\ncar\n"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

const LABEL = "2 0.4 0.6 0.4 0.6";
const SHARES = { ...BOX, left: 0.2, top: 0.3, width: 0.4, height: 0.6 };

test("a folder of YOLO's labels is a video", async () => {
  const scored = { "clip_3.txt": `${LABEL} 0.9 7\r\n`, "clip_1.txt": `\ufeff${LABEL} 0.9\n\n` };
  assertVideo(await read([folderOf(scored)], { camera }), SHARES);
  const bare = { "001.txt": LABEL, "002.txt": "", "003.txt": `${LABEL} 1` };
  assertVideo(await read([folderOf(bare)], { camera }), { ...SHARES, confidence: undefined });
});

test("a folder's faults are named", async () => {
  const { problems } = await read([
    folderOf({ "a_9.txt": LABEL, "a_10.txt": `${LABEL} 0.1 0.2 0.3 0.4` }),
  ]);
  assertMatches(problems, [/^10: expected a class, a box's centre and its size/]);
  await assert.rejects(
    read([folderOf({ "a_1.txt": LABEL, "b_1.txt": LABEL })]),
    isRefusal(/"a_N.txt" and "b_N.txt"/),
  );
  await assert.rejects(read([folderOf({})]), isRefusal(/a ROS 2 bag or YOLO's/));
});

fuzzDecoders([
  ["csv", TABLES[0]],
  ["ndjson", TABLES[3]],
  ["yolo", `a_1.txt:${LABEL} 0.9\na_2.txt:\na_4.txt:${LABEL}\n`],
]);
