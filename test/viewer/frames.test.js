import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import geodesic from "geographiclib-geodesic";
import { EigenvalueDecomposition } from "ml-matrix";
import { Encoder } from "../../dist/intake/encoder.js";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { Random } from "../../dist/lab/random.js";
import { Plane } from "../../dist/model/geodesy.js";
import { Latencies } from "../../dist/realtime/latencies.js";
import { ScheduledReplay } from "../../dist/session/scheduled-replay.js";
import { Framer } from "../../dist/viewer/framer.js";
import { ellipseOf, packTracks, unpackTracks } from "../../dist/viewer/packed-tracks.js";
import { Archive } from "../../dist/viewer/report/archive.js";
import { histogramOf } from "../../dist/viewer/report/figures.js";
import { unpackFrame } from "./support.js";

const SEEDED = { seed: 1, numRuns: 100 };

test("an error ellipse has the covariance's eigenvalues and major eigenvector", () => {
  const factor = fc.integer({ min: -100, max: 100 });
  const agrees = (a, b, c) => {
    const [covXX, covXY, covYY] = [a * a + 1, a * b, b * b + c * c + 1];
    const { major, minor, azimuth } = ellipseOf({ covXX, covXY, covYY });
    const [low, high] = new EigenvalueDecomposition([
      [covXX, covXY],
      [covXY, covYY],
    ]).realEigenvalues;
    const [east, north] = [Math.sin, Math.cos].map((part) => part((azimuth * Math.PI) / 180));
    const along = covXX * east ** 2 + 2 * covXY * east * north + covYY * north ** 2;
    const errors = [major ** 2 - high, minor ** 2 - low, along - high];
    return errors.every((error) => Math.abs(error) < 1e-6);
  };
  fc.assert(fc.property(factor, factor, factor, agrees), SEEDED);
});

test("a track reaches the page with all that is shown of it", () => {
  const same = { track: 7, vx: 3, vy: -4, identity: "2350", name: "Ré", alt: 0, difficulty: 2.5 };
  const lists = { sensors: ["ais", "ship"], classes: [{ class: "ship", probability: 0.75 }] };
  const rest = { x: 1.234, y: -5, covXX: 9, covYY: 4, status: "coasting", lastSeen: 8.5 };
  const packed = JSON.stringify(packTracks(10, [{ ...same, ...lists, ...rest }]));
  const derived = { x: 1.2, y: -5, speed: 5, course: 143, isCoasting: true, age: 1.5 };
  assert.deepEqual(unpackTracks(JSON.parse(packed)), [
    { ...same, ...lists, ...derived, error: { major: 3, minor: 2, azimuth: 90 } },
  ]);
});

function looksAt(sensors, reports, origin) {
  const profile = parseProfile({ sensors, origin });
  const framer = new Framer({ title: "" });
  const encoder = new Encoder(profile, (record) => framer.record(record));
  const { dictionary } = encoder;
  const stats = new ScheduledReplay(profile, { note() {} }).stats();
  for (const report of reports) encoder.encode(report, 1);
  const session = { live: false, profile, dictionary, stats: () => stats };
  return (t) => framer.frame(session, { t, tracks: [] }).looks;
}

test("each kind of report is drawn where it lies", () => {
  const sensors = {
    radar: { kind: "polar", position: [100, 0] },
    finder: { kind: "bearing", position: [0, -50] },
    spotter: { kind: "group" },
  };
  const [radar, finder, spotter] = looksAt(sensors, [
    { t: 1, sensor: "radar", range: 1000, azimuth: 90 },
    { t: 1, sensor: "finder", azimuth: 30 },
    { t: 1, sensor: "spotter", x: 5, y: 6, count: 4, radius: 70 },
  ])(1);
  assert.deepEqual(
    [radar.site, radar.points],
    [
      [100, 0],
      [1100, 0],
    ],
  );
  assert.deepEqual(finder.bearings, [0, -50, 30]);
  assert.deepEqual(spotter.groups, [5, 6, 70]);
});

test("a detector's box is drawn about its centre, at its own size", () => {
  const box = { t: 1, sensor: "camera", left: 10, top: 20, width: 30, height: 240 };
  const [{ boxes, points }] = looksAt({ camera: { kind: "box" } }, [box])(1);
  assert.deepEqual([boxes, points], [[25, 140, 30, 240], []]);
});

test("a plot far from the origin is drawn where GeographicLib puts it", () => {
  const earth = geodesic.Geodesic.WGS84;
  const [origin, position] = [
    { lat: 50, lon: 0 },
    { lat: -34, lon: 151 },
  ];
  const reports = [{ t: 1, range: 50_000, azimuth: 70 }];
  const [{ points }] = looksAt({ radar: { kind: "polar", position } }, reports, origin)(1);
  const { lat, lon } = new Plane(origin).unproject(...points);
  const { lat2, lon2 } = earth.Direct(position.lat, position.lon, 70, 50_000);
  assert.ok(earth.Inverse(lat, lon, lat2, lon2).s12 < 3);
});

test("a frame holds each sensor's innovations, which show a sigma that is too small", () => {
  const innovationsWith = (position) => {
    const profile = parseProfile({ learn: false, sensors: { eye: { sigma: { position } } } });
    const replay = new ScheduledReplay(profile, { note: assert.fail });
    const random = new Random(1);
    const events = Array.from({ length: 200 }, (_, t) => ({
      type: "report",
      report: { t, x: 10 * t + 10 * random.normal(), y: 10 * random.normal() },
    }));
    const last = [...replay.feed(events)].at(-1);
    const session = { profile, dictionary: replay.dictionary, stats: () => replay.stats() };
    return new Framer({ title: "" }).frame(session, last).budget.sensors[0].innovations;
  };
  const [right, wrong] = [10, 5].map(innovationsWith);
  assert.ok(
    right.meanNis > 0.6 && right.meanNis < 1.4 && right.gatedShare > 0.9,
    JSON.stringify(right),
  );
  assert.ok(wrong.meanNis > 2, JSON.stringify(wrong));
});

test("a frame holds a sensor's last scan, whole, and nothing that was read ahead", () => {
  const reports = [];
  for (let scan = 0; scan <= 60; scan++) {
    const size = scan < 40 ? 10 : 2000;
    for (let x = 0; x < size; x++) reports.push({ t: scan / 10, x, y: scan });
  }
  const looks = looksAt({ lidar: { period: 0.1 } }, reports);
  const [{ points, age }] = looks(5.7);
  assert.equal(age, 0);
  assert.deepEqual(points, Array.from({ length: 2000 }, (_, at) => [1999 - at, 57]).flat());
  assert.deepEqual([looks(20)[0].points, looks(20)[0].age], [[], 14]);
});

test("the archive keeps evenly spaced frames and the last one, within its limits", () => {
  const holds = (outputs, frames, bytes) => {
    const archive = new Archive({ frames, bytes });
    for (let t = 0; t < outputs; t++) archive.offer(() => ({ t }));
    const times = archive.frames().map((text) => unpackFrame(text).t);
    const all = Array.from({ length: outputs }, (_, t) => t);
    assert.deepEqual(
      times,
      all.filter((t) => t % archive.stride === 0 || t === outputs - 1),
    );
    assert.ok(times.length <= frames + 1 && times.length >= Math.min(outputs, 4));
  };
  const from = (min, max) => fc.integer({ min, max });
  fc.assert(fc.property(from(0, 300), from(8, 40), from(1, 600), holds), {
    ...SEEDED,
    numRuns: 40,
  });
});

test("a histogram loses no cycle, and marks those past the deadline", () => {
  const latencies = new Latencies();
  for (const ms of [1.5, 1.6, 100, 101, 9000]) latencies.add(1000 * ms);
  const { bins } = histogramOf("", latencies.summary(), 100);
  assert.deepEqual(bins.filter(({ count }) => count > 0).map(Object.values), [
    ["≤ 2", 2, false],
    ["≤ 100", 1, false],
    ["≤ 150", 1, true],
    ["> 5000", 1, true],
  ]);
});
