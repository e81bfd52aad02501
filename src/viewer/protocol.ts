// What the page is given, by the server or inside a report. Both sides import this, so it is plain
// data and knows nothing of Node or of the browser. Units are metres, seconds and degrees.
import type { Chart, Table } from "../lab/study-result.js";
import type { SensorStats, TrackerStats } from "../model/gauges.js";
import type { LatLon, SensorKind, SensorProfile } from "../model/profile.js";
import type { Alarm } from "../watch/alarms.js";
import type { PackedTracks } from "./packed-tracks.js";

/** A page that outlives an upgrade of its server sees this change, and reloads. */
export const PROTOCOL = 6;

/** What a page may do to an alarm. Each is a POST to that path, with the alarm's `id` in the query. */
export const ACTIONS = ["acknowledge", "clear"] as const;
export type Action = (typeof ACTIONS)[number];

/** Such a POST must have this header. No form can send it, and no other site's script may. */
export const ACTION_HEADER = "x-requested-with";

export const TRAIL_POINTS = 30;

/** A room is metres across. In a camera's image, lengths are in its pixels and y is down. */
export type Domain = "land" | "sea" | "air" | "room" | "image";

export interface Tiles {
  /** With {z}, {x} and {y}. */
  url: string;
  credit?: string;
}

/** What frames are drawn against. It can grow during a run. */
export interface Scene {
  title: string;
  /** Seconds from one output to the next. */
  period: number;
  /** Chooses the units, until the user does. */
  domain: Domain;
  origin?: LatLon;
  tiles?: Tiles;
  /** Whether the timing panels start open. */
  showsTiming?: boolean;
  /** Whether own ship's position has ever been known. */
  hasOwnShip?: boolean;
  sensors: { name: string; kind: SensorKind; period: number }[];
}

/** One sensor's newest scan. The lists are flat. */
export interface Look {
  /** Seconds since the sensor was heard from, if it ever was. */
  age?: number;
  /** Where it is, if it measures from there. */
  site?: [x: number, y: number];
  /** x, y. */
  points: number[];
  /** x and y of the sensor, and azimuth on the plane. */
  bearings: number[];
  /** x, y, radius. */
  groups: number[];
  /** x and y of the centre, width, height. */
  boxes: number[];
}

export interface Budget extends Pick<TrackerStats, "cycles" | "degradedCycles" | "rung"> {
  deadlineMs: number;
  /** A replay has no deadlines to miss. */
  misses?: number;
  cycleMs: { last: number; p50: number; p99: number; max: number };
  /** The time of the slowest cycle. A stage's `worstMs` is its part in that one. */
  worstAt: number;
  stages: { name: string; lastMs: number; meanMs: number; worstMs: number }[];
  clusters: Pick<TrackerStats["clusters"], "largest" | "sizes">;
  /** In the order of the scene's. */
  sensors: Pick<SensorStats, "reports" | "bias" | "innovations">[];
  /** What has been learnt of each, in the same order. */
  learnt?: Pick<SensorProfile, "period" | "pd" | "clutterPerScan" | "sigma" | "clockOffset">[];
}

export interface ShownShip {
  x: number;
  y: number;
  /** The azimuth of true north on the plane there. */
  north: number;
  /** Along the plane's axes, as a track's is. */
  velocity?: [vx: number, vy: number];
  /** From true north. */
  heading?: number;
  /** A track that has this is own ship itself. */
  identity?: string;
}

export interface Frame {
  t: number;
  tracks: PackedTracks;
  own?: ShownShip;
  /** The most urgent first. */
  alarms?: Alarm[];
  /** In the order of the scene's sensors. */
  looks: Look[];
  /** x, y of each true target. */
  truth?: number[];
  budget?: Budget;
  /** What a live run is losing, each with its cure. */
  losses?: string[];
}

/** The answer to a live page's request for news. */
export interface Update {
  protocol: number;
  /** Differs after a restart. */
  run: string;
  /** Sent back as `after`, to wait for the next one. */
  edition: string;
  /** How long ago the frame's tracks were put out. */
  ageMs: number;
  /** A replay or a simulation has come to its end, so the silence that follows is no fault. */
  hasEnded?: boolean;
  /** Absent until the first output. */
  picture?: { scene: Scene; frame: Frame };
}

/** Where the tracks were at an earlier output. A live page asks for these to begin its trails. */
export interface PastOutput {
  t: number;
  tracks: number[];
  /** x, y of each. */
  places: number[];
}

export interface Histogram {
  title: string;
  note: string;
  bins: { label: string; count: number; isOverLimit?: boolean }[];
}

export interface Recording {
  scene: Scene;
  /** Each a Frame as JSON, deflated, in base 64. */
  frames: string[];
  /** One output in this many was kept. */
  stride: number;
  /** The packed coast in base 64, where the scene is on the earth. */
  coast?: string;
}

export interface ReportContents {
  title: string;
  description: string;
  recording?: Recording;
  histograms: Histogram[];
  charts: Chart[];
  tables: Table[];
}
