// The cases of the parameters of newcomers, clutter, existence and detection.
import { clean, look, meanShown, numbersShown, waitFor } from "./parameter-support.js";
import { DEGREES, line, range } from "./support.js";

const MARINE = { motion: { maxSpeed: 20, maxAcceleration: 0.5 } };
const target = line(0, 0, 10, 0);
const cluttered = { clutterPerScan: 5 };

/** A target that appears at some time, before a sensor that has looked from the start. */
const appears = (at) => ({
  sensors: { a: { clutterPerScan: 20 } },
  until: at + 20,
  reports: (t, near) => look("a", t >= at && near(target(t))),
  measure: waitFor(1, at),
});

export const NEWCOMERS = {
  initialTargets: {
    so: "a target that is there from the start is shown sooner than a later one",
    scene: appears(0),
    atMost: 1.5,
    off: 0,
  },
  births: { so: "a target that comes later is shown", scene: appears(40), atMost: 5, off: 0 },
  gatheringRadius: {
    so: "a newcomer among known targets is shown soon, however large the area",
    scene: {
      profile: { area: [-1e6, -1e6, 1e6, 1e6] },
      sensors: { a: { clutterPerScan: 1e5 } },
      until: 50,
      reports: (t, near) =>
        look(
          "a",
          ...range(t < 30 ? 4 : 5).map((berth) => near({ x: 80 * ((berth + 3) % 5), y: 0 })),
        ),
      measure: waitFor(5, 30),
    },
    atMost: 4,
    off: 1e4,
  },
  strays: {
    so: "a lone report is no track, even from a sensor that states no clutter",
    scene: {
      sensors: { a: clean() },
      until: 20,
      reports: (t, near) => look("a", t === 10 && near(target(t))),
      measure: numbersShown,
    },
    atMost: 0,
    off: 0,
  },
  clutterMemory: {
    so: "a rain cell is learnt, and starts few tracks",
    scene: {
      sensors: { a: cluttered },
      until: 60,
      reports: (_, near) => range(5).map(() => near({ x: 300, y: 300 }, 120)),
      measure: meanShown(30),
    },
    atMost: 1.5,
    off: 1e-3,
  },
};

/** One sensor goes on seeing a target, every five seconds. A faster one sees it only `when`. */
const hiddenFromOne = (when, until, from) => ({
  sensors: { slow: clean(10, { period: 5 }), fast: clean() },
  until,
  reports: (t, near) => [
    ...(t % 5 === 0 ? look("slow", near(target(t))) : []),
    ...look("fast", when(t) && near(target(t))),
  ],
  measure: meanShown(from),
});

/** Every sensor loses a target for a while. */
const occluded = (names, from, to) => ({
  sensors: Object.fromEntries(names.map((name) => [name, clean()])),
  until: to + 10,
  reports: (t, near) =>
    names.flatMap((name) => look(name, (t < from || t >= to) && near(target(t)))),
  measure: numbersShown,
});

/** A moored vessel with no identity reports about once a minute, on a feed that is never silent. */
const slowRhythm = {
  profile: MARINE,
  sensors: { a: clean(10, { period: 10 }) },
  until: 1200,
  every: 2,
  reports: (t, near) => {
    if ([0, 60, 122].includes(t % 186)) return [near({ x: 0, y: 0 })];
    return t % 10 === 0 ? look("a") : [];
  },
  measure: meanShown(600),
};

/** Something that only a cluttered radar sees, while a camera that covers the place does not. */
const seenByOne = (until, from) => ({
  sensors: { radar: cluttered, camera: clean() },
  until,
  reports: (t, near) => [...look("radar", near(target(t))), ...look("camera")],
  measure: meanShown(from),
});

/** A target that two sensors see. From 20 s on, the radar also has a second echo so far behind it. */
export const secondEcho = (metres, until, from) => ({
  sensors: { radar: cluttered, camera: clean(10, { period: 4 }) },
  until,
  reports: (t, near) => [
    ...look("radar", near(target(t)), t >= 20 && near(line(0, metres, 10, 0)(t))),
    ...(t % 4 === 0 ? look("camera", near(target(t))) : []),
  ],
  measure: meanShown(from),
});

const finder = (x, y, clutterPerScan) => ({ kind: "bearing", position: [x, y], clutterPerScan });
const bearing = ({ x, y }, { position }, random) => ({
  azimuth: (random.normal(Math.atan2(x - position[0], y - position[1]) * DEGREES, 0.5) + 360) % 360,
});
const [west, east, noisy] = [finder(-1000, -1000, 0), finder(1000, -1000, 0), finder(0, -1000, 2)];

export const EXISTENCE = {
  lifetime: {
    so: "a track ends soon after its target has gone",
    scene: {
      ...occluded(["a"], 40, 70),
      sensors: { a: clean(10, { pd: 0.5 }) },
      measure: waitFor(0, 40),
    },
    atMost: 8,
    off: 1e9,
  },
  occludedShare: {
    so: "a target that passes behind something comes out under its number",
    scene: occluded(["a", "b", "c"], 40, 43),
    atMost: 1,
    off: 0,
  },
  timeInView: {
    so: "a track is soon shown again when one of its two sensors loses it",
    scene: hiddenFromOne((t) => t < 61, 90, 60),
    atLeast: 0.87,
    off: Infinity,
  },
  timeHidden: {
    so: "a target that has been hidden for a while is expected back, under its number",
    scene: occluded(["a"], 40, 50),
    atMost: 1,
    off: 1e6,
  },
  retraction: {
    so: "a track that has been shown stays when a sensor that cannot see it begins",
    scene: {
      sensors: { radar: cluttered, camera: clean() },
      until: 25,
      reports: (t, near) => [...look("radar", near(target(t))), ...(t > 4 ? look("camera") : [])],
      measure: meanShown(4),
    },
    atLeast: 1,
    off: 0.5,
  },
  hiddenPersistence: {
    so: "a sensor that has long been blind to a target stops counting against it",
    scene: {
      profile: { motion: { maxSpeed: 12, maxAcceleration: 6 } },
      sensors: { slow: clean(10, { period: 120 }), fast: clean() },
      until: 900,
      reports: (t, near) => [
        ...(t % 120 === 0 ? look("slow", near({ x: 0, y: 0 })) : []),
        ...look("fast", t < 125 && near({ x: 0, y: 0 })),
      ],
      measure: meanShown(300),
    },
    atLeast: 0.95,
    off: 0,
  },
  hiddenShare: {
    so: "a target that one sensor has never seen is shown",
    scene: hiddenFromOne(() => false, 14, 5),
    atLeast: 0.4,
    off: 0,
  },
  leastMiss: {
    so: "one miss does not end a track, even if the sensor states that it never misses",
    scene: {
      ...occluded(["a"], 30, 31),
      sensors: { a: clean(10, { pd: 1 }) },
      measure: meanShown(10),
    },
    atLeast: 1,
    off: 0,
  },
  rhythmChange: {
    so: "a vessel that keeps a slow rhythm is shown between its reports",
    scene: slowRhythm,
    atLeast: 0.9,
    off: 0,
  },
  rhythmJitter: {
    so: "a rhythm is learnt although it is not exact",
    scene: slowRhythm,
    atLeast: 0.9,
    off: 1e-9,
  },
  earlyReport: {
    so: "a report that comes long before it is due starts no second track",
    scene: {
      sensors: { a: clean(10, { period: 10 }) },
      until: 100,
      every: 0.5,
      reports: (t, near) => (t % 10 === 0 || (t > 30 && t % 10 === 0.5) ? [near(target(t))] : []),
      measure: numbersShown,
    },
    atMost: 1,
    off: 0,
  },
  restingInterval: {
    so: "a moored vessel that sends its identity every three minutes is shown for most of its first wait",
    scene: {
      ...slowRhythm,
      until: 360,
      every: 10,
      reports: (t, near) =>
        look("a", t % 180 === 0 && near({ x: 0, y: 0, vx: 0, vy: 0, identity: "barge" })),
      measure: meanShown(),
    },
    atLeast: 0.75,
    off: 0,
  },
  artefactShare: {
    so: "what only a cluttered sensor sees is held back at first",
    scene: seenByOne(8, 0),
    atMost: 0.3,
    off: 0,
  },
  echoShare: {
    so: "a second echo beside a target is not shown",
    scene: secondEcho(20, 60, 20),
    atMost: 1.1,
    off: 0,
  },
  artefactLifetime: {
    so: "what lies beside a target is held back for as long as a wake lasts",
    scene: secondEcho(50, 100, 20),
    atMost: 1.1,
    off: 0.1,
  },
  loneArtefactLooks: {
    so: "what only a cluttered sensor sees is shown soon, if it lies beside no target",
    scene: seenByOne(24, 20),
    atLeast: 1,
    off: 1e9,
  },
  lineCoincidence: {
    so: "a cluttered sensor's line through a wake does not make it a target",
    scene: {
      sensors: { radar: cluttered, camera: clean(), sonar: clean(), noisy },
      until: 12,
      reports: (t, near, random) => [
        ...look("radar", near(target(t))),
        ...look("camera"),
        ...look("sonar"),
        ...look("noisy", bearing(target(t), noisy, random)),
      ],
      measure: meanShown(),
    },
    atMost: 0.2,
    off: 0,
  },
  crossingExistence: {
    so: "two sensors' bearings start a track",
    scene: {
      sensors: { west, east },
      until: 20,
      reports: (t, _, random) => [
        ...look("west", bearing(target(t), west, random)),
        ...look("east", bearing(target(t), east, random)),
      ],
      measure: waitFor(1),
    },
    atMost: 6,
    off: 0,
  },
};
