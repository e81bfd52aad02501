// Calls the addon directly, past the checks in TypeScript. Most of the worth of these tests is in
// running them under the sanitizers: scripts/native-sanitize.sh.
import assert from "node:assert/strict";
import { test } from "node:test";
import { loadAddon } from "../../dist/assign/addon.js";
import { AssignmentBatch } from "../../dist/assign/batch.js";
import { Random } from "../../dist/lab/random.js";

const addon = loadAddon();
const ROUNDS = Number(process.env.DECITRACK_FUZZ_ROUNDS ?? 3000);
const SEED = Number(process.env.DECITRACK_FUZZ_SEED ?? 1);
const SIDE = 20;

const shared = (Type, length) => new Type(new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT));

function detached(Type) {
  const array = new Type(64);
  structuredClone(array.buffer, { transfer: [array.buffer] });
  return array;
}

const ODD_NUMBERS = [NaN, Infinity, -Infinity, -1, -0, 0.5, 2 ** 31, -(2 ** 31), 2 ** 53, 5e-324];
const ODD_COSTS = [
  ...ODD_NUMBERS,
  1e100,
  -1e100,
  1e290,
  -1e290,
  Number.MAX_VALUE,
  -Number.MAX_VALUE,
];
const ODD_VALUES = [
  ...ODD_NUMBERS,
  ...[undefined, null, true, 0, 3, "3", 3n, Symbol("odd"), {}, [1, 2], () => 1],
  ...[new ArrayBuffer(8), new DataView(new ArrayBuffer(8)), new Uint8Array(9), new Float32Array(9)],
  ...[Float64Array, Int32Array].flatMap((Type) => [
    new Type(0),
    new Type(64),
    shared(Type, 1),
    detached(Type),
  ]),
];

/** Sound calls with a few things spoilt, which get farther than noise would. */
class Fuzzer {
  random = new Random(SEED);
  answered = 0;
  refused = 0;

  /** Now and then puts one of the values in place of a member of an array or object. */
  spoil(target, values, chance = 0.15) {
    const keys = Object.keys(target);
    while (keys.length > 0 && this.random.chance(chance)) {
      target[this.random.pick(keys)] = this.random.pick(values);
    }
    return target;
  }

  costs(length) {
    const { random } = this;
    const cost = random.pick([
      () => random.normal(),
      () => random.integer(3),
      () => (random.chance(0.7) ? Infinity : random.integer(9)),
      () => random.normal() * 10 ** random.uniform(-307, 307),
      () => random.uniform(-1, 1) * Number.MAX_VALUE,
    ]);
    return this.spoil(Float64Array.from({ length }, cost), ODD_COSTS, 0.3);
  }

  /** Compressed rows: `count` lists of distinct numbers below `below`, with the diagonal. */
  lists(count, below, share) {
    const [offsets, members] = [[0], []];
    for (let list = 0; list < count; list++) {
      for (let at = 0; at < below; at++) {
        if (at === list % below || this.random.chance(share)) members.push(at);
      }
      offsets.push(members.length);
    }
    const odd = [-1, 0, 1, below, members.length + 1, 2 ** 31 - 1, -(2 ** 31)];
    return [offsets, members].map((list) => this.spoil(Int32Array.from(list), odd, 0.1));
  }

  /** The answer, or undefined if the call was refused as it should be. */
  call(method, ...args) {
    this.spoil(args, ODD_VALUES);
    if (this.random.chance(0.02)) args.length = this.random.integer(args.length);
    try {
      const answer = method(...args);
      this.answered++;
      return answer ?? true;
    } catch (error) {
      assert.ok(error instanceof TypeError || error instanceof RangeError, error);
      this.refused++;
      return undefined;
    }
  }

  assertBothOutcomes() {
    const { answered, refused } = this;
    assert.ok(
      Math.min(answered, refused) > ROUNDS / 10,
      `${answered} answered, ${refused} refused`,
    );
  }
}

const assignerViews = () => ({
  slots: shared(Float64Array, 9),
  rowToColumn: shared(Int32Array, SIDE),
  prices: shared(Float64Array, 2 * SIDE),
});

test("solve and rank give a valid answer or an error", () => {
  const fuzzer = new Fuzzer();
  const { random } = fuzzer;
  const views = assignerViews();
  const assigners = addon.vectorPaths.map((path) => addon.bindAssigner(views, SIDE, SIDE, 0, path));
  for (let round = 0; round < ROUNDS; round++) {
    const [rows, columns] = [random.integer(SIDE + 1), random.integer(SIDE + 1)];
    const unassignedCost = random.chance(0.5) ? Infinity : fuzzer.costs(1)[0];
    const limits = [random.pick([0, Infinity]), random.pick([0, 0, 1, 1e290]), random.integer(4)];
    const slots = [rows, columns, random.integer(2), unassignedCost, ...limits];
    views.slots.set(fuzzer.spoil(slots, [...ODD_COSTS, SIDE + 1]));
    const [offsets, indices] = round % 2 ? fuzzer.lists(rows, columns, random.uniform() ** 2) : [];
    const data = fuzzer.costs(indices?.length ?? rows * columns);

    const { solve, rank } = random.pick(assigners);
    if (fuzzer.call(solve, data, offsets, indices)) {
      const paired = views.rowToColumn.subarray(0, slots[0]).filter((column) => column !== -1);
      assert.ok(paired.every((column) => column >= 0 && column < slots[1]));
      assert.equal(new Set(paired).size, paired.length);
    }
    const ranking = fuzzer.call(rank, data, offsets, indices, random.integer(12));
    if (ranking) assert.ok(ranking.rowToColumn.every((column) => column >= -1 && column < SIDE));
  }
  fuzzer.assertBothOutcomes();
});

test("partition gives a cover or an error", () => {
  const fuzzer = new Fuzzer();
  const { random } = fuzzer;
  for (let round = 0; round < ROUNDS; round++) {
    const [items, sets] = [random.integer(9), random.integer(40)];
    const [offsets, members] = fuzzer.lists(sets, items, 0.3);
    const budgetMs = random.pick([0, Infinity]);
    const answer = fuzzer.call(
      addon.partition,
      items,
      offsets,
      members,
      fuzzer.costs(sets),
      budgetMs,
    );
    if (answer) assert.equal(new Set(answer.chosen).size, answer.chosen.length);
  }
  fuzzer.assertBothOutcomes();
});

test("a solver is bound only to arrays that fit it", () => {
  const fuzzer = new Fuzzer();
  const data = Float64Array.of(2, 1, 1, 2);
  for (let round = 0; round < ROUNDS / 2; round++) {
    const views = fuzzer.spoil(assignerViews(), ODD_VALUES);
    const bound = fuzzer.call(addon.bindAssigner, views, SIDE, SIDE, 4, "scalar");
    if (bound) {
      views.slots.set([2, 2, 0, Infinity, Infinity, 0, 2]);
      fuzzer.call(bound.solve, data);
    }
    const batch = new AssignmentBatch({ rows: 4, columns: 4, pairs: 9 });
    batch.header.set([4, 4]);
    const solve = fuzzer.call(addon.bindBatch, fuzzer.spoil(batch, ODD_VALUES), 4, 4, 9);
    if (solve) assert.ok(Number.isInteger(solve()));
  }
  fuzzer.assertBothOutcomes();
});

test("the clock and thread calls refuse what they cannot use", () => {
  for (const value of ODD_VALUES) {
    const isMark = value instanceof Float64Array && value.length > 0;
    for (const call of [addon.setMark, addon.elapsedUs, addon.sleepToward]) {
      if (!isMark) assert.throws(() => call(value), TypeError);
    }
    for (const call of [addon.pinToCore, addon.takeRealTimePriority]) {
      if (typeof value !== "number") assert.throws(() => call(value), TypeError);
    }
  }
  for (const ms of [Number.MAX_VALUE, -Number.MAX_VALUE]) {
    assert.ok(Number.isInteger(addon.elapsedUs(Float64Array.of(ms))));
  }
  for (const outside of [-1, 2 ** 31 - 1]) {
    assert.notEqual(addon.pinToCore(outside), 0);
    assert.notEqual(addon.takeRealTimePriority(outside), 0);
  }
});
