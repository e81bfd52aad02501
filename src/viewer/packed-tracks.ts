// Tracks as rows of numbers, which are a fifth of the size of the same tracks as JSON objects.
import { RADIANS, wrapDegrees } from "../model/geodesy.js";
import type { Particulars } from "../model/particulars.js";
import type { Track } from "../model/track.js";
import { decimalsFor, round } from "./rounding.js";

/** The least that can be drawn. Whatever else a track has is shown too. */
export type PlainTrack = Pick<Track, "track" | "x" | "y"> &
  Partial<Track> & { particulars?: Particulars };

/** The error of a position at one standard deviation. `azimuth` is that of the major axis. */
export interface Ellipse {
  major: number;
  minor: number;
  azimuth: number;
}

type Rare = Pick<
  PlainTrack,
  "identity" | "name" | "particulars" | "alt" | "climb" | "count" | "radius" | "width" | "height"
>;

type Outline = Pick<PlainTrack, "length" | "breadth" | "heading">;

type Approach = Pick<
  PlainTrack,
  "range" | "bearing" | "cpa" | "tcpa" | "risk" | "warning" | "lost"
>;

export interface ShownTrack
  extends Rare,
    Outline,
    Approach,
    Pick<Track, "track" | "x" | "y" | "vx" | "vy" | "speed" | "course" | "sensors" | "classes"> {
  error: Ellipse;
  isCoasting: boolean;
  /** Seconds since its last report. */
  age?: number;
  difficulty?: number;
  /** The place of its first alarm in the list, if it has one. */
  urgency?: number;
}

type Row = [
  track: number,
  x: number,
  y: number,
  motion: [vx: number, vy: number, speed: number, course: number],
  error: [major: number, minor: number, azimuth: number],
  isCoasting: 0 | 1,
  age: number | null,
  difficulty: number | null,
  sensors: number[],
  classes: [word: number, probability: number][],
  rare: Rare & Outline & Approach,
];

export interface PackedTracks {
  /** The names of sensors and classes, which rows give by index. */
  words: string[];
  rows: Row[];
}

/** The axes are the square roots of the covariance's eigenvalues. */
export function ellipseOf({ covXX = 0, covXY = 0, covYY = 0 }: Partial<Track>): Ellipse {
  const mean = (covXX + covYY) / 2;
  const spread = Math.hypot((covXX - covYY) / 2, covXY);
  return {
    major: Math.sqrt(mean + spread),
    minor: Math.sqrt(Math.max(mean - spread, 0)),
    azimuth: Math.atan2(2 * covXY, covYY - covXX) / 2 / RADIANS,
  };
}

export function packTracks(t: number, tracks: PlainTrack[]): PackedTracks {
  const words = new Map<string, number>();
  const indexOf = (word: string): number => {
    if (!words.has(word)) words.set(word, words.size);
    return words.get(word) as number;
  };
  const rows = tracks.map((track) => packRow(t, track, indexOf));
  return { words: [...words.keys()], rows };
}

function packRow(t: number, track: PlainTrack, indexOf: (word: string) => number): Row {
  const { vx = 0, vy = 0, lastSeen, difficulty, sensors = [], identity, name, count } = track;
  const { speed = Math.hypot(vx, vy), course = wrapDegrees(Math.atan2(vx, vy) / RADIANS) } = track;
  const { major, minor, azimuth } = ellipseOf(track);
  const decimals = Math.max(decimalsFor(minor), 1);
  const metres = (value: number): number => round(value, decimals);
  const stated = track.class === undefined ? [] : [{ class: track.class, probability: 1 }];
  const classes = track.classes?.length ? track.classes : stated;
  const [alt, radius, width, height] = [track.alt, track.radius, track.width, track.height].map(
    (length) => length && metres(length),
  );
  const climb = track.climb && round(track.climb, 2);
  const rare = {
    identity,
    name,
    particulars: track.particulars,
    alt,
    climb,
    count,
    radius,
    width,
    height,
  };
  return [
    track.track,
    metres(track.x),
    metres(track.y),
    [round(vx, 2), round(vy, 2), round(speed, 2), Math.round(course) % 360],
    [metres(major), metres(minor), Math.round(azimuth)],
    track.status === "coasting" ? 1 : 0,
    lastSeen === undefined ? null : round(t - lastSeen, 2),
    difficulty === undefined ? null : round(difficulty, 2),
    sensors.map(indexOf),
    classes.map((entry) => [indexOf(entry.class), round(entry.probability, 2)]),
    { ...rare, ...outlineOf(track), ...approachOf(track, metres) },
  ];
}

function outlineOf({ length, breadth, heading }: PlainTrack): Outline {
  return {
    length: length && round(length, 2),
    breadth: breadth && round(breadth, 2),
    heading: heading && round(wrapDegrees(heading), 1),
  };
}

function approachOf(track: PlainTrack, metres: (value: number) => number): Approach {
  const { range, bearing, cpa, tcpa, risk, warning, lost } = track;
  return {
    range: range && metres(range),
    bearing: bearing && round(bearing, 1),
    cpa: cpa && metres(cpa),
    tcpa: tcpa && round(tcpa, 1),
    risk: risk && round(risk, 2),
    warning: warning || undefined,
    lost,
  };
}

export function unpackTracks({ words, rows }: PackedTracks): ShownTrack[] {
  return rows.map((row) => {
    const [track, x, y, motion, error, isCoasting, age, difficulty, sensors, classes, rare] = row;
    const [vx, vy, speed, course] = motion;
    const [major, minor, azimuth] = error;
    return {
      track,
      x,
      y,
      vx,
      vy,
      speed,
      course,
      error: { major, minor, azimuth },
      isCoasting: isCoasting === 1,
      age: age ?? undefined,
      difficulty: difficulty ?? undefined,
      sensors: sensors.map((word) => words[word]),
      classes: classes.map(([word, probability]) => ({ class: words[word], probability })),
      ...rare,
    };
  });
}
