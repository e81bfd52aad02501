// The cases of the parameters of motion and of errors. Unless a scene says otherwise, the top speed
// is 35 m/s and the top acceleration 5 m/s².
import {
  clean,
  error,
  largestOffset,
  look,
  positionError,
  standardError,
  turn,
  velocityError,
  waitFor,
} from "./parameter-support.js";
import { line, range } from "./support.js";

const MARINE = { motion: { maxSpeed: 20, maxAcceleration: 0.5 } };
const straight = line(0, 0, 20, 0);
const moored = line(0, 0);

/** One target, which one sensor reports at every look with the errors that it states. */
const follow = (path, { sigma = 10, every = 1, until = 100, ...rest }) => ({
  sensors: { a: clean(sigma, { period: every }) },
  until,
  every,
  reports: (t, near) => [near(path(t), sigma)],
  ...rest,
});

const bend = turn(20, 0.1, 0);
const circle = turn(30, 4, 30);
const steadyTurn = follow(circle, { sigma: 2, measure: velocityError(circle, 40) });
const helicopter = turn(60, 6, 40);
const lateTurn = turn(30, 5, 200);
const leaving = (t) => ({ x: t < 200 ? 0 : (t - 200) ** 2 / 2, y: 0 });
const swing = turn(0.15, 0.002, 0);
const zigzag = (t) => ({ x: 20 * t, y: 10 * Math.abs((t % 20) - 10) });

export const MOTION = {
  cruiseNoise: {
    so: "a track keeps to a bend that is too gentle for a manoeuvre",
    scene: follow(bend, { sigma: 0.1, every: 0.5, measure: positionError(bend, 20) }),
    atMost: 0.18,
    off: 0,
  },
  manoeuvreAcceleration: {
    so: "the velocity keeps up with a hard turn",
    scene: steadyTurn,
    atMost: 3.4,
    off: 0,
  },
  manoeuvreTime: {
    so: "the velocity keeps up with a hard turn",
    scene: steadyTurn,
    atMost: 3.4,
    off: 1e-3,
  },
  manoeuvreNoise: {
    so: "the ellipse grows to hold a target that turns between two reports",
    scene: {
      ...follow(circle, { sigma: 2, every: 5, measure: standardError(circle, 40) }),
      every: 1,
      reports: (t, near) => (t % 5 === 0 ? [near(circle(t), 2)] : []),
    },
    atMost: 1.5,
    off: 0,
  },
  swerveNoise: {
    so: "a precise sensor's track follows a sudden swerve",
    scene: follow(zigzag, { sigma: 0.3, measure: positionError(zigzag, 20) }),
    atMost: 1,
    off: 0,
  },
  manoeuvreLearning: {
    so: "a helicopter on a marine feed is followed through its turn",
    scene: follow(helicopter, {
      profile: MARINE,
      every: 2,
      until: 160,
      reports: (t, near) => [{ ...near(helicopter(t)), identity: "rescue" }],
      measure: positionError(helicopter, 80),
    }),
    atMost: 30,
    off: 0,
  },
  movingDwell: {
    so: "a target that has long held its course is followed into a turn",
    scene: follow(lateTurn, { until: 215, measure: positionError(lateTurn, 200) }),
    atMost: 20,
    off: Infinity,
  },
  restingDwell: {
    so: "a target that has long been at rest is followed when it leaves",
    scene: follow(leaving, { until: 225, measure: positionError(leaving, 200) }),
    atMost: 20,
    off: Infinity,
  },
  restingDrift: {
    so: "a vessel that swings at anchor stays in its ellipse",
    scene: follow(swing, { sigma: 3, until: 300, measure: standardError(swing, 50) }),
    atMost: 1.45,
    off: 0,
  },
  restingShare: {
    so: "a moored vessel reads no speed",
    scene: follow(moored, { measure: velocityError(moored, 30) }),
    atMost: 0.5,
    off: 0,
  },
  newcomerSpeed: {
    so: "a fast target that is seldom seen gets a track",
    scene: follow(line(0, 0, 230, 0), {
      profile: { motion: { maxSpeed: 300, maxAcceleration: 3 }, area: [-1e5, -1e5, 1e5, 1e5] },
      every: 10,
      measure: waitFor(1),
    }),
    atMost: 30,
    off: 0,
  },
  verticalMotion: {
    so: "the altitude follows a climb",
    scene: follow(straight, {
      reports: (t, near, random) => [{ ...near(straight(t)), alt: random.normal(3 * t, 30) }],
      measure: error(({ t, alt }) => Math.abs(alt - 3 * t), 40),
    }),
    atMost: 30,
    off: 0,
  },
  crawlSpeed: {
    so: "targets that creep about their stands, of which two sensors see different parts, teach no offset",
    scene: {
      sensors: { nose: clean(5), tail: clean(5) },
      until: 40,
      reports: (t, near) => {
        const stands = range(8).map((stand) => ({ x: 200 * stand + t / 2, vx: 0.5, vy: 0 }));
        return [
          ...look("nose", ...stands.map((stand) => near({ ...stand, y: 0 }, 5))),
          ...look("tail", ...stands.map((stand) => near({ ...stand, y: 10 }, 5))),
        ];
      },
      measure: largestOffset,
    },
    atMost: 1,
    off: 1e-9,
  },
};

/** Each tenth report is so far off its target. */
const wild = (metres, every) => (t, near) => [
  { ...near(line(0, t % (10 * every) === 9 * every ? metres : 0, 20, 0)(t)), identity: "ferry" },
];

export const ERRORS = {
  tailShare: {
    so: "wild positions hardly move a track",
    scene: follow(straight, { reports: wild(100, 1), measure: positionError(straight, 15) }),
    atMost: 14,
    off: 0,
  },
  motionTail: {
    so: "a leap that no target could make is blamed on the report",
    scene: follow(straight, {
      every: 3,
      until: 180,
      reports: wild(3000, 3),
      measure: positionError(straight, 15),
    }),
    atMost: 60,
    off: Infinity,
  },
  noiseScaleRange: {
    so: "a target that scatters three times as far as its sensor states keeps an honest ellipse",
    scene: follow(straight, {
      until: 150,
      reports: (t, near) => [{ ...near(straight(t), 30), identity: "ferry" }],
      measure: standardError(straight, 60),
    }),
    atMost: 1.5,
    off: 1,
  },
  noiseScaleEvidence: {
    so: "a sensor that is as good as it states is left so",
    scene: follow(straight, { measure: standardError(straight, 20) }),
    atMost: 1.2,
    off: 0,
  },
  leastVelocityScatter: {
    so: "a slow speed that a radar states is in the track from its first row",
    scene: {
      profile: MARINE,
      sensors: {
        a: { kind: "track", period: 3, clutterPerScan: 0, sigma: { position: 30, velocity: 2 } },
      },
      until: 15,
      every: 3,
      reports: (t) => [{ x: 2.5 * t, y: 0, vx: 2.5, vy: 0, trackId: 1 }],
      measure: velocityError(line(0, 0, 2.5, 0), 3),
    },
    atMost: 0.5,
    off: 1,
  },
  noiseMemory: {
    so: "the ellipse widens when a target's reports grow worse",
    scene: follow(straight, {
      until: 400,
      reports: (t, near) => [{ ...near(straight(t), t < 280 ? 10 : 25), identity: "ferry" }],
      measure: standardError(straight, 360),
    }),
    atMost: 1.5,
    off: Infinity,
  },
};
