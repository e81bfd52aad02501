// A centre from messages to pictures, with no broker and no clock.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import geodesic from "geographiclib-geodesic";
import { Random } from "../../dist/lab/random.js";
import { placeOnEarth } from "../../dist/model/decode-frame.js";
import { Plane } from "../../dist/model/geodesy.js";
import { assertClose, board, centre, ORIGIN, PLANE, range, track } from "./support.js";

const numbers = (tracks) => tracks.map((each) => each.track);
const eastward = (number, t, fields) =>
  track(number, 20 * t, 0, { vx: 20, speed: 20, course: 90, ...fields });
function onEarth(each, plane = PLANE) {
  placeOnEarth(each, plane);
  return each;
}

test("tracks sent at different times are fused for one", () => {
  const station = centre();
  station.hear([
    ...board("a").encode(9, [eastward(1, 9)]),
    ...board("b").encode(10.5, [eastward(8, 10.5)]),
  ]);
  const [fused, ...others] = station.picture(10);
  assert.deepEqual([others, fused.sensors], [[], ["a", "b"]]);
  assertClose([fused.x, fused.vx], [200, 20]);
  assert.ok(fused.covXX > 25);
});

test("a track is brought from its board's plane to the centre's", () => {
  const far = new Plane({ lat: 62, lon: 16 });
  const own = {
    vx: 30,
    vy: 40,
    speed: 50,
    course: (Math.atan2(30, 40) * 180) / Math.PI,
    covXX: 400,
    covYY: 1,
  };
  const sent = onEarth(track(1, -150_000, -90_000, own), far);
  const station = centre({ origin: ORIGIN });
  station.hear(board("a").encode(0, [sent]));
  const [fused] = station.picture(0);
  assertClose(
    [fused.lat, fused.lon, fused.speed, fused.course],
    [sent.lat, sent.lon, sent.speed, sent.course],
    1e-5,
  );
  // In true metres, from the axes of the board's plane to those of the centre's.
  const moved = (dx, dy) => {
    const stretch = far.project(sent.lat, sent.lon).scale;
    const { lat, lon } = far.unproject(sent.x + stretch * dx, sent.y + stretch * dy);
    const { x, y, scale } = PLANE.project(lat, lon);
    return [(x - fused.x) / scale, (y - fused.y) / scale];
  };
  assertClose([fused.vx, fused.vy], moved(30, 40), 1e-4);
  const [[a, b], [c, d]] = [moved(20, 0), moved(0, 1)];
  assertClose(
    [fused.covXX, fused.covXY, fused.covYY],
    [a * a + c * c, a * b + c * d, b * b + d * d],
    2e-3,
  );
  const next = PLANE.unproject(fused.x + fused.vx, fused.y + fused.vy);
  const { azi1 } = geodesic.Geodesic.WGS84.Inverse(fused.lat, fused.lon, next.lat, next.lon);
  assertClose(azi1, sent.course, 1e-4);
});

test("the fused covariance is honest when the boards' errors are the same, or apart", () => {
  const random = new Random(1);
  for (const shared of [1, 0]) {
    const station = centre();
    const common = range(1000).map(() => random.normal());
    for (const [name, sigma] of Object.entries({ a: 5, b: 6, c: 8 })) {
      const error = (k) => sigma * (shared ? common[k] : random.normal());
      const tracks = common.map((_, k) => track(k, error(k), 1000 * k, { covXX: sigma ** 2 }));
      station.hear(board(name).encode(0, tracks));
    }
    const fused = station.picture(0);
    const mean = (of) => fused.reduce((sum, each) => sum + of(each), 0) / fused.length;
    assert.equal(fused.length, 1000);
    assert.ok(mean(({ x, covXX }) => (x * x) / covXX) < 1.1);
    if (!shared) assert.ok(mean(({ x }) => x * x) < 0.6 * 25);
  }
});

test("a target keeps its number from one board to the next, with an overlap or a gap", () => {
  for (const [leaves, enters] of [
    [12, 8],
    [10, 11],
    [8, 13],
  ]) {
    const [station, a, b] = [centre(), board("a"), board("b")];
    for (const t of range(20)) {
      station.hear(a.encode(t, t <= leaves ? [eastward(5, t)] : []));
      station.hear(b.encode(t, t >= enters ? [eastward(9, t), track(5, 0, 9000)] : []));
      const expected = t >= enters ? [1, 2] : t <= leaves ? [1] : [];
      const picture = station.picture(t);
      assert.deepEqual(numbers(picture), expected);
      if (picture.length > 0) assertClose(picture[0].x, 20 * t);
    }
  }
});

test("a track that coasts off its target is not shown beside it", () => {
  const [station, a, b] = [centre(), board("a"), board("b")];
  for (const t of range(8)) {
    station.hear(
      a.encode(t, [eastward(1, t, t > 2 ? { status: "coasting", y: 40 * (t - 2) } : {})]),
    );
    station.hear(b.encode(t, [eastward(1, t)]));
    assert.deepEqual(
      station.picture(t).map((each) => [each.track, each.y]),
      [[1, 0]],
    );
  }
});

test("identity and altitude part or join what position alone would not", () => {
  const count = (first, second) => {
    const station = centre();
    station.hear([
      ...board("a").encode(0, [track(1, 0, 0, first)]),
      ...board("b").encode(0, [track(1, 0, 0, second)]),
    ]);
    return station.picture(0).length;
  };
  assert.equal(count({ identity: "A" }, { identity: "B" }), 2);
  assert.equal(count({ identity: "4ca1fa" }, { identity: "4CA1FA", x: 55 }), 1);
  assert.equal(count({}, { x: 55 }), 2);
  assert.equal(count({ alt: 1000 }, { alt: 3000 }), 2);
});

test("duplicate, late, relayed and its own messages change nothing", () => {
  const random = new Random(2);
  const boards = ["a", "b", "c"].map((name) => board(name));
  const [clean, noisy, relay] = [centre({ level: 2 }), centre({ level: 2 }), centre()];
  const [own, relayed] = [board("centre", { level: 2 }), board("lower", { level: 1 })];
  const past = [];
  for (const t of range(12)) {
    const seen = () => range(250).map((k) => eastward(k, t, { y: random.normal(500 * k, 3) }));
    const messages = boards.flatMap((each) => each.encode(t, seen()));
    past.push(...messages);
    clean.hear(messages);
    relay.hear(messages);
    noisy.hear(random.shuffle([...messages, ...range(10).map(() => random.pick(past))]));
    if (t > 0) noisy.hear(relayed.encode(t, relay.picture(t)));
    const picture = noisy.picture(t);
    assert.deepEqual(picture, clean.picture(t));
    noisy.hear(own.encode(t, picture));
  }
  const { duplicate, late, ignored } = noisy.messages;
  assert.ok(duplicate > 0 && late > 0 && ignored === 24);
});

test("a dead board ages out, and its old messages do not bring it back", () => {
  const [station, a, b] = [centre(), board("a"), board("b")];
  const last = b.encode(0, [track(1, 0, 0), track(2, 900, 0)]);
  for (const t of range(12)) {
    station.hear([...a.encode(t, [track(1, 0, 0)]), ...last]);
    const picture = station.picture(t);
    assert.deepEqual(numbers(picture), t <= 5 ? [1, 2] : [1]);
    if (t === 5) assert.equal(picture[1].status, "coasting");
  }
  assert.ok(station.notes.includes('"b" has fallen silent'));
});

test("a board that restarts, and numbers its tracks afresh, changes no number", () => {
  const station = centre();
  const [before, after] = [board("a"), board("a")];
  for (const t of range(14)) {
    if (t < 3) station.hear(before.encode(t, [track(1, 0, 0), track(2, 900, 0)]));
    if (t > 4) station.hear(after.encode(t, [track(2, 0, 0), track(1, 900, 0)]));
    assert.deepEqual(
      station.picture(t).map((each) => [each.track, each.x]),
      [
        [1, 0],
        [2, 900],
      ],
    );
  }
});

test("tracks coast through a minute without the broker, and keep their numbers for longer", () => {
  for (const back of [30, 200]) {
    const [station, a, b] = [centre(), board("a"), board("b")];
    for (const t of range(back + 3)) {
      const messages = [a, b].flatMap((each) =>
        each.encode(t, [eastward(1, t), eastward(2, t, { y: 60 })]),
      );
      if (t < 3 || t >= back) station.hear(messages);
      else if (t < back - 4) station.centre.deafAt(t);
      assert.deepEqual(numbers(station.picture(t)), t > 62 && t < back ? [] : [1, 2], `at ${t}`);
    }
  }
});

test("a target keeps its number at the centre above as it crosses from tile to tile", () => {
  const plane = new Plane({ lat: 51.5, lon: 0 });
  const lower = ["0", "1"].map((tile) => ({
    tile,
    station: centre(),
    publisher: board(tile, { level: 1 }),
  }));
  const [upper, a] = [centre({ level: 2 }), board("a", { zoom: 9 })];
  const counts = [];
  for (const t of range(10)) {
    const messages = a.encode(t, [onEarth(eastward(1, t - 4.5), plane)]);
    for (const { tile, station, publisher } of lower) {
      station.hear(messages.filter((message) => message.tile.startsWith(tile)));
      upper.hear(publisher.encode(t, station.picture(t)));
    }
    counts.push(lower.map(({ station }) => station.picture(t).length).join(""));
    assert.deepEqual(
      upper.picture(t).map((each) => [each.track, each.sensors]),
      [[1, ["a"]]],
    );
  }
  assert.equal(counts.join(" "), "10 10 10 10 10 01 01 01 01 01");
});

test("a lost part of an output ends no track", () => {
  const [station, a] = [centre(), board("a")];
  const tracks = range(450).map((k) => track(k, 500 * k, 0));
  station.hear(a.encode(0, tracks));
  station.hear(a.encode(1, tracks.slice(1)).slice(1));
  assert.equal(station.picture(1).length, 450);
  station.hear(a.encode(2, tracks.slice(1)));
  assert.equal(station.picture(2).length, 449);
});

const SAMPLE = readFileSync(new URL("../samples/centre/message-1.json", import.meta.url), "utf8");

test("a message of version 1 is read", () => {
  const station = centre();
  station.hear([{ payload: SAMPLE }]);
  const [fused] = station.picture(1710410400);
  assertClose([fused.lat, fused.lon, fused.speed, fused.covXY], [50.5, -1.25, 5, -16]);
  assert.deepEqual(
    [fused.identity, fused.class, fused.sensors],
    ["235009980", "cargo", ["harbour"]],
  );
});

test("a bad message is named and counted, and harms nothing", () => {
  for (const [payload, message, isRetained] of [
    ["\u0000\u0001", /needs \?board=NAME/],
    ["null", /needs \?board=NAME/],
    [SAMPLE.replace('"version": 1', '"version": 2'), /version: expected 1, found 2/],
    [SAMPLE.replace("50.5", "95"), /tracks\[0\]\.lat/],
    [SAMPLE.replace("-16", "-160"), /tracks\[0\]: a covariance/],
    [SAMPLE.replace('"part": 0', '"part": 1'), /part to be less/],
    [SAMPLE, /some boards send lat and lon/],
    [SAMPLE, /retained/, true],
  ]) {
    const station = centre();
    station.hear(board("a").encode(1710410400, [track(1, 0, 0, { covXX: 0, covYY: 0 })]));
    station.receive("boards", payload, 1710410400, isRetained);
    assert.match(station.notes[0], message);
    assert.equal(station.messages.rejected, 1);
    assert.deepEqual(
      station.picture(1710410401).map(({ x, covXX }) => [x, covXX > 0]),
      [[0, true]],
    );
  }
});

test("a centre of the same level is ignored, with the way to mend that", () => {
  const station = centre();
  station.hear(board("north", { level: 1 }).encode(0, [track(1, 0, 0)]));
  assert.deepEqual(station.picture(0), []);
  assert.match(station.notes[0], /ignoring the centre "north".*--level 2/);
});
