import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import rosmsg from "@foxglove/rosmsg";
import { MessageReader, MessageWriter } from "@foxglove/rosmsg2-serialization";
import lz4 from "lz4js";
import { bagOf, bagPath, EVERYTHING, levelled, messagesIn, only } from "./support/bags.js";
import { fuzzDecoders } from "./support/fuzz.js";
import {
  assertFields,
  assertMatches,
  decitrack,
  decode,
  file,
  isRefusal,
  read,
} from "./support/reading.js";
import { needs, run } from "./support/tools.js";
import { T0 } from "./support/tracks.js";

const RADIANS = Math.PI / 180;
const SCANS = 15;
const FRAMES = ["/tf_static", "/tf"];

function placeOf(report) {
  if (report.azimuth === undefined) return report;
  const { range, azimuth, elevation = 0, sensorLat, sensorLon } = report;
  const { sensorX = (sensorLon - 10) * 111319.49, sensorY = sensorLat * 110574.28 } = report;
  const ground = range * Math.cos(elevation * RADIANS);
  return {
    x: sensorX + ground * Math.sin(azimuth * RADIANS),
    y: sensorY + ground * Math.cos(azimuth * RADIANS),
    alt: report.sensorAlt + range * Math.sin(elevation * RADIANS),
  };
}

function assertSeen(found, topics) {
  assert.deepEqual(found.problems, []);
  const level = levelled(found);
  for (const report of level)
    assertFields(placeOf(report), { x: 6 + report.t - T0, y: 3, alt: 0.9 }, 1e-3);
  for (const topic of topics)
    assert.equal(level.filter(({ sensor }) => sensor === topic).length, SCANS, topic);
  return level;
}

const definitionIn = ({ data }) => rosmsg.parse(Buffer.from(data).toString(), { ros2: true });
const contentOf = ({ schema, data }) => new MessageReader(definitionIn(schema)).readMessage(data);
const changed = (messages, topic, change) =>
  messages.map((each) => {
    if (each.channel.topic !== topic) return each;
    const writer = new MessageWriter(definitionIn(each.schema));
    return { ...each, data: writer.writeMessage({ ...contentOf(each), ...change }) };
  });

test("every kind of sensor sees the target where it is in the root frame", async () => {
  const found = await read([bagPath("everything.mcap")]);
  const level = assertSeen(found, [
    "/scan",
    "/cloud",
    "/returns",
    "/tracks",
    "/objects",
    "/mapped",
  ]);
  for (const { sensor, azimuth, elevation, rangeRate, sensorVx, sensorVy } of level.slice(12)) {
    if (!["/cloud", "/returns"].includes(sensor)) continue;
    const [east, north] = [Math.sin, Math.cos].map((of) => of(azimuth * RADIANS));
    const wanted = (east * (1 - sensorVx) - north * sensorVy) * Math.cos(elevation * RADIANS);
    assertFields({ rangeRate }, { rangeRate: wanted }, 0.01);
  }
  const object = found.reports.find(({ sensor }) => sensor === "/objects");
  assertFields(object, { class: "person", confidence: 0.8, length: 0.6, breadth: 0.4 });
  assertMatches(found.notes, [
    /frame "map"/,
    /using \/tf_static .*\/boxes .*; not using \/image \(Image\)/,
  ]);
});

test("a camera has its CameraInfo, and looks along its optical frame's z", async () => {
  const { sensors } = await read([bagPath("everything.mcap")]);
  const { camera, mount, period } = sensors["/boxes"];
  assert.deepEqual(camera, { fx: 500, fy: 500, cx: 320, cy: 240, width: 640, height: 480 });
  assertFields(mount, { on: "base_link", yaw: -0.1 / RADIANS, pitch: -0.2 / RADIANS, roll: 0 });
  assertFields({ ...mount.offset, period }, { 0: 0.1, 1: 0, 2: -1.5, period: 0.1 });
});

test("a calibrated camera alone tracks the target in metres", () => {
  const args = ["track", bagPath("everything.mcap"), "--topic", "/boxes", "--output-hz", "5"];
  const rows = JSON.parse(decitrack([...args, "--out-format", "json"]).stdout);
  assert.equal(new Set(rows.map(({ track }) => track)).size, 1);
  for (const row of rows) assertFields(row, { x: 6 + row.t - T0, y: 3 }, 0.5);
});

test("a camera and a detector that stand still agree, and need no pose", async () => {
  const lastOf = async (...topics) => {
    const bag = await bagOf(only("/tf_static", ...topics));
    assert.deepEqual(Object.keys((await decode(bag)).sensors), [topics[0]]);
    const options = ["--output-hz", "5", "--out-format", "json"];
    return JSON.parse(decitrack(["track", file("still.mcap", bag), ...options]).stdout).at(-1);
  };
  const { t, x, y } = await lastOf("/objects");
  assertFields(await lastOf("/boxes", "/camera_info"), { t, x, y }, 0.5);
});

test("a robot has limits of its own for warnings, unless the profile states others", () => {
  const limitsWith = (profile) => {
    const saved = file("saved.json");
    const options = ["--profile", file("given.json", JSON.stringify(profile))];
    decitrack(["track", bagPath("odometry.mcap"), ...options, "--save-profile", saved]);
    return JSON.parse(readFileSync(saved, "utf8")).closestApproach;
  };
  assertFields(limitsWith({}), { distance: 1, time: 3 });
  assertFields(limitsWith({ closestApproach: { distance: 50 } }), { distance: 50 });
});

test("boxes with no calibration stay in the image, and give way to other sensors", async () => {
  const alone = await decode(await bagOf(only(...FRAMES, "/boxes")));
  assert.deepEqual(Object.keys(alone.sensors), ["/boxes"]);
  assert.deepEqual([alone.reports.length, alone.sensors["/boxes"].mount], [SCANS, undefined]);
  const beside = await decode(await bagOf(only(...FRAMES, "/boxes", "/scan")));
  assert.ok(beside.reports.every(({ left }) => left === undefined));
  assert.match(beside.notes.join(), /\/boxes lacks a CameraInfo.*not using \/boxes/);
});

test("odometry stands in for /tf, even in a bag that is out of order", async () => {
  const found = await read([bagPath("odometry.mcap")]);
  assertSeen(found, ["/scan"]);
  assert.match(found.notes[0], /frame "odom"/);
});

test("a GPS and an inertial unit place a robot on the earth, and a GPS alone is a target", async () => {
  const path = bagPath("satellites.mcap.zstd");
  assertSeen(await read([path]), ["/returns"]);
  const { reports } = await read([path], { topics: ["fix"] });
  assert.equal(reports.length, SCANS);
  assertFields(reports[0], { t: T0, identity: "/fix", lon: 10, alt: 250 }, 1e-4);
});

test("options choose the topics and the frame", async () => {
  const path = bagPath("everything.mcap");
  const found = await read([path], { topics: ["/mapped"], frame: "odom" });
  assert.match(found.notes[1], /not using \/scan/);
  const [x, y] = [6 - 10, 3 + 4];
  const wanted = { x: x * Math.cos(1) + y * Math.sin(1), y: y * Math.cos(1) - x * Math.sin(1) };
  assertFields(levelled(found)[0], wanted);
  await assert.rejects(
    read([path], { topics: ["/lidar"] }),
    isRefusal(/no "\/lidar" among .*\/scan/),
  );
  await assert.rejects(read([path], { frame: "moon" }), isRefusal(/--frame: .*"moon"/));
});

test("with no transforms, tracks are in the sensor's own frame", async () => {
  const scans = only("/objects");
  const found = await decode(await bagOf(scans));
  const { x, y } = contentOf(scans[0]).detections[0].bbox.center.position;
  assertFields(levelled(found)[0], { x, y });
});

test("a bag may be in LZ4, have no chunks, or be split in a folder", async () => {
  const compressChunk = (data) => ({ compression: "lz4", compressedData: lz4.compress(data) });
  for (const options of [{ compressChunk, chunkSize: 9000 }, { useChunks: false }])
    assertSeen(await decode(await bagOf(EVERYTHING, options), { chunk: 1000 }), ["/cloud"]);
  const folder = dirname(file("metadata.yaml", ""));
  for (const [part, number] of [0, 2, 10].entries()) {
    const messages = EVERYTHING.slice(60 * part, 60 * (part + 1));
    writeFileSync(join(folder, `run_${number}.mcap`), await bagOf(messages));
  }
  assertSeen(await read([folder]), ["/cloud"]);
});

test("what cannot be read is named, and what came before it is kept", async () => {
  const whole = await bagOf(only(...FRAMES, "/cloud"), { useChunks: false });
  const cut = await decode(whole.subarray(0, whole.length / 2));
  assert.ok(cut.reports.length > 2);
  assertMatches(cut.problems, [/cut short/]);
  const crowd = { width: 20_001, height: 1, data: Buffer.alloc(16 * 20_001, 0x40) };
  for (const [change, pattern] of [
    [{ width: 9 }, /^1: \/cloud: 9 by 2 points do not fit/],
    [{ fields: [] }, /expected the numbers x and y/],
    [crowd, /more than 20000 points/],
  ]) {
    const { problems } = await decode(
      await bagOf(changed(only("/cloud").slice(0, 1), "/cloud", change)),
    );
    assertMatches(problems, [pattern]);
  }
  const adrift = changed(only(...FRAMES, "/scan", "/mapped"), "/mapped", {
    header: { frame_id: "world" },
  });
  assert.match(
    (await decode(await bagOf(adrift))).problems[0],
    /no transform joins .*"world" and "map"/,
  );
});

test("other bags are refused with the command that converts them", async () => {
  const older = await bagOf(only("/scan"), { profile: "ros1" });
  for (const data of ["#ROSBAG V2.0\n\x45\0\0\0", "SQLite format 3\0\x10\0", older])
    await assert.rejects(decode(data), isRefusal(/rosbags-convert .* mcap/));
  const { status, stderr } = decitrack(["track", file("run.mcap", await bagOf(only("/image")))]);
  assert.equal(status, 2);
  assert.match(stderr, /not using \/image \(Image\).*no usable report/s);
});

function tracked() {
  const out = file("tracks.mcap");
  const args = ["track", bagPath("everything.mcap"), "--topic", "/objects", "--output-hz", "5"];
  assert.equal(decitrack([...args, "--out", out]).stderr.includes("rejected"), false);
  return { out, rows: decitrack([...args, "--out-format", "json"]).stdout };
}

test("tracks are written as a message of their own, and as markers", () => {
  const { out, rows } = tracked();
  const [{ header, tracks }, { markers }] = messagesIn(readFileSync(out)).slice(-2).map(contentOf);
  const last = JSON.parse(rows).at(-1);
  assertFields(
    { ...header, t: header.stamp.sec + header.stamp.nanosec / 1e9 },
    { frame_id: "map", t: last.t },
  );
  assertFields(last, { x: 6 + last.t - T0, y: 3 }, 0.5);
  for (const { position } of [tracks[0], markers[1].pose])
    assertFields(position, { x: last.x, y: last.y }, 1e-4);
  assert.deepEqual(
    markers.map(({ action, text }) => [action, text]),
    [
      [3, ""],
      [0, ""],
      [0, "1 person"],
      [0, ""],
    ],
  );
});

test("rosbags reads them, and finds Humble's own markers", needs("rosbags-convert"), () => {
  const { out } = tracked();
  const copy = file("copy");
  const options = ["--dst-storage", "mcap", "--dst-typestore", "ros2_humble"];
  run("rosbags-convert", ["--src", out, "--dst", copy, ...options]);
  const [ours, theirs] = [out, join(copy, "copy.mcap")].map((path) =>
    messagesIn(readFileSync(path)).map(contentOf),
  );
  assert.deepEqual(theirs, ours);
});

const few = EVERYTHING.slice(0, 21);
const compressChunk = (data) => ({ compression: "lz4", compressedData: lz4.compress(data) });
fuzzDecoders([
  ["mcap", await bagOf(few, { useChunks: false, repeatSchemas: false, repeatChannels: false })],
  ["mcap", await bagOf(only(...FRAMES, "/cloud").slice(0, 9), { compressChunk })],
  ["mcap", readFileSync(bagPath("odometry.mcap"))],
]);
