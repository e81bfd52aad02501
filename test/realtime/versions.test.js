// The far samples hold a boat off Sydney, where the plane stretches lengths more than twice. Its
// origin is in the dictionary alone. The states end at t = 8, and the recordings resume them until 12.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import geodesic from "geographiclib-geodesic";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { RecordType, ReportField } from "../../dist/model/records.js";
import { Replayer } from "../../dist/realtime/replayer.js";
import { resume } from "../../dist/realtime/resumption.js";
import { Runtime } from "../../dist/realtime/runtime.js";
import { Chunk, ChunkType, jsonChunk } from "../../dist/realtime/stored/chunks.js";
import {
  RecordPacker,
  readCycle,
  readResumption,
  resumptionChunk,
} from "../../dist/realtime/stored/payloads.js";
import { Player } from "../../dist/realtime/stored/player.js";
import { readStateFile } from "../../dist/realtime/stored/state-file.js";
import { WIDTHS } from "../../dist/realtime/stored/widths.js";
import { Header, Saved } from "../../dist/tracker/state.js";
import { PROFILE, scratch, until } from "./support.js";

const earth = geodesic.Geodesic.WGS84;
const path = scratch();
const sample = (name) => fileURLToPath(new URL(`../samples/stored/${name}`, import.meta.url));
const RADAR = { lat: -34, lon: 151 };

function boatAt(t) {
  const { lat2, lon2 } = earth.Direct(-34.01, 151.01, 90, 10 * t);
  return { lat: lat2, lon: lon2 };
}

const apart = (a, b) => earth.Inverse(a.lat, a.lon, b.lat, b.lon).s12;

function assertBoat(tracks, t) {
  assert.deepEqual(
    tracks.map((track) => [track.track, track.identity, track.class]),
    [[1, "235070762", "ferry"]],
  );
  const [boat] = tracks;
  assert.ok(apart(boat, boatAt(t)) < 2, `${apart(boat, boatAt(t))} m at ${t} s`);
  assert.ok(Math.abs(boat.speed - 10) < 0.3, `${boat.speed} m/s at ${t} s`);
  assert.ok(Math.abs(boat.course - 90) < 2, `${boat.course}° at ${t} s`);
}

for (const version of [1, 2]) {
  test(`a state file of version ${version} resumes a far track in true metres`, () => {
    const { profile, dictionary, resumption } = readStateFile(
      sample(`version-${version}-far.state`),
    );
    assert.ok(resumption.state[Header.Width + Saved.Artefact] < 0.01);
    const replayer = new Replayer(profile, dictionary);
    resume(replayer.cycle, resumption);
    const tracks = replayer.step(8.1, true);
    assertBoat(tracks, 8.1);
    // It is under 2 square metres on the ground, and nearly five times that on the plane.
    assert.ok(tracks[0].covXX + tracks[0].covYY < 3);
    assertBoat(replayer.step(10, true), 10);
  });

  test(`a recording of version ${version} replays a far radar's true ranges`, () => {
    const [notes, errors] = [[], []];
    const player = new Player(sample(`version-${version}-far.flight`), {
      note: (message) => notes.push(message),
      onRecord(record) {
        if (record[ReportField.Type] !== RecordType.Report) return;
        errors.push(record[ReportField.Range] - apart(RADAR, boatAt(record[ReportField.Time])));
      },
    });
    const outputs = [...player.outputs()];
    assert.equal(outputs.at(-1).t, 12);
    for (const { t, tracks } of outputs) assertBoat(tracks, t);
    assert.equal(errors.length, 8);
    assert.ok(
      errors.every((error) => Math.abs(error) < 0.05),
      `${errors}`,
    );
    if (version === 1) assert.match(notes.join(), /in format 1, whose tracks may differ/);
  });
}

const asRead = ([, ...payload]) => new Chunk(0, Uint8Array.from(Buffer.concat(payload)).buffer);

test("records of any width come back, with the fields that they lack absent", () => {
  const facts = {
    time: 0,
    shownTime: 0,
    isOutput: true,
    rung: 0,
    cycleMs: 1,
    refused: { rejected: 0, shed: 0 },
    cutOffs: new Float64Array(2),
  };
  for (const width of [7, WIDTHS.record, 52, 53, 120]) {
    const written = [1, 2, 3].map((every) =>
      Array.from({ length: width }, (_, field) => (field % every === 0 ? field : Number.NaN)),
    );
    const packer = new RecordPacker(width);
    for (const record of written) packer.add(Float64Array.from(record), 0);
    const read = [];
    readCycle(asRead(packer.cycleChunk(facts)), width, (record) => read.push([...record]));
    const absent = new Array(Math.max(WIDTHS.record - width, 0)).fill(Number.NaN);
    assert.deepEqual(
      read,
      written.map((record) => [...record, ...absent]),
    );
  }
});

test("narrower tracks and sensors are padded with NaN, and narrower counts with 0", () => {
  const row = (values, width, absent = Number.NaN) =>
    Array.from({ length: width }, (_, field) => values[field] ?? absent);
  const stored = resumptionChunk({
    nextNumber: 9,
    state: Float64Array.of(1, 2, 3, 4, 5, 6, 7, 8),
    gauges: Float64Array.of(1, 2, 3),
    sensors: [Float64Array.of(2, 0, 7)],
  });
  const widths = { record: 3, stateHeader: 2, track: 3, counts: 1, sensorCounts: 2 };
  const { state, gauges, sensors } = readResumption(
    asRead(stored),
    widths,
    parseProfile(),
  ).resumption;
  assert.deepEqual(
    [...state],
    [
      ...row([1, 2], WIDTHS.stateHeader),
      ...row([3, 4, 5], WIDTHS.track),
      ...row([6, 7, 8], WIDTHS.track),
    ],
  );
  assert.deepEqual(
    [...gauges],
    [...row([1], WIDTHS.counts, 0), ...row([2, 3], WIDTHS.sensorCounts, 0)],
  );
  assert.deepEqual([...sensors[0]], row([2, 0, 7], WIDTHS.record));
});

test("a file with wider rows than this release has is refused, and not cut down", () => {
  for (const [name, open] of [
    ["version-2-far.state", readStateFile],
    ["version-2-far.flight", (file) => new Player(file, { note() {} })],
  ]) {
    const bytes = readFileSync(sample(name));
    const end = 28 + bytes.readUInt32LE(24);
    const header = JSON.parse(bytes.subarray(28, end));
    header.widths.track = WIDTHS.track + 1;
    const parts = [
      bytes.subarray(0, 16),
      ...jsonChunk(ChunkType.Header, header),
      bytes.subarray(end),
    ];
    writeFileSync(path(name), Buffer.concat(parts));
    assert.throws(() => open(path(name)), {
      name: "InputError",
      message: /widths\.track: .*a later one/,
    });
  }
});

test("an origin that a report gave outlives a restart of the loop, a state file and a recording", async () => {
  const profile = parseProfile({
    ...PROFILE,
    sensors: { eye: { period: 0.1, clutterPerScan: 0.01, sigma: { position: 0.1 } } },
  });
  const state = path("live.state");
  let start;
  /** Follows the boat, does `meanwhile`, follows it on, and plays the recording back. */
  async function follow(meanwhile) {
    const outputs = [];
    const record = path("live.flight");
    const onOutput = (t, tracks) => outputs.push({ t, tracks });
    const runtime = await Runtime.start(profile, { state, record, note() {}, onOutput });
    const send = (placeAt) => {
      const t = runtime.clock.now();
      runtime.encoder.encode({ t, arrival: t, ...placeAt(t - start) }, 0);
    };
    if (start === undefined) send(() => ({ lat: 50, lon: 100 }));
    start ??= runtime.clock.now();
    const feeding = setInterval(() => send(boatAt), 100);
    const followed = () => {
      const since = runtime.clock.now();
      const isTrue = ({ lastSeen, speed }) => lastSeen > since + 0.5 && Math.abs(speed - 10) < 0.5;
      return until(() => outputs.at(-1)?.tracks.some(isTrue));
    };
    try {
      await followed();
      await meanwhile?.(runtime, followed);
    } finally {
      clearInterval(feeding);
      runtime.stop();
      await runtime.ended;
    }
    assert.deepEqual([...new Player(record, { note: assert.fail }).outputs()], outputs);
  }
  await follow(async (runtime, followed) => {
    runtime.threads.inject("loop-death");
    await until(() => runtime.stats().faults.loopRestarts === 1);
    await followed();
  });
  await follow();
});
