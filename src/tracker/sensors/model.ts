import type { ReadOnlyTables } from "../tables/index.js";
import type { Reads, Report, Track } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";

/** A square of the spatial index, and the squared radius of the gate that it is to hold. */
export const enum Search {
  Gate = 3,
  Width,
}

/** What a sensor measures of a target, and with what errors. */
export interface Geometry {
  /** The size of the space over which false and new reports are spread. */
  field(): number;
  /** Writes the record at `records[record]` as a measurement, whose peak is not yet over any intensity. */
  convert(
    sensor: Reads<Sensor>,
    records: Float64Array,
    record: number,
    to: Float64Array,
    at: number,
  ): void;
  /** Writes the square of the index that holds a track's gate. Says whether a report there could sharpen it. */
  enclose(track: Track, search: Float64Array): boolean;
  /** Whether a report's own measurement serves for a track as it is. */
  isLinear(track: Track): boolean;
  /** Writes a report as a linear measurement in a track's frame, at the start of a row. */
  linearise(track: Track, report: Report, to: Float64Array): void;
  /** Writes how far that moves east, north and up for a unit of each of the sensor's biases. */
  differentiate(track: Track, report: Report, to: Float64Array, at: number): void;
}

/** What a sensor's looks can show, beyond its pd and its coverage. */
export interface Detection {
  /** Whether it sees only what moves, so that a report and a miss each say something of motion. */
  readonly dependsOnMotion: boolean;
  /** The probability that it can tell a track's target at all. With none, it says nothing of the track. */
  discernible(track: Track): number;
  /** If it depends on motion: writes, as a measurement, what holds of a target that it cannot tell. */
  measureBlindness(track: Track, to: Float64Array): void;
  /** The odds that it seems to see a track of nothing, against those for a real one. */
  coincidence(): number;
}

/** Finds newcomers among reports that do not fix a place each. */
export interface Crossings {
  readonly seeds: Float64Array;
  /** Writes the seeds that a report makes, and returns how many. */
  cross(report: Report): number;
}

/** Measures how tall a target is. */
export interface Sizer {
  /** Writes a `Stature`, and says whether the report gives one. */
  measureStature(track: Track, report: Report, to: Float64Array): boolean;
  /** Writes the covariance of the error that a wrong height leaves in a track which no other sensor sees. */
  measureLastingError(track: Track, report: Report, to: Float64Array, at: number): void;
}

/** A covariance to add to a track's place, as in a `Spread`, and then these. */
export const enum Reshaping {
  /** The odds of so much change, against none. */
  Odds = 3,
  Width,
}

/** For a sensor whose reports are boxes in an image. */
export interface Framing {
  /** Comes first in each scan. */
  measure(): void;
  /** Takes a track in hand, and returns the farthest that a change of shape may move its centre. */
  begin(track: Track): number;
  /** Writes how far a report's has. */
  reshape(report: Report, to: Float64Array): void;
  /** Whether a report only repeats one that is likelier. */
  isRepeat(report: Report): boolean;
  hasLeft(track: Track): boolean;
}

/** All that the stages know of a kind of sensor. */
export interface SensorModel {
  readonly geometry: Geometry;
  readonly detection: Detection;
  /** The error by which its reports are indexed and mapped. */
  readonly grain: "sigmaPosition" | "sigmaRange" | "sigmaAzimuth";
  /** Whether one report says where a newcomer is. If not, `crossings` must. */
  readonly fixesPlace: boolean;
  readonly crossings: Crossings | undefined;
  readonly sizer: Sizer | undefined;
  readonly framing: Framing | undefined;
  /** Whether its reports can be set against another sensor's, to find the offsets of either. */
  readonly showsOffsets: boolean;
  /** Whether its errors are taken to carry over from one report to the next, until they prove not to. */
  readonly errorsPersist: boolean;
  /** Whether a target whose reports scatter less than its sensor's error is also better placed. */
  readonly scatterShowsError: boolean;
  /** Whether clutter may come on it all at once, as rain does. */
  readonly seesWeather: boolean;
  /** Whether a known target that is partly hidden scores low, so that its score says nothing of its being real. */
  readonly scoresWhatShows: boolean;
  /** Whether a report stands for several targets. */
  readonly countsTargets: boolean;
}

export type Declaration = (tables: ReadOnlyTables) => SensorModel;
