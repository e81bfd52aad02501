import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { assertNear, distance, line, mean, nearestTo, only, Rig, range } from "./support.js";

const camera = { clutterPerScan: 0 };

describe("polar", () => {
  test("a moving radar's own velocity does not leak into a new track", () => {
    const radar = { kind: "polar", sigma: { range: 5, azimuth: 0.1, rangeRate: 0.5 } };
    const rig = new Rig({ sensors: { radar } });
    const target = { x: 0, y: 4000 };
    const track = only(
      rig.run(0, 2, (t) => {
        const site = { x: 0, y: 100 * t };
        const own = { sensorX: site.x, sensorY: site.y, sensorVx: 0, sensorVy: 100 };
        return [{ ...rig.plot(target, site), rangeRate: -100, ...own }];
      }),
    );
    assertNear(track.vy, 0, 1);
    assert.ok(distance(track, target) < 20);
  });
});

describe("track", () => {
  const link = { kind: "track", clutterPerScan: 0, sigma: { position: 10 } };

  test("the source's numbers hold two close targets apart", () => {
    const rig = new Rig({ sensors: { link } });
    const fed = [new Set(), new Set()];
    for (let t = 0; t < 100; t++) {
      const reports = range(2).map((i) =>
        rig.push({ t, trackId: i, ...rig.near({ x: 10 * t, y: 12 * i }) }),
      );
      rig.step(t);
      rig.cycle.finish();
      for (const i of range(2)) fed[i].add(rig.links.get(reports[i]));
    }
    assert.deepEqual(fed, [new Set([1]), new Set([2])]);
  });

  test("tracks survive a swap of numbers, and a number's reuse elsewhere", () => {
    const rig = new Rig({ sensors: { link } });
    const paths = [line(0, 0, 10, 0), line(0, 300, 10, 0), line(3000, 3000)];
    const numbered = (ids) => (t) =>
      ids.flatMap((trackId, i) => (trackId ? [{ trackId, ...rig.near(paths[i](t)) }] : []));
    rig.run(0, 20, numbered(["a", "b"]));
    assert.equal(nearestTo(paths[0](40), rig.run(21, 40, numbered(["b", "a"]))).track, 1);
    const tracks = rig.run(41, 60, numbered(["b", undefined, "a"]));
    assert.deepEqual(
      tracks.map(({ track }) => track),
      [1, 3],
    );
  });

  test("a backlog of one number's reports starts one track", () => {
    const rig = new Rig({ sensors: { link: { ...link, period: 2.5 } } });
    for (const t of [0, 0.5, 1]) rig.push({ t, trackId: 7, x: 5 * t, y: 0 });
    rig.step(1);
    assert.deepEqual([...rig.links.values()], [1, 1, 1]);
  });

  test("a source's smoothed estimates count for less than independent ones", () => {
    const variance = (memory) => {
      const rig = new Rig({ sensors: { link: { ...link, period: 0.5 } } });
      let error = { x: 0, y: 0 };
      const scan = (t) => {
        error = rig.near(
          { x: memory * error.x, y: memory * error.y },
          10 * Math.sqrt(1 - memory ** 2),
        );
        return [{ trackId: 1, x: 10 * t + error.x, y: error.y }];
      };
      return only(rig.run(0, 120, scan, 0.5)).covXX;
    };
    assert.ok(variance(0.95) > 2.5 * variance(0));
  });

  test("any kind's reports may carry a number", () => {
    const rig = new Rig({
      sensors: { radar: { kind: "polar", sigma: { range: 5, azimuth: 0.1 } } },
    });
    const at = (side, t) => ({ x: 15 * t, y: 3000 + side * 2 * Math.max(Math.abs(t - 25) - 8, 0) });
    const tracks = rig.run(0, 50, (t) =>
      [1, -1].map((side) => ({ trackId: side, ...rig.plot(at(side, t)) })),
    );
    assert.deepEqual(
      [1, -1].map((side) => nearestTo(at(side, 50), tracks).track),
      [1, 2],
    );
  });
});

describe("bearing", () => {
  const finder = (x, y) => ({
    kind: "bearing",
    clutterPerScan: 0,
    position: [x, y],
    sigma: { azimuth: 0.1 },
  });
  const sites = { west: { x: -2000, y: 0 }, east: { x: 2000, y: 0 }, south: { x: 0, y: -1500 } };
  const finders = (...names) =>
    Object.fromEntries(names.map((name) => [name, finder(sites[name].x, sites[name].y)]));
  const bearings = (rig, targets) =>
    Object.keys(rig.profile.sensors).flatMap((sensor) =>
      targets.map((target) => ({ sensor, ...rig.bearing(target, sites[sensor]) })),
    );

  test("it sharpens a track across the line of sight, and not along it", () => {
    const rig = new Rig({
      sensors: { camera: { ...camera, sigma: { position: 40 } }, ...finders("south") },
    });
    const path = line(0, 0, 0, 5);
    const scan = (t) => [
      { sensor: "camera", ...rig.near(path(t), 40) },
      { sensor: "south", ...rig.bearing(path(t), sites.south) },
    ];
    const track = only(rig.run(0, 40, scan));
    assert.ok(track.covXX < track.covYY / 20);
    assertNear(track.x, 0, 8);
  });

  test("one that may be either of two tracks' hardly drags either", () => {
    const rig = new Rig({
      estimateBias: false,
      sensors: { camera, south: { ...finder(0, -1500), sigma: { azimuth: 2 } } },
    });
    const contacts = [-30, 30].map((x) => ({ sensor: "camera", x, y: 0 }));
    rig.run(0, 5, () => contacts);
    const tracks = rig.run(6, 40, () => [...contacts, { sensor: "south", azimuth: 0 }]);
    for (const { x } of tracks) assertNear(Math.abs(x), 30, 2);
    assert.equal(tracks.length, 2);
  });

  test("two that cross start a track, and one alone never does", () => {
    const path = line(300, 2500, -8, 3);
    const [two, one] = [
      new Rig({ sensors: finders("west", "east") }),
      new Rig({ sensors: finders("west") }),
    ];
    assert.ok(distance(only(two.run(0, 30, (t) => bearings(two, [path(t)]))), path(30)) < 20);
    assert.deepEqual(
      one.run(0, 30, (t) => bearings(one, [path(t)])),
      [],
    );
  });

  test("ghosts stay unconfirmed, and a third sensor tells which crossings are real", () => {
    const targets = [
      { x: -500, y: 2500 },
      { x: 600, y: 2700 },
    ];
    const two = new Rig({ sensors: finders("west", "east") });
    two.run(0, 30, () => bearings(two, targets));
    assert.equal(two.shown.size, 0);
    const three = new Rig({ sensors: finders("west", "east", "south") });
    const tracks = three.run(0, 30, () => bearings(three, targets));
    assert.equal(three.shown.size, 2);
    for (const target of targets) assert.ok(distance(nearestTo(target, tracks), target) < 20);
  });
});

describe("group", () => {
  const sensors = {
    camera: { pd: 0.8 },
    spotter: { kind: "group", clutterPerScan: 0, sigma: { position: 20 } },
  };
  const members = (t) => range(4).map((i) => ({ sensor: "camera", x: 10 * t + 100 * i, y: 0 }));
  const group = (t) => ({ sensor: "spotter", x: 10 * t + 150, y: 0, count: 4, radius: 150 });

  test("unresolved, it is one track with a count, until its members are seen", () => {
    const rig = new Rig({ sensors });
    const track = only(rig.run(0, 10, (t) => [group(t)]));
    assert.deepEqual([track.count, track.radius], [4, 150]);
    const resolved = rig.run(11, 20, (t) => [group(t), ...members(t)]);
    assert.deepEqual(
      resolved.map(({ count }) => count),
      Array(4).fill(undefined),
    );
  });

  test("it keeps its members' tracks up through misses, and does not move them", () => {
    const lasts = (withGroup) => {
      const rig = new Rig({ sensors });
      const spotted = (t) => (withGroup ? [group(t)] : []);
      rig.run(0, 20, (t) => [...members(t), ...(t > 5 ? spotted(t) : [])]);
      const seen = range(10).map((k) =>
        rig.run(21 + k, 21 + k, (t) => [...members(t).slice(1), ...spotted(t)]),
      );
      assertNear(nearestTo(members(22)[0], seen[1]).x, 220, 2);
      return mean(seen.map((tracks) => tracks.length));
    };
    assert.ok(lasts(true) > lasts(false));
  });
});

test("three direction finders show each of two transmitters", () => {
  const sites = [
    [-3000, -2000],
    [3000, -2000],
    [0, 3500],
  ];
  const finder = (position) => ({
    kind: "bearing",
    position,
    clutterPerScan: 0.05,
    sigma: { azimuth: 1 },
  });
  const rig = new Rig({
    motion: { maxSpeed: 10, maxAcceleration: 0.5 },
    sensors: { ...sites.map(finder) },
  });
  const paths = [line(-1500, -800, 5, 1), line(1500, -500, -1, 4)];
  const tracks = rig.run(0, 120, (t) =>
    sites.flatMap(([x, y], k) =>
      paths
        .filter(() => rig.random.chance(0.9))
        .map((at) => ({ sensor: `${k}`, ...rig.bearing(at(t), { x, y }, 1) })),
    ),
  );
  assert.equal(tracks.length, 2);
  for (const at of paths) assert.ok(tracks.some((track) => distance(track, at(120)) < 100));
});
