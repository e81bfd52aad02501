// Section IV of the paper. It gives the radars' figures, and the routes only as pictures, so the
// routes here are ours: ground vehicles, 15 km north of the radar.
import { RADIANS } from "../../../model/geodesy.js";
import type { Area } from "../../../model/profile.js";
import type { Random } from "../../random.js";
import type { Reading, State } from "./filter.js";

const DISTANCE = 15000;

/** A target's state at any time. It goes straight before time 0. */
export type Route = (t: number) => State;

export interface Scenario {
  title: string;
  seconds: number;
  /** The paper's scan time. */
  period: number;
  sigma: Reading;
  /** Where the clutter falls. */
  area: Area;
  /** The spectral density of acceleration that the filter allows for, in m²/s³. */
  processNoise: number;
  /** What the tracker's profile is told. False range rates are spread up to this speed. */
  motion: { maxSpeed: number; maxAcceleration: number };
  routes(random: Random): Route[];
}

/** An acceleration that is held for a time. */
interface Push {
  from: number;
  to: number;
  ax: number;
  ay: number;
}

/** Unpushed, it would be in the given state at time `when`. */
function routeOf([x, vx, y, vy]: State, when: number, pushes: Push[]): Route {
  return (t) =>
    pushes.reduce(
      (state, { from, to, ax, ay }) => {
        const held = Math.min(t, to) - from;
        if (held <= 0) return state;
        const lever = held * (t - from - held / 2);
        return [ax * lever, ax * held, ay * lever, ay * held].map((gain, k) => state[k] + gain);
      },
      [x + vx * (t - when), vx, y + vy * (t - when), vy],
    );
}

const WANDER = { step: 5, sigma: 0.1 };

const crowd: Scenario = {
  title: "Twenty targets in clutter",
  seconds: 300,
  period: 5,
  sigma: [15, 0.25 * RADIANS, 1],
  area: [-3000, DISTANCE - 3000, 3000, DISTANCE + 3000],
  processNoise: WANDER.sigma ** 2 * WANDER.step,
  motion: { maxSpeed: 20, maxAcceleration: 3 * WANDER.sigma },
  routes: (random) =>
    Array.from({ length: 20 }, () => {
      const [speed, course] = [random.uniform(5, 15), random.uniform(0, 2 * Math.PI)];
      const [x, y] = [random.uniform(-500, 500), DISTANCE + random.uniform(-500, 500)];
      const pushes = Array.from({ length: crowd.seconds / WANDER.step }, (_, k) => ({
        from: k * WANDER.step,
        to: (k + 1) * WANDER.step,
        ax: random.normal(0, WANDER.sigma),
        ay: random.normal(0, WANDER.sigma),
      }));
      const state = [x, speed * Math.sin(course), y, speed * Math.cos(course)];
      return routeOf(state, random.uniform(100, 200), pushes);
    }),
};

const MEETINGS = [160, 270];
const TURN = { from: 200, to: 250 };

const crossing: Scenario = {
  title: "Three targets that manoeuvre and cross",
  seconds: 350,
  period: 2,
  sigma: [50, 0.5 * RADIANS, 1],
  area: [-2500, DISTANCE - 1500, 3000, DISTANCE + 1500],
  processNoise: 0.5,
  motion: { maxSpeed: 20, maxAcceleration: 0.5 },
  // All go east together, and each turns just enough to undo its drift north or south.
  routes: () =>
    [-8, 3, 8].map((drift) => {
      const [first, second] = MEETINGS;
      const lever = (TURN.to - TURN.from) * (second - (TURN.from + TURN.to) / 2);
      const ay = (-drift * (second - first)) / lever;
      return routeOf([0, 15, DISTANCE, drift], first, [{ ...TURN, ax: 0, ay }]);
    }),
};

export const SCENARIOS = [crowd, crossing];
