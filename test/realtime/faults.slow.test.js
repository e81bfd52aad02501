// One live tracker meets each fault in turn, and then its flight recording is played back.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { Runtime } from "../../dist/realtime/runtime.js";
import { Player } from "../../dist/realtime/stored/player.js";
import { crowd, lonerNumbers, loners, PROFILE, scanner, scratch, until } from "./support.js";

const record = scratch()("flight");
const [outputs, notes] = [[], []];
const scan = scanner();
let runtime;
let feeding;
let sent = 0;
let numbers;

const stats = () => runtime.stats();
const noted = (pattern) => notes.some((note) => pattern.test(note));

function send(places) {
  const t = runtime.clock.now();
  for (const report of scan(t, places)) runtime.encoder.encode({ ...report, arrival: t }, ++sent);
}

/** The loners' numbers, in an output that has yet to come. */
function nextNumbers() {
  const seen = outputs.length;
  return until(() => outputs.length > seen + 1 && lonerNumbers(outputs.at(-1).tracks));
}

/** Waits for cycles whose contested scans are all solved exactly again. */
async function recovered() {
  const inexact = ({ fallbacks }) => fallbacks.greedySolves + fallbacks.cutOffSolves;
  await until(async () => {
    const from = stats();
    await until(() => stats().reports.used > from.reports.used + 60);
    return inexact(stats()) === inexact(from);
  });
}

before(async () => {
  runtime = await Runtime.start(parseProfile(PROFILE), {
    record,
    note: (message) => notes.push(message),
    onOutput: (t, tracks) => outputs.push({ t, tracks }),
  });
  feeding = setInterval(() => send([...loners(runtime.clock.loopTime()), ...crowd()]), 100);
  await until(() => stats().tracks.confirmed > 15);
  numbers = await nextNumbers();
});

after(() => {
  clearInterval(feeding);
  runtime.stop();
});

test("the solver stalls: the loop answers greedily, and goes back to exact", async () => {
  const { greedySolves } = stats().fallbacks;
  runtime.threads.inject("solver-stall");
  await until(() => stats().fallbacks.greedySolves > greedySolves);
  await recovered();
  assert.ok(stats().ladder.stepsDown > 0 && stats().ladder.cycles.greedy > 0);
  assert.deepEqual(await nextNumbers(), numbers);
});

for (const [fault, note] of [
  ["solver-hang", /solver thread has stopped answering/],
  ["solver-death", /solver thread died/],
]) {
  test(`${fault}: the loop goes on, and the thread is replaced`, async () => {
    const { solverRestarts } = stats().faults;
    runtime.threads.inject(fault);
    await until(() => stats().faults.solverRestarts > solverRestarts);
    await recovered();
    assert.ok(noted(note));
    assert.equal(stats().faults.loopRestarts, 0);
    assert.deepEqual(await nextNumbers(), numbers);
  });
}

test("a flood is shed and counted, and the tracks elsewhere hold", async () => {
  send(Array.from({ length: 3000 }, () => ({ x: -3000, y: 3000 })));
  await until(() => stats().ladder.cycles.shedding > 0);
  assert.ok(stats().reports.shed > 2000);
  assert.deepEqual(await nextNumbers(), numbers);
});

for (const seconds of [3600, -7200]) {
  test(`the wall clock jumps by ${seconds} s: tracks carry on, with no burst of cycles`, async (t) => {
    const [from, fromTime, wall] = [stats(), runtime.clock.loopTime(), Date.now];
    t.mock.method(Date, "now", () => wall() + 1000 * seconds);
    await until(() => stats().faults.clockSteps > from.faults.clockSteps);
    assert.deepEqual(await nextNumbers(), numbers);
    assert.ok(Math.abs(outputs.at(-1).t - Date.now() / 1000) < 600);
    assert.ok(stats().cycles - from.cycles < 10 * (runtime.clock.loopTime() - fromTime) + 100);
  });
}

test("the loop dies: it is restarted, and its tracks keep their numbers", async () => {
  const { used } = stats().reports;
  runtime.threads.inject("loop-death");
  await until(() => stats().faults.loopRestarts === 1);
  assert.deepEqual(await nextNumbers(), numbers);
  assert.ok(stats().reports.used > used);
});

test("the loop hangs: it is found out and restarted", async () => {
  runtime.threads.inject("loop-hang");
  await until(() => stats().faults.loopRestarts === 2);
  assert.ok(noted(/loop thread has stopped answering/));
  assert.ok(stats().silentMs > 1000);
});

test("it dies again at once: it starts afresh, and no track number is reused", async () => {
  const highest = Math.max(...outputs.flatMap(({ tracks }) => tracks.map(({ track }) => track)));
  const seen = outputs.length;
  runtime.threads.inject("loop-death");
  await nextNumbers();
  const since = outputs.slice(seen).flatMap(({ tracks }) => tracks);
  assert.ok(since.every(({ track }) => track > highest));
  assert.ok(stats().skippedCycles > 0);
});

test("the recording of all that gives the same tracks, bit for bit", async () => {
  clearInterval(feeding);
  runtime.stop();
  await runtime.ended;
  const player = new Player(record, { note: assert.fail });
  assert.deepEqual([...player.outputs()], outputs);
  for (const key of ["cycles", "degradedCycles", "fallbacks", "reports", "ladder"]) {
    assert.deepEqual(player.stats()[key], stats()[key]);
  }
  assert.equal(stats().reports.read, sent);
});

test("a loop that keeps dying ends the run with an error", async () => {
  const dying = await Runtime.start(parseProfile(PROFILE), { note() {}, onOutput() {} });
  let deaths = 0;
  const killing = setInterval(() => {
    if (dying.threads.loopRestarts < deaths) return;
    deaths++;
    dying.threads.inject("loop-death");
  }, 10);
  await assert.rejects(dying.ended, /the loop thread keeps dying/);
  clearInterval(killing);
});
