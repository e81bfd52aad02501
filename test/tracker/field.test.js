// Ordinary situations at sea, in the air and on the road, each drawn over its range of scales.
import assert from "node:assert/strict";
import { distance, line, nearestTo, only, Rig, range, testDraws } from "./support.js";
import { anywhere, assertFollowed, fix, KNOT, MARINE, sight, travel, voyage } from "./voyages.js";

const ais = { period: 10, clutterPerScan: 0, sigma: { position: 10, velocity: 0.3 } };

testDraws(
  "one exact target has a track by its fourth report, however far it goes between them",
  30,
  (random) => {
    const period = random.logUniform(0.5, 60);
    const speed = random.logUniform(5, 600);
    const sigma = speed * period * random.logUniform(0.001, 0.1);
    const rig = new Rig({
      area: [-1, -1, 1, 1].map((side) => 40 * side * speed * period),
      motion: {
        maxSpeed: speed * random.uniform(1.1, 3),
        maxAcceleration: speed / random.logUniform(10, 60),
      },
      sensors: { radar: { period, clutterPerScan: 0, sigma: { position: sigma } } },
    });
    const scan = (t) => [line(0, 0, 0.6 * speed, -0.8 * speed)(t)];
    only(rig.run(0, 3 * period, scan, period));
    const track = only(rig.run(4 * period, 30 * period, scan, period));
    assert.ok(Math.abs(track.speed / speed - 1) < 0.02, `${track.speed} m/s for ${speed}`);
    assert.equal(rig.shown.size, 1);
  },
);

testDraws(
  "one target under a camera that is faster than the loop stays one",
  20,
  (random, seed) => {
    const hertz = random.pick([15, 25, 30, 60]);
    const [sigma, speed] = [random.logUniform(0.1, 10), random.logUniform(1, 25)];
    const camera = { period: 1 / hertz, pd: 0.95, clutterPerScan: 0, sigma: { position: sigma } };
    const rig = new Rig(
      { motion: { maxSpeed: 30, maxAcceleration: random.logUniform(0.5, 5) }, sensors: { camera } },
      seed,
    );
    for (const frame of range(15 * hertz).filter(() => random.chance(0.95)))
      rig.push({ t: frame / hertz, ...rig.near({ x: (speed * frame) / hertz, y: 0 }, sigma) });
    only(rig.run(0, 15, () => [], 0.1));
    assert.equal(rig.shown.size, 1);
  },
);

testDraws("a radar's stated velocity is the track's from its first row", 20, (random) => {
  const period = random.uniform(1, 4);
  const sigma = { range: random.uniform(10, 50), azimuth: random.uniform(0.3, 1.5), velocity: 0.5 };
  const rig = new Rig({
    ...MARINE,
    sensors: { radar: { kind: "track", period, clutterPerScan: 0, sigma } },
  });
  const own = voyage(anywhere(random), random.uniform(0, 360), random.uniform(0, 8));
  const start = travel(own(0), random.uniform(0, 360), random.uniform(2000, 10000));
  const ship = voyage(start, random.uniform(0, 360), random.logUniform(3, 25) * KNOT);
  const scan = (t) => {
    const { speed, course } = ship(t);
    return [
      {
        trackId: 1,
        sensorLat: own(t).lat,
        sensorLon: own(t).lon,
        ...sight(own(t), ship(t)),
        speed,
        course,
      },
    ];
  };
  for (const t of range(40).map((k) => k * period)) {
    const tracks = rig.run(t, t, scan);
    if (tracks.length > 0 || t > 3 * period)
      assertFollowed(tracks, ship(t), { metres: 50, share: 0.2 });
  }
  assert.equal(rig.shown.size, 1);
});

testDraws(
  "a slow vessel that is heard every few minutes has the speed that it states",
  12,
  (random) => {
    const rig = new Rig({ ...MARINE, sensors: { ais } });
    const slow = voyage(anywhere(random), random.uniform(0, 360), random.uniform(1.2, 3) * KNOT);
    const ferry = voyage(travel(slow(0), 0, 5000), 0, 7);
    const every = random.pick([60, 120, 180]);
    const scan = (t) => [
      { identity: "FERRY", ...ferry(t) },
      ...(t % every === 0 ? [{ identity: "SLOW", ...slow(t), ...fix(random, slow(t), 3) }] : []),
    ];
    rig.run(0, 2 * every, scan, 10);
    for (let t = 2 * every + 10; t <= 6 * every; t += 10)
      assertFollowed(rig.run(t, t, scan), slow(t), { metres: 50, share: 0.15, degrees: 10 });
    assert.equal(rig.shown.size, 2);
  },
);

testDraws("a ship that is heard seldom coasts at its last velocity", 12, (random) => {
  const rig = new Rig({ ...MARINE, sensors: { ais } });
  const ship = voyage(anywhere(random), random.uniform(0, 360), random.logUniform(4, 30) * KNOT);
  const every = random.pick([30, 60, 90, 180]);
  const scan = (t) => (t <= 30 || t % every === 0 ? [{ identity: "A", ...ship(t) }] : []);
  rig.run(0, 30, scan, 5);
  let rows = 0;
  for (let t = 35; t <= 900; t += 5) {
    const tracks = rig.run(t, t, scan);
    if (tracks.length > 0) assertFollowed(tracks, ship(t));
    rows += tracks.length;
  }
  assert.ok(rows > 130, `it is shown in ${rows} of 174 rows`);
  assert.equal(rig.shown.size, 1);
});

testDraws("a moored ship keeps a small ellipse between its reports", 12, (random) => {
  const rig = new Rig({ ...MARINE, sensors: { ais } });
  const [berth, every] = [anywhere(random), random.pick([60, 180, 360])];
  const scan = (t) =>
    t % every === 0 ? [{ identity: "M", speed: 0, course: 0, ...fix(random, berth, 5) }] : [];
  rig.run(0, 2 * every, scan, 10);
  for (let t = 2 * every + 10; t <= 6 * every; t += 10) {
    const { covXX, covYY, speed } = only(rig.run(t, t, scan));
    const sigma = Math.sqrt(Math.max(covXX, covYY));
    assert.ok(
      sigma < 60 && speed < 0.1,
      `${sigma} m and ${speed} m/s at ${t} s, heard every ${every} s`,
    );
  }
});

testDraws("an aircraft on a marine feed is followed through its turns", 16, (random) => {
  const rig = new Rig({ ...MARINE, sensors: { ais } });
  const [speed, every] = [random.uniform(30, 80), random.pick([2, 5, 10])];
  const rate = random.pick([-1, 1]) * random.uniform(1.5, 4);
  let at = { ...anywhere(random), course: random.uniform(0, 360) };
  for (const t of range(300)) {
    if (t % every === 0) {
      const tracks = rig.run(t, t, () => [
        { identity: "SAR", ...at, speed, ...fix(random, at, 5) },
      ]);
      if (t > 2 * every)
        assertFollowed(tracks, { ...at, speed }, { metres: 100, share: 0.2, degrees: 20 });
    }
    at = travel(at, at.course + (Math.floor(t / 60) % 2) * rate, speed);
  }
  assert.equal(rig.shown.size, 1);
});

testDraws("a new identity near a moored ship is shown at its first report", 20, (random) => {
  const rig = new Rig({ ...MARINE, sensors: { ais } });
  const [berth, every] = [anywhere(random), random.pick([10, 60, 180])];
  const arrives = 3 * every + 10 * random.integer(every / 10);
  const place = travel(berth, random.uniform(0, 360), random.logUniform(150, 3000));
  const scan = (t) => [
    ...(t % every === 0
      ? [{ identity: "OLD", speed: 0, course: 0, ...fix(random, berth, 5) }]
      : []),
    ...(t === arrives ? [{ identity: "NEW", ...place, speed: random.pick([0, 5]) }] : []),
  ];
  assert.deepEqual(
    rig.run(0, arrives, scan, 10).map(({ identity }) => identity),
    ["OLD", "NEW"],
  );
});

testDraws("a radar's reuse of a target number brings no dead track back", 20, (random, seed) => {
  const radar = { kind: "track", period: 2.5, clutterPerScan: 0, sigma: { position: 30 } };
  const rig = new Rig({ ...MARINE, sensors: { radar } }, seed);
  const gap = 2.5 * Math.round(random.logUniform(12, 120));
  // It is farther than the first could have gone at the top speed.
  const [first, second] = [line(0, 0, 3, 0), line(0, 300 + gap * random.uniform(26, 40), -2, 0)];
  const scan = (t) => [
    { trackId: 1, ...rig.near({ x: -5000, y: -t }, 10) },
    ...(t <= 60 ? [{ trackId: 2, ...rig.near(first(t), 10) }] : []),
    ...(t >= 60 + gap ? [{ trackId: 2, ...rig.near(second(t), 10) }] : []),
  ];
  const { track: old } = nearestTo(first(60), rig.run(0, 60, scan, 2.5));
  const later = nearestTo(second(90 + gap), rig.run(62.5, 90 + gap, scan, 2.5));
  assert.ok(distance(later, second(90 + gap)) < 60);
  assert.ok(
    later.track !== old && later.speed < 5,
    `track ${later.track} at ${later.speed} m/s after ${gap} s`,
  );
});

for (const [name, isMerged] of [
  ["each gives a plot", false],
  ["they give one plot", true],
]) {
  testDraws(
    `both vehicles are shown while one overtakes the other and ${name}`,
    12,
    (random, seed) => {
      const [sigma, period] = [random.logUniform(1, 8), random.pick([0.5, 1])];
      const cell = isMerged ? 3 * sigma : 0;
      const camera = {
        period,
        pd: 0.95,
        clutterPerScan: 1,
        sigma: { position: sigma },
        resolution: isMerged ? { position: cell } : {},
      };
      const rig = new Rig({ sensors: { camera } }, seed);
      const [speed, gain] = [random.uniform(8, 25), sigma * random.uniform(0.4, 1)];
      const cars = [line(0, 0, speed, 0), line(-30 * gain, sigma, speed + gain, 0)];
      const scan = (t) => {
        const [a, b] = cars.map((at) => at(t));
        const plots = distance(a, b) < cell ? [{ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 }] : [a, b];
        return [
          {},
          ...plots.filter(() => random.chance(0.95)).map((plot) => rig.near(plot, sigma)),
        ];
      };
      rig.run(0, 10, scan, period);
      const short = range(50 / period).filter(
        (k) => rig.run(10 + (k + 1) * period, 10 + (k + 1) * period, scan).length < 2,
      );
      // A cell no wider than a manoeuvre between two looks cannot always tell a merged target from a lost one.
      assert.ok(
        short.length * period <= (isMerged && cell < 15 * period ** 2 + 6 ? 10 : 2),
        `one is missing for ${short.length * period} s`,
      );
      assert.equal(rig.shown.size, 2);
    },
  );
}

testDraws(
  "one identity among a sensor's reports does not change how it treats the rest",
  8,
  (random, seed) => {
    const clutterPerScan = random.pick([0, 2, 10]);
    const follow = (identity) => {
      const rig = new Rig({ sensors: { radar: { clutterPerScan } } }, seed);
      const scan = (t) => [
        { x: 4000, y: 4000, ...(t === 5 && { identity }) },
        ...(t > 10 && t < 30 ? [rig.near(line(0, 0, 10, 0)(t))] : []),
        ...range(rig.random.poisson(clutterPerScan)).map(() =>
          rig.near({ x: -2000, y: -2000 }, 1500),
        ),
      ];
      return range(60)
        .map((t) => rig.run(t, t, scan).length)
        .join("");
    };
    assert.equal(follow("A"), follow(undefined));
  },
);
