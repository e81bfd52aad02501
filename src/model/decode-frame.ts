import { boxHeight } from "./box.js";
import type { Dictionary } from "./dictionary.js";
import { Plane, RADIANS, wrapDegrees } from "./geodesy.js";
import { CLASSES_PER_TRACK, TrackField as Field, FrameField, frameLength } from "./records.js";
import { unpackText } from "./text.js";
import type { Track } from "./track.js";

/** The tracks of a frame, in order of their numbers. */
export function decodeFrame(frame: Float64Array, dictionary: Dictionary): Track[] {
  const plane = dictionary.origin && new Plane(dictionary.origin);
  const tracks = Array.from({ length: frame[FrameField.TrackCount] }, (_, index) => {
    const track = decodeTrack(frame, frameLength(index), dictionary);
    if (plane !== undefined) placeOnEarth(track, plane);
    return track;
  });
  return tracks.sort((a, b) => a.track - b.track);
}

function decodeTrack(frame: Float64Array, at: number, dictionary: Dictionary): Track {
  const vx = frame[at + Field.Vx];
  const vy = frame[at + Field.Vy];
  const track: Track = {
    t: frame[FrameField.Time],
    track: frame[at + Field.Number],
    x: frame[at + Field.X],
    y: frame[at + Field.Y],
    vx,
    vy,
    covXX: frame[at + Field.CovXX],
    covXY: frame[at + Field.CovXY],
    covYY: frame[at + Field.CovYY],
    covVxVx: frame[at + Field.CovVxVx],
    covVxVy: frame[at + Field.CovVxVy],
    covVyVy: frame[at + Field.CovVyVy],
    speed: Math.sqrt(vx * vx + vy * vy),
    course: wrapDegrees(Math.atan2(vx, vy) / RADIANS),
    status: frame[at + Field.Coasting] ? "coasting" : "confirmed",
    lastSeen: frame[at + Field.LastSeen],
    difficulty: frame[at + Field.Difficulty],
    sensors: decodeSensors(frame[at + Field.SensorBits], dictionary),
    classes: decodeClasses(frame, at, dictionary),
  };
  if (track.classes.length > 0) track.class = track.classes[0].class;
  const identity = unpackText(frame, at + Field.Identity);
  if (identity !== undefined) track.identity = identity;
  const name = unpackText(frame, at + Field.Name);
  if (name !== undefined) track.name = name;
  if (!Number.isNaN(frame[at + Field.Aspect])) {
    const height = boxHeight(frame[at + Field.Altitude]);
    const width = height * frame[at + Field.Aspect];
    Object.assign(track, { left: track.x - width / 2, top: track.y - height / 2, width, height });
  } else if (!Number.isNaN(frame[at + Field.Altitude])) {
    track.alt = frame[at + Field.Altitude];
    track.climb = frame[at + Field.Climb];
  }
  if (!Number.isNaN(frame[at + Field.Count])) track.count = frame[at + Field.Count];
  if (!Number.isNaN(frame[at + Field.Radius])) track.radius = frame[at + Field.Radius];
  if (!Number.isNaN(frame[at + Field.StatedVx])) {
    track.statedVx = frame[at + Field.StatedVx];
    track.statedVy = frame[at + Field.StatedVy];
  }
  if (!Number.isNaN(frame[at + Field.Length])) track.length = frame[at + Field.Length];
  if (!Number.isNaN(frame[at + Field.Breadth])) track.breadth = frame[at + Field.Breadth];
  if (!Number.isNaN(frame[at + Field.Heading]))
    track.heading = wrapDegrees(frame[at + Field.Heading] / RADIANS);
  return track;
}

function decodeSensors(bits: number, { sensors }: Dictionary): string[] {
  const names: string[] = [];
  for (let rest = bits, slot = 0; rest > 0 && slot < sensors.length; slot++) {
    const half = Math.floor(rest / 2);
    if (rest > 2 * half) names.push(sensors[slot]);
    rest = half;
  }
  return names;
}

function decodeClasses(frame: Float64Array, at: number, dictionary: Dictionary): Track["classes"] {
  const classes: Track["classes"] = [];
  for (let slot = 0; slot < CLASSES_PER_TRACK; slot++) {
    const index = frame[at + Field.Classes + slot];
    const probability = frame[at + Field.ClassProbabilities + slot];
    if (index >= 0) classes.push({ class: dictionary.classes[index], probability });
  }
  return classes.length > 1 ? classes.sort((a, b) => b.probability - a.probability) : classes;
}

/** Adds latitude and longitude, and makes the course a true one. */
export function placeOnEarth(track: Track, plane: Plane): void {
  const { lat, lon } = plane.unproject(track.x, track.y);
  const { north } = plane.project(lat, lon);
  track.lat = lat;
  track.lon = lon;
  track.course = wrapDegrees(track.course - north / RADIANS);
  if (track.heading !== undefined) track.heading = wrapDegrees(track.heading - north / RADIANS);
}
