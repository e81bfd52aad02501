import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { Replayer } from "../../dist/realtime/replayer.js";
import { resume } from "../../dist/realtime/resumption.js";
import { Player } from "../../dist/realtime/stored/player.js";
import { Recorder } from "../../dist/realtime/stored/recorder.js";
import { readStateFile, StateFile } from "../../dist/realtime/stored/state-file.js";
import { scratch } from "./support.js";

const path = scratch();
const sample = (name) => fileURLToPath(new URL(`../samples/stored/${name}`, import.meta.url));
const flight = readFileSync(sample("version-1.flight"));
const state = readFileSync(sample("version-1.state"));

function saved(bytes) {
  writeFileSync(path("file"), bytes);
  return path("file");
}

function play(bytes) {
  const notes = [];
  const player = new Player(saved(bytes), { note: (message) => notes.push(message) });
  return { outputs: [...player.outputs()], stats: player.stats(), notes: notes.join("\n") };
}

/** The samples hold two boats, at (10 t, 0) and (500, 5 t), from t = 0 to 3. */
function assertBoats(tracks, t) {
  const rounded = (value) => Math.round(value) + 0;
  assert.deepEqual(
    tracks.map(({ track, x, y, class: label }) => [track, rounded(x / 5), rounded(y / 5), label]),
    [
      [1, 2 * t, 0, "ferry"],
      [2, 100, t, "tug"],
    ],
  );
}

/** Where each chunk ends, worked out from docs/reference/recording.md alone. */
function chunkEnds(bytes) {
  const ends = [];
  for (let at = 16; at < bytes.length; ends.push(at)) at += 12 + bytes.readUInt32LE(at + 8);
  return ends;
}

test("a recording of version 1 replays", () => {
  const { outputs, stats, notes } = play(flight);
  assert.deepEqual(
    outputs.map(({ t }) => t),
    [0, 1, 2, 3],
  );
  assertBoats(outputs[3].tracks, 3);
  assert.deepEqual([stats.cycles, stats.reports.used], [31, 32]);
  assert.doesNotMatch(notes, /cut short/);
});

test("a recording that is cut, zeroed or damaged anywhere replays up to there", () => {
  const whole = play(flight).outputs;
  const ends = chunkEnds(flight);
  const cycleEnds = ends.filter((_, index) => flight[(ends[index - 1] ?? 16) + 4] === 4);
  for (let at = ends[0]; at < flight.length; at += 397) {
    const flipped = Buffer.from(flight);
    flipped[at] ^= 0x10;
    const zeroed = Buffer.concat([flight.subarray(0, at), Buffer.alloc(4096)]);
    for (const bytes of [flight.subarray(0, at), zeroed, flipped]) {
      const sound = flight.findIndex((byte, index) => byte !== bytes[index]);
      if (sound < 0) continue;
      const cycles = cycleEnds.filter((end) => end <= sound).length;
      const { outputs, stats, notes } = play(bytes);
      assert.equal(stats.cycles, cycles);
      assert.deepEqual(outputs, whole.slice(0, Math.ceil(cycles / 10)));
      assert.match(notes, /cut short or damaged at byte \d+/);
    }
  }
});

test("a recording with no header, a newer one, and another kind of file are refused", () => {
  assert.throws(() => play(flight.subarray(0, 40)), /before its first cycle/);
  assert.throws(() => play(Buffer.from(flight).fill(3, 12, 13)), /version 3; this release reads/);
  assert.throws(() => play(state), /not a decitrack recording/);
});

const FACTS = {
  time: 0,
  shownTime: 0,
  isOutput: true,
  rung: 0,
  cycleMs: 1,
  refused: { rejected: 0, shed: 0 },
  cutOffs: new Float64Array(2),
};

async function recordCycles(file, cycles, reportsPerCycle) {
  const notes = [];
  const recorder = await Recorder.open(file, parseProfile(), (message) => notes.push(message));
  const record = new Float64Array(64);
  for (let cycle = 0; cycle < cycles; cycle++) {
    for (let report = 0; report < reportsPerCycle; report++) recorder.record(record, 0);
    recorder.cycle(FACTS, { sensors: [], classes: [] });
  }
  return { recorder, notes };
}

test("a new recording keeps the last one beside it", async () => {
  const file = saved(flight);
  await (await recordCycles(file, 2, 0)).recorder.close();
  assert.deepEqual(readFileSync(`${file}.0001`), flight);
  assert.equal(play(readFileSync(file)).outputs.length, 2);
});

test("on a full disk, cycles are counted as dropped", {
  skip: !existsSync("/dev/full"),
}, async () => {
  const { recorder, notes } = await recordCycles("/dev/full", 5, 1);
  await recorder.close();
  assert.equal(recorder.droppedCycles, 5);
  assert.match(notes.join(), /^[^,]*recording stops here, and tracking goes on: ENOSPC/);
});

test("on a disk that has stalled, the backlog is bounded", async () => {
  execFileSync("mkfifo", [path("stalled")]);
  const reader = openSync(path("stalled"), constants.O_RDONLY | constants.O_NONBLOCK);
  const { recorder, notes } = await recordCycles(path("stalled"), 100, 1000);
  assert.ok(recorder.droppedCycles > 40);
  assert.match(notes[0], /the disk is too slow/);
  closeSync(reader);
  await recorder.close();
});

test("a state file of version 1 resumes its tracks", () => {
  const { profile, dictionary, resumption } = readStateFile(sample("version-1.state"));
  const replayer = new Replayer(profile, dictionary);
  resume(replayer.cycle, resumption);
  assertBoats(replayer.step(4, true), 4);
  assert.equal(replayer.cycle.numbers[0], 3);
  assert.deepEqual(replayer.step(86_400, true), []);
});

test("a state file that is torn anywhere is refused, with what to do", () => {
  for (let length = 0; length < state.length; length += 23) {
    const file = saved(state.subarray(0, length));
    assert.throws(() => readStateFile(file), { name: "InputError", message: /remove it/ });
  }
  assert.throws(() => readStateFile(saved(flight)), /not a decitrack state file/);
});

test("a running tracker's file reserves numbers, and other sensors get those alone", async () => {
  const kept = readStateFile(sample("version-1.state"));
  const file = new StateFile(path("state"), kept.profile, assert.fail);
  await file.save(kept, true);
  assert.deepEqual(file.load(), kept);
  await file.save({ ...kept, resumption: { nextNumber: 3, sensors: [] } }, false);
  const notes = [];
  const other = parseProfile({ sensors: { other: {} } });
  const { resumption } = new StateFile(path("state"), other, (note) => notes.push(note)).load();
  assert.deepEqual(resumption, { nextNumber: 3 + 100 * kept.profile.capacity.tracks, sensors: [] });
  assert.match(notes[0], /other sensors, so tracks start afresh/);
});

test("saving a state touches no file of a user's, and leaves no draft", async () => {
  const kept = readStateFile(sample("version-1.state"));
  mkdirSync(path("mine"));
  writeFileSync(path("mine/state.new"), "mine");
  await new StateFile(path("mine/state"), kept.profile, assert.fail).save(kept, true);
  assert.deepEqual(readdirSync(path("mine")).sort(), ["state", "state.new"]);
  assert.equal(readFileSync(path("mine/state.new"), "utf8"), "mine");
});

test("a state that cannot be saved is said once, and the last one stays", async () => {
  const kept = readStateFile(saved(state));
  const notes = [];
  execFileSync("mkdir", [path(".file.decitrack-draft")]);
  const file = new StateFile(path("file"), kept.profile, (message) => notes.push(message));
  for (let attempt = 0; attempt < 3; attempt++) await file.save(kept, false);
  assert.deepEqual([notes.length, file.failedSaves], [1, 3]);
  assert.deepEqual(readFileSync(path("file")), state);
});
