import type { Track } from "../../model/track.js";
import { direction, geodetic, metric, significant } from "../rounding.js";
import { textCell } from "../table/text-cell.js";
import { Byte } from "../text/byte-reader.js";
import { LineWriter } from "../text/line-writer.js";
import type { CreateWriter } from "../writer.js";

const text = (value?: string): string => (value === undefined ? "" : textCell(value));
const optional = (value: number | undefined, round: typeof metric): number | string =>
  value === undefined ? "" : round(value);

const COLUMNS: Record<string, (track: Track) => number | string> = {
  t: (track) => track.t,
  track: (track) => track.track,
  x: (track) => metric(track.x),
  y: (track) => metric(track.y),
  vx: (track) => metric(track.vx),
  vy: (track) => metric(track.vy),
  covXX: (track) => significant(track.covXX),
  covXY: (track) => significant(track.covXY),
  covYY: (track) => significant(track.covYY),
  status: (track) => track.status,
  class: (track) => text(track.class),
  identity: (track) => text(track.identity),
  lat: (track) => optional(track.lat, geodetic),
  lon: (track) => optional(track.lon, geodetic),
  alt: (track) => optional(track.alt, metric),
  speed: (track) => metric(track.speed),
  course: (track) => direction(track.course),
  name: (track) => text(track.name),
  count: (track) => optional(track.count, metric),
  radius: (track) => optional(track.radius, metric),
  climb: (track) => optional(track.climb, metric),
  left: (track) => optional(track.left, metric),
  top: (track) => optional(track.top, metric),
  width: (track) => optional(track.width, metric),
  height: (track) => optional(track.height, metric),
  range: (track) => optional(track.range, metric),
  bearing: (track) => optional(track.bearing, direction),
  cpa: (track) => optional(track.cpa, metric),
  tcpa: (track) => optional(track.tcpa, metric),
  risk: (track) => optional(track.risk, metric),
  warning: (track) => String(track.warning ?? ""),
  lost: (track) => String(track.lost ?? ""),
  length: (track) => optional(track.length, metric),
  breadth: (track) => optional(track.breadth, metric),
  heading: (track) => optional(track.heading, direction),
};
const CELLS = Object.values(COLUMNS);

export const createWriter: CreateWriter = () => {
  const line = new LineWriter();
  const rowOf = (track: Track): string => {
    for (let column = 0; column < CELLS.length; column++) {
      const cell = CELLS[column](track);
      if (typeof cell === "number") line.number(cell);
      else if (cell !== "") line.text(cell);
      line.byte(column < CELLS.length - 1 ? Byte.Comma : Byte.Lf);
    }
    return line.take();
  };
  return { header: `${Object.keys(COLUMNS).join()}\n`, encode: (_, tracks) => tracks.map(rowOf) };
};
