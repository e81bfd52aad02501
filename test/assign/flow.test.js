import assert from "node:assert/strict";
import { test } from "node:test";
import { FlowSolver } from "../../dist/assign/flow.js";
import { Random } from "../../dist/lab/random.js";

const solver = new FlowSolver({ nodes: 64, arcs: 512 });

/** A graph lists [head, cost] pairs for each node but the destination. */
function solve(graph, sources) {
  let count = 0;
  for (const [node, arcs] of graph.entries()) {
    for (const [head, cost] of arcs) {
      solver.heads[count] = head;
      solver.costs[count++] = cost;
    }
    solver.offsets[node + 1] = count;
  }
  return solver.solve(sources, graph.length + 1);
}

/** The least cost of every way to finish `source`'s path from `node`, and to lay the later ones. */
function bruteForce(graph, sources, source = 0, node = 0, used = []) {
  if (source === sources) return 0;
  if (node === graph.length) return bruteForce(graph, sources, source + 1, source + 1, used);
  if (used.includes(node)) return Infinity;
  const totals = graph[node].map(
    ([head, cost]) => cost + bruteForce(graph, sources, source, head, [...used, node]),
  );
  return Math.min(...totals);
}

/** Checks that the answer is one path from each source and nothing else, and returns its cost. */
function totalOf(graph, sources) {
  const used = new Set();
  let total = 0;
  for (let source = 0; source < sources; source++) {
    for (let node = source; node !== graph.length; node = solver.next[node]) {
      assert.ok(!used.has(node), `node ${node} is used twice`);
      used.add(node);
      const taken = graph[node].filter(([head]) => head === solver.next[node]);
      total += Math.min(...taken.map(([, cost]) => cost));
    }
  }
  for (const node of graph.keys()) assert.equal(solver.next[node] >= 0, used.has(node));
  return total;
}

function randomGraph(random, sources) {
  const size = sources + random.integer(9);
  const cost = random.pick([() => random.integer(3) - 1, () => random.normal(0, 10)]);
  return Array.from({ length: size }, (_, node) =>
    Array.from({ length: random.chance(0.05) ? 0 : 1 + random.integer(4) }, () => {
      const first = Math.max(sources, node + 1);
      return [first + random.integer(size + 1 - first), random.chance(0.05) ? Infinity : cost()];
    }),
  );
}

test("the flow is the one that brute force finds, or neither finds any", () => {
  const random = new Random(1);
  let feasible = 0;
  for (let round = 0; round < 3000; round++) {
    const sources = random.integer(5);
    const graph = randomGraph(random, sources);
    const least = bruteForce(graph, sources);
    assert.equal(solve(graph, sources), least < Infinity, `round ${round}`);
    if (least === Infinity) continue;
    feasible++;
    assert.ok(Math.abs(totalOf(graph, sources) - least) < 1e-9, `round ${round}`);
  }
  assert.ok(feasible > 1000 && feasible < 2900, `${feasible} had a flow`);
});

test("a bad graph is refused by its place, and the solver goes on", () => {
  const oneArc = (head, cost) => [[[head, cost]], [[2, 0]]];
  for (const head of [-1, 0, 3]) assert.throws(() => solve(oneArc(head, 0), 1), /heads\[0\]/);
  assert.throws(() => solve(oneArc(1, 0), 2), /heads\[0\].*not a source/);
  for (const cost of [Number.NaN, -Infinity, 1e300])
    assert.throws(() => solve(oneArc(1, cost), 1), /costs\[0\]/);
  for (const offset of [-1, 513]) {
    solver.offsets[1] = offset;
    assert.throws(() => solver.solve(1, 3), /offsets\[1\]/);
  }
  assert.throws(() => solver.solve(1, 65), /at most 64/);
  assert.throws(() => solver.solve(3, 3), /more than sources/);
  assert.throws(() => solver.solve("1", 3), /sources must be a whole number/);
  assert.equal(solve(oneArc(1, 0), 1), true);
  assert.deepEqual([...solver.next.subarray(0, 3)], [1, 2, -1]);
});

test("a spoilt graph gives an answer or a RangeError", () => {
  const random = new Random(2);
  const oddities = [-1, 0, 3, 63, 64, 512, 513, 2 ** 31 - 1, -(2 ** 31), 1e200, -1e200, Number.NaN];
  const outcomes = new Set();
  for (let round = 0; round < 2000; round++) {
    const graph = randomGraph(random, 3);
    solver.offsets[0] = 0;
    solve(graph, 3);
    const array = random.pick([solver.offsets, solver.heads, solver.costs]);
    array[random.integer(12)] = random.pick(oddities);
    try {
      outcomes.add(solver.solve(3, random.pick([graph.length + 1, 64])));
    } catch (error) {
      outcomes.add(error.name);
    }
  }
  assert.deepEqual(outcomes, new Set([true, false, "RangeError"]));
});
