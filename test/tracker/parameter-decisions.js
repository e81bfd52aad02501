// The cases of the parameters of labels and of decisions.
import { secondEcho } from "./parameter-existence.js";
import {
  clean,
  largestOffset,
  look,
  meanShown,
  numbersShown,
  positionError,
  waitFor,
} from "./parameter-support.js";
import { line, range } from "./support.js";

const target = line(0, 0, 10, 0);
const abreast = (metres) => line(0, metres, 10, 0);

export const LABELS = {
  identityOdds: {
    so: "a craft that has long been silent comes back under its number",
    scene: {
      sensors: { a: clean() },
      until: 130,
      reports: (t, near) =>
        look("a", (t < 20 || t > 120) && { ...near(target(t)), identity: "ferry" }),
      measure: numbersShown,
    },
    atMost: 1,
    off: 1,
  },
  garbledIdentity: {
    so: "one garbled identity makes no second track",
    scene: {
      sensors: { a: clean() },
      until: 40,
      reports: (t, near) => [{ ...near(target(t)), identity: t === 30 ? "fxrry" : "ferry" }],
      measure: numbersShown,
    },
    atMost: 1,
    off: 0,
  },
  falseIdentity: {
    so: "a report with an identity is a track at once",
    scene: {
      sensors: { a: clean() },
      until: 10,
      reports: (t, near) => [{ ...near(target(t)), identity: "ferry" }],
      measure: waitFor(1),
    },
    atMost: 0,
    off: 1,
  },
  numberOdds: {
    so: "a source's numbers keep two tracks on their targets when those meet and part",
    scene: {
      sensors: { a: clean() },
      until: 70,
      reports: (t, near) =>
        [1, -1].map((side) =>
          near({ x: 10 * t, y: side * 2 * Math.abs(t - 40), trackId: 2 + side }),
        ),
      measure: ({ frames }) => {
        const northern = ({ tracks }) => tracks.find(({ y }) => y > 0).track;
        return northern(frames[10]) === northern(frames.at(-1)) ? 1 : 0;
      },
    },
    atLeast: 1,
    off: 1,
  },
  numberMemory: {
    so: "a number that its source gives to a new target does not bring back the old track",
    scene: {
      profile: { motion: { maxSpeed: 20, maxAcceleration: 0.5 } },
      sensors: { a: clean(10, { period: 3 }) },
      until: 135,
      every: 3,
      reports: (t, near) =>
        look("a", (t < 60 || t >= 105) && { ...near(abreast(t < 60 ? 0 : 600)(t)), trackId: 7 }),
      measure: numbersShown,
    },
    atLeast: 2,
    off: Infinity,
  },
  groupOdds: {
    so: "tracks that their own sensor misses last longer inside a reported group",
    scene: {
      sensors: { a: clean(10, { pd: 0.5 }), groups: clean(10, { kind: "group" }) },
      until: 50,
      reports: (t, near) => [
        ...look("a", ...[-60, 0, 60].map((y) => t < 30 && near(abreast(y)(t)))),
        ...look("groups", { ...near(target(t)), count: 3, radius: 100 }),
      ],
      measure: ({ frames }) =>
        frames.filter(({ t, tracks }) => t >= 30 && tracks.length >= 3).length,
    },
    atLeast: 8,
    off: 1,
  },
};

/** Two sensors see the same moving targets, the second so far north of the first. */
const twoViews = (targets, metres, until) => ({
  sensors: { a: clean(), b: clean() },
  until,
  reports: (t, near) =>
    Object.entries({ a: 0, b: metres }).flatMap(([sensor, north]) =>
      look(sensor, ...range(targets).map((lane) => near(abreast(500 * lane + north)(t)))),
    ),
  measure: largestOffset,
});

export const DECISIONS = {
  confirmation: {
    so: "clutter is seldom shown",
    scene: {
      profile: { area: [-1000, -1000, 1000, 1000] },
      sensors: { a: { clutterPerScan: 10 } },
      until: 60,
      reports: (_t, _near, random) =>
        range(10).map(() => ({ x: random.uniform(-1000, 1000), y: random.uniform(-1000, 1000) })),
      measure: numbersShown,
    },
    atMost: 0.5,
    off: 0,
  },
  mergeDistance: {
    so: "two sensors' tracks of one target become one",
    scene: {
      profile: { estimateBias: false },
      sensors: { a: clean(), b: clean() },
      until: 100,
      reports: (t, near) => [
        ...look("a", near(target(t))),
        ...look("b", near(abreast(Math.max(200 - 5 * t, 0))(t))),
      ],
      measure: meanShown(45),
    },
    atMost: 1.2,
    off: 0,
  },
  mergeOdds: {
    so: "two targets that travel side by side keep their tracks",
    scene: {
      sensors: { a: clean() },
      until: 100,
      reports: (t, near, random) =>
        look("a", ...[0, 25].map((y) => random.chance(0.9) && near(abreast(y)(t)))),
      measure: meanShown(10),
    },
    atLeast: 1.8,
    off: 1,
  },
  echoExtent: {
    so: "a second echo that lasts is merged with its target",
    scene: {
      ...secondEcho(45, 300, 250),
      reports: (t, near) => secondEcho(45).reports(t, (place) => near(place, 2)),
      profile: { motion: { maxSpeed: 20, maxAcceleration: 0.5 } },
      measure: ({ stats }) => stats.tracks.merged,
    },
    atLeast: 1,
    off: 0,
  },
  offsetVariance: {
    so: "a track moves to a fine sensor's first report, however many a coarse and biased one has given",
    scene: {
      profile: { motion: { maxSpeed: 20, maxAcceleration: 0.2 } },
      sensors: { coarse: clean(60), fine: clean(5, { period: 10 }) },
      until: 100,
      reports: (t, near) => [
        ...look("coarse", near({ x: 8 * t, y: 90 }, 60)),
        ...(t === 100 ? look("fine", near({ x: 8 * t, y: 0, identity: "ferry" }, 5)) : []),
      ],
      measure: positionError((t) => ({ x: 8 * t, y: 0 }), 100),
    },
    atMost: 10,
    off: 0,
  },
  biasEvidence: {
    so: "sensors that agree get no offset",
    scene: twoViews(4, 0, 40),
    atMost: 0,
    off: 0,
  },
  aspectComparisons: {
    so: "one target, of which two sensors see different parts, teaches no offset",
    scene: twoViews(1, 12, 100),
    atMost: 1,
    off: Infinity,
  },
};
