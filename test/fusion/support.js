import assert from "node:assert/strict";
import { Publisher } from "../../dist/formats/centre/publisher.js";
import { loadSolver } from "../../dist/fusion/tuples/solve.js";
import { Plane } from "../../dist/model/geodesy.js";
import { CENTRE_DEFAULTS } from "../../dist/session/centre/defaults.js";
import { Station } from "../../dist/session/centre/station.js";

export const range = (length) => [...new Array(length).keys()];

/** For numbers or lists of them. The tolerance is relative for values over 1. */
export function assertClose(actual, expected, tolerance = 1e-8) {
  const [got, wanted] = [[actual].flat(), [expected].flat()];
  const isClose = (value, i) =>
    Math.abs(got[i] - value) <= tolerance * Math.max(1, Math.abs(value));
  assert.ok(got.length === wanted.length && wanted.every(isClose), `${got} is not ${wanted}`);
}

export const ORIGIN = { lat: 60, lon: 10 };
export const PLANE = new Plane(ORIGIN);

/** A board's track on a plane with no origin, unless the fields give it a place on the earth. */
export const track = (number, x, y, fields = {}) => ({
  ...{ track: number, x, y, vx: 0, vy: 0, speed: 0, course: 0 },
  ...{ covXX: 25, covXY: 0, covYY: 25, covVxVx: 1, covVxVy: 0, covVyVy: 1 },
  ...{ status: "confirmed", lastSeen: 0, difficulty: 1, sensors: ["radar"], classes: [] },
  ...fields,
});

const solve = await loadSolver({});

/** A centre with no broker and no clock. */
export function centre(options = {}) {
  const notes = [];
  const note = (message) => notes.push(message);
  const station = new Station({ ...CENTRE_DEFAULTS, solve, budgetMs: Infinity, note, ...options });
  const hear = (messages) => {
    for (const { payload } of messages) station.receive("boards", payload, JSON.parse(payload).t);
  };
  return Object.assign(station, { notes, hear });
}

export const board = (source, options) => new Publisher({ source, level: 0, zoom: 0, ...options });
