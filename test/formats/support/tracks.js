import { readFileSync } from "node:fs";
import { openSink } from "../../../dist/session/sinks.js";
import { file } from "./reading.js";

/** 2024-03-14 10:00:00 UTC. */
export const T0 = 1710410400;

export const track = (fields = {}) => ({
  ...{ t: T0, track: 1, x: 300, y: 400, vx: 3, vy: -4, lat: 50.5, lon: -1.25 },
  ...{ covXX: 100, covXY: -16, covYY: 25, covVxVx: 1, covVxVy: 0, covVyVy: 4 },
  ...{ speed: 5, course: 143.13, status: "confirmed", lastSeen: T0 - 2, difficulty: 1 },
  ...{ sensors: ["ais"], classes: [], ...fields },
});

/** The bytes of a file to which lists of tracks were written, a second apart. */
export async function written(name, outputs, options = {}) {
  const path = file(name);
  const sink = await openSink(path, { live: false, note() {}, ...options });
  for (const [index, tracks] of outputs.entries()) sink.write(T0 + index, tracks);
  await sink.close();
  return readFileSync(path);
}
