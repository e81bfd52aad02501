// Each scan's assignment and marginals, against a list of all its joint events.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Stage } from "../../dist/tracker/probe.js";
import { assertNear, line, mean, Rig, range } from "./support.js";

const pairsOf = ({ first, end }, track) =>
  range(end[track] - first[track]).map((i) => first[track] + i);
const product = (event, factors) => event.reduce((all, pair) => all * factors[pair], 1);
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Every set of pairs in which no track and no report comes twice. */
function events(pairs, [track, ...rest]) {
  if (track === undefined) return [[]];
  return events(pairs, rest).flatMap((event) => [
    event,
    ...pairsOf(pairs, track)
      .filter((pair) => event.every((other) => pairs.report[other] !== pairs.report[pair]))
      .map((pair) => [...event, pair]),
  ]);
}

/** Runs five targets abreast, and shows each small cluster to `inspect` once it is solved. */
function forEachCluster(method, spacing, inspect) {
  const enter = (stage) => {
    if (stage !== Stage.Update) return;
    const { members, start, count } = rig.tables.clusters;
    for (const i of range(count)) {
      const tracks = [...members.subarray(start[i], start[i + 1])];
      if (tracks.length <= 6) inspect(rig.tables, tracks, events(rig.tables.pairs, tracks));
    }
  };
  const rig = new Rig({ association: { method }, sensors: { camera: { clutterPerScan: 2 } } }, 1, {
    probe: { enter },
  });
  rig.run(0, 100, (t) =>
    range(5)
      .filter(() => rig.random.chance(0.9))
      .map((i) => rig.near(line(spacing * i, 0, 5, 5)(t))),
  );
}

const chosenOf = ({ chosen }, tracks) =>
  tracks.map((track) => chosen[track]).filter((pair) => pair >= 0);

test("jvc takes the likeliest assignment of each scan, as brute force finds it", () => {
  let contested = 0;
  forEachCluster("jvc", 30, ({ assignment }, tracks, all) => {
    const best = Math.max(...all.map((event) => product(event, assignment.benefit)));
    assertNear(product(chosenOf(assignment, tracks), assignment.benefit) / best, 1, 1e-6);
    if (tracks.length > 1) contested++;
  });
  assert.ok(contested > 80, `${contested} contested clusters`);
});

for (const method of ["jvc", "belief"]) {
  test(`with ${method}, the probability that a track was seen is exact alone, and close among rivals`, () => {
    const errors = [];
    forEachCluster(method, 30, ({ pairs, assignment, gates }, tracks, all) => {
      const weigh = (some) => sum(some.map((event) => product(event, assignment.odds)));
      for (const track of tracks) {
        const own = pairsOf(pairs, track);
        const exact =
          weigh(all.filter((event) => event.some((pair) => own.includes(pair)))) / weigh(all);
        const detection = gates.existence[track] * gates.detection[track];
        const seen = detection * assignment.likelihood[track];
        const found = seen / (seen + 1 - detection);
        if (tracks.length === 1) assertNear(found, exact, 1e-9);
        else errors.push(Math.abs(found - exact));
      }
    });
    assert.ok(errors.length > 300, `${errors.length} marginals`);
    assert.ok(mean(errors) < 0.03, `the mean error is ${mean(errors)}`);
  });
}
