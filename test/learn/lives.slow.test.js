// A tracker that has lived through bad spells is held against one that starts after them.
import assert from "node:assert/strict";
import { Tracker } from "../../dist/index.js";
import { distance, mean, range, testDraws } from "../tracker/support.js";

const CALM = { pd: 0.9, clutter: 1, noise: 1, slip: 0, shift: 0, pace: 1 };
const SPELLS = {
  "an empty sea": (random) => ({ pd: 0, pace: 1, clutter: random.uniform(3, 10) }),
  "a squall": (random) => ({ clutter: random.uniform(15, 40) }),
  "all moored": () => ({ pace: 0 }),
  "a wrong clock": (random) => ({ slip: -random.uniform(4, 10) }),
  "a wrong place": (random) => ({ shift: random.uniform(4, 10) }),
  "more noise": (random) => ({ noise: random.uniform(3, 6) }),
  "fewer plots": () => ({ pd: 0.4 }),
};
const [AFTER, SCORED] = [1000, 300];

/** Each scan of a radar and of some transponders, in lengths of the radar's error and times of its period. */
function* scansOf(random, weathers) {
  const boats = range(6).map((i) => ({
    radius: 80 + 50 * i,
    angle: random.uniform(0, 7),
    speed: random.pick([-1, 1]) * random.uniform(0.8, 2.5),
  }));
  let pace = 1;
  for (const [t, weather] of weathers.entries()) {
    pace += Math.min(Math.max(weather.pace - pace, -0.02), 0.02);
    for (const boat of boats) boat.angle += (pace * boat.speed) / boat.radius;
    const places = boats.map(({ radius, angle }) => ({
      x: radius * Math.sin(angle),
      y: radius * Math.cos(angle),
    }));
    const seen = ({ x, y }, sigma, shift = 0) => ({
      x: random.normal(x + shift, sigma),
      y: random.normal(y, sigma),
    });
    const plots = [
      ...places
        .filter(() => random.chance(weather.pd))
        .map((place) => seen(place, weather.noise, weather.shift)),
      ...range(random.poisson(weather.clutter)).map(() => ({
        x: random.uniform(-400, 400),
        y: random.uniform(-400, 400),
      })),
    ];
    const told = places.flatMap((place, i) =>
      weather.pd > 0 && i % 2 === 0 && (t + i) % 4 === 0
        ? { t, sensor: "ais", identity: i, ...seen(place, 0.4) }
        : [],
    );
    yield {
      t,
      places,
      reports: [
        ...plots.map((plot) => ({ t: t + weather.slip, sensor: "radar", ...plot })),
        ...told,
      ],
    };
  }
}

/** The mean distance to each boat's nearest track, up to 10, and 10 for each track too many. */
function errorOver(scans, metres, seconds) {
  const tracker = new Tracker();
  const errors = scans.map(({ t, places, reports }) => {
    for (const { x, y, ...report } of reports)
      tracker.push({
        ...report,
        t: report.t * seconds,
        arrival: t * seconds,
        x: x * metres,
        y: y * metres,
      });
    tracker.step(t * seconds);
    const tracks = tracker.tracks().map(({ x, y }) => ({ x: x / metres, y: y / metres }));
    const misses = places.map((place) =>
      Math.min(10, ...tracks.map((track) => distance(track, place))),
    );
    return mean(misses) + (10 * Math.max(tracks.length - places.length, 0)) / places.length;
  });
  return mean(errors.slice(-SCORED));
}

testDraws("after any three bad spells, a tracker is about as good as a fresh one", 8, (random) => {
  const names = range(3).map(() => random.pick(Object.keys(SPELLS)));
  const spell = (weather, scans) => Array(Math.round(scans)).fill({ ...CALM, ...weather });
  const weathers = [
    ...spell({}, random.pick([0, 600])),
    ...names.flatMap((name) => spell(SPELLS[name](random), random.uniform(300, 1200))),
    ...spell({}, AFTER),
  ];
  const scans = [...scansOf(random, weathers)];
  const [metres, seconds] = [random.logUniform(0.1, 30), random.pick([0.5, 1, 3])];
  const [lived, fresh] = [scans, scans.slice(-AFTER)].map((each) =>
    errorOver(each, metres, seconds),
  );
  assert.ok(fresh < 1.5 && lived < 1.25 * fresh, `after ${names}: ${lived} against ${fresh}`);
});
