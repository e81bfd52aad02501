import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { Random } from "../../dist/lab/random.js";
import { scoreFiles } from "../../dist/lab/score/index.js";
import { compare } from "../../dist/lab/score/points.js";
import { Scorer } from "../../dist/lab/score/scorer.js";

const folder = mkdtempSync(join(tmpdir(), "decitrack-score-"));
after(() => rmSync(folder, { recursive: true }));
const close = (found, expected, within = 1e-9) =>
  assert.ok(Math.abs(found - expected) <= within, `${found} is not ${expected}`);
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** Every way to pair some of the first with some of the second. */
function pairings([first, ...rest], others) {
  if (first === undefined) return [[]];
  const paired = others.flatMap((other, k) =>
    pairings(rest, others.toSpliced(k, 1)).map((pairs) => [[first, other], ...pairs]),
  );
  return [...pairings(rest, others), ...paired];
}
const total = (pairs, of) => pairs.reduce((sum, [a, b]) => sum + of(a, b), 0);
const somePoints = (random) =>
  ["a", "b", "c", "d"]
    .filter(() => random.chance(0.7))
    .map((id) => ({ id, x: random.uniform(0, 20), y: random.uniform(0, 20) }));

test("GOSPA and OSPA equal their definitions", () => {
  const random = new Random(1);
  for (let round = 0; round < 300; round++) {
    const [targets, tracks] = [somePoints(random), somePoints(random)];
    const [c, p] = [random.uniform(1, 25), random.pick([1, 2])];
    const scorer = new Scorer(c, p);
    scorer.add(compare(targets, tracks, c));
    const [m, n] = [targets.length, tracks.length].sort();
    const all = pairings(targets, tracks);
    const gospa = all.map(
      (pairs) =>
        total(pairs, (a, b) => apart(a, b) ** p) + (c ** p / 2) * (m + n - 2 * pairs.length),
    );
    const ospa = all
      .filter((pairs) => pairs.length === m)
      .map(
        (pairs) =>
          (total(pairs, (a, b) => Math.min(c, apart(a, b)) ** p) + c ** p * (n - m)) / n || 0,
      );
    close(scorer.scores().gospa, Math.min(...gospa) ** (1 / p));
    close(scorer.scores().ospa, Math.min(...ospa) ** (1 / p));
  }
});

test("IDF1 comes from the best pairing of identities", () => {
  const random = new Random(2);
  const ids = ["a", "b", "c", "d"];
  for (let round = 0; round < 100; round++) {
    const frames = Array.from({ length: 6 }, () => [somePoints(random), somePoints(random)]);
    const scorer = new Scorer(8);
    for (const [targets, tracks] of frames) scorer.add(compare(targets, tracks, 8));
    const together = (target, track) =>
      frames.filter(([targets, tracks]) =>
        targets.some((a) =>
          tracks.some((b) => a.id === target && b.id === track && apart(a, b) < 8),
        ),
      ).length;
    const best = Math.max(...pairings(ids, ids).map((pairs) => total(pairs, together)));
    close(scorer.scores().idf1, (2 * best) / frames.flat(2).length);
  }
});

function score(truth, tracks, options = {}, note = () => {}) {
  const paths = ["truth.csv", "tracks.csv"].map((name) => join(folder, name));
  writeFileSync(paths[0], truth);
  writeFileSync(paths[1], tracks);
  return scoreFiles(...paths, { cutoff: 10, order: 1, after: 0, ...options }, note);
}

/** HOTA from the paper's equations, with every matching of each instant tried. */
function plainHota(frames, similarity) {
  const count = (side, id) => frames.filter((frame) => frame[side].some((a) => a.id === id)).length;
  const jaccard = (a, b, common) => common / (count(0, a.id) + count(1, b.id) - common);
  const sumOf = (items, of) => items.reduce((sum, item) => sum + of(item), 0);
  const alignment = (target, track) => {
    const shares = frames.map(([targets, tracks]) => {
      const [a, b] = [
        targets.find((a) => a.id === target.id),
        tracks.find((b) => b.id === track.id),
      ];
      if (!a || !b || similarity(a, b) === 0) return 0;
      const rivals =
        sumOf(tracks, (c) => similarity(a, c)) + sumOf(targets, (c) => similarity(c, b));
      return similarity(a, b) / (rivals - similarity(a, b));
    });
    return jaccard(target, track, sumOf(shares, Number));
  };
  const worth = (pairs) => total(pairs, (a, b) => alignment(a, b) * similarity(a, b));
  const matches = frames.flatMap((frame) =>
    pairings(...frame).reduce((best, pairs) => (worth(pairs) > worth(best) ? pairs : best)),
  );
  const levels = Array.from({ length: 19 }, (_, step) => {
    const hits = matches.filter(([a, b]) => similarity(a, b) >= 0.05 * (step + 1));
    const together = (a, b) => hits.filter(([c, d]) => c.id === a.id && d.id === b.id).length;
    const association = total(hits, (a, b) => jaccard(a, b, together(a, b)));
    return Math.sqrt(association / (frames.flat(2).length - hits.length));
  });
  return sumOf(levels, Number) / 19;
}

test("HOTA equals its definition, for points and for boxes", async () => {
  const random = new Random(3);
  const side = (gap) => Math.max(12 - Math.abs(gap), 0);
  const overlap = (a, b) =>
    (side(a.x - b.x) * side(a.y - b.y)) / (288 - side(a.x - b.x) * side(a.y - b.y));
  for (let round = 0; round < 10; round++) {
    const frames = Array.from({ length: 5 }, () => [
      [{ id: "e", x: 5, y: 5 }, ...somePoints(random).slice(1)],
      somePoints(random),
    ]);
    const files = (header, end) =>
      [0, 1].map((which) => {
        const rows = frames.flatMap((frame, t) =>
          frame[which].map(({ id, x, y }) => [t, id, x, y, ...end]),
        );
        return [...header, ...rows].join("\n");
      });
    const points = await score(...files(["t,id,x,y"], []));
    close(
      points.hota,
      plainHota(frames, (a, b) => Math.max(1 - apart(a, b) / 10, 0)),
    );
    close((await score(...files([], [12, 12, 1]))).hota, plainHota(frames, overlap));
  }
});

test("of boxes, the truth's unmarked ones count, and every frame does", async () => {
  const truth = "1,1,0,0,10,10,1,1,1\n1,2,50,0,10,10,0,7,1\n";
  const { matched, missed, false: wrong } = await score(truth, "1,5,0,0,10,10\n2,5,0,0,10,10\n");
  assert.deepEqual([matched, missed, wrong], [1, 0, 1]);
  await assert.rejects(score(truth, "t,track,x,y\n1,1,0,0\n"), /line 2: expected MOTChallenge/);
});

test("a target keeps its track while they are near, and a new track is a switch", async () => {
  const truth = "t,id,x,y\n0,a,0,0\n1,a,0,0\n2,a,0,0\n3,a,0,0\n";
  const tracks = "t,track,x,y\n0,1,3,4\n1,1,3,4\n1,2,0,1\n1.5,2,0,0\n3,2,0,2\n";
  const notes = [];
  const { hota, detA, assA, ...others } = await score(truth, tracks, {}, (note) =>
    notes.push(note),
  );
  assert.deepEqual(others, {
    instants: 4,
    gospa: 4.5,
    gospaPerTarget: 4.5,
    ospa: 5.625,
    idf1: 0.5,
    mota: 0.25,
    meanError: 4,
    matched: 3,
    missed: 1,
    false: 1,
    switches: 1,
  });
  assert.match(notes.join(), /1 rows of tracks are at times/);
  assert.equal((await score(truth, tracks, { after: 3 })).gospa, 2);
});

test("latitudes are compared in metres, across the 180th meridian, with times in any form", async () => {
  const truth = "Time;ID;Lat;Lon\n1970-01-01T00:00:05Z;a;0;179,99997\n";
  const { meanError } = await score(truth, "t,track,x,y,lat,lon\n5,1,0,0,0,-179.99997\n");
  close(meanError, 6.672, 0.001);
});

test("a file that cannot be scored is refused, by line", async () => {
  const truth = "t,id,x,y\n0,a,0,0\n";
  await assert.rejects(score(truth, "t,track,x,y\n0,1,oops,0\n"), /line 2: x: expected a number/);
  await assert.rejects(score(`${truth}0,a,1,1\n`, truth), /line 3: "a" is given twice/);
  await assert.rejects(score(truth, "t,track,lat,lon\n0,1,0,0\n"), /line 2: expected x and y/);
  await assert.rejects(score("t,id,x,y\n", truth), /found none/);
  await assert.rejects(score(truth, "a,b\n1,2\n"), /expected a header/);
  await assert.rejects(score(truth, truth, { after: 1 }), /leaves none/);
});

/** As py-motmetrics publishes them, for boxes that overlap by at least half. */
const PUBLISHED = {
  "TUD-Campus": { mota: 0.526, meanError: 0.277, idf1: 0.558, false: 13, missed: 150, switches: 7 },
  "TUD-Stadtmitte": {
    mota: 0.564,
    meanError: 0.346,
    idf1: 0.645,
    false: 45,
    missed: 452,
    switches: 7,
  },
};
const recordings = process.env.DECITRACK_RECORDINGS;
const skip = recordings === undefined && "DECITRACK_RECORDINGS is not set";

test("the MOT15 samples get their published scores", { skip }, () => {
  const overlap = (start, size, otherStart, otherSize) =>
    Math.max(0, Math.min(start + size, otherStart + otherSize) - Math.max(start, otherStart));
  const distance = ([, , x, y, w, h], [, , u, v, s, r]) => {
    const common = overlap(x, w, u, s) * overlap(y, h, v, r);
    return 1 - common / (w * h + s * r - common);
  };
  for (const [sequence, published] of Object.entries(PUBLISHED)) {
    const [truth, output] = ["gt.txt", "test.txt"].map((file) =>
      readFileSync(join(recordings, "mot15", sequence, file), "utf8")
        .trim()
        .split("\n")
        .map((line) => line.split(",").map(Number)),
    );
    const scorer = new Scorer(0.5);
    for (let frame = 1; frame <= Math.max(...truth.map(([number]) => number)); frame++) {
      const [targets, tracks] = [truth, output].map((rows) =>
        rows.filter(([number]) => number === frame),
      );
      const pairs = targets
        .flatMap((a) =>
          tracks.map((b) => ({ target: `${a[1]}`, track: `${b[1]}`, distance: distance(a, b) })),
        )
        .filter((pair) => pair.distance <= 0.5);
      scorer.add({ targets: targets.length, tracks: tracks.length, pairs });
    }
    const scores = scorer.scores();
    for (const [name, figure] of Object.entries(published)) close(scores[name], figure, 0.0005);
  }
});

test("altitude counts where both files have it, on the plane and on the earth", async () => {
  const [truth, tracks] = ["high-truth.csv", "high-tracks.csv"].map((name) => join(folder, name));
  for (const place of ["x,y", "lat,lon"]) {
    writeFileSync(truth, `t,id,${place},alt\n0,1,50,1,100\n`);
    for (const [alt, error] of [
      ["130", 30],
      ["", 0],
    ]) {
      writeFileSync(tracks, `t,track,${place},alt\n0,1,50,1,${alt}\n`);
      const options = { cutoff: 50, order: 1, after: 0 };
      close((await scoreFiles(truth, tracks, options, assert.fail)).meanError, error);
    }
  }
});
