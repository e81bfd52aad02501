import { Plane } from "../../model/geodesy.js";
import type { ShownTrack } from "../packed-tracks.js";
import type { Frame, Scene } from "../protocol.js";
import type { History } from "./history.js";
import { decimal, distance, latLon, type Units } from "./units.js";

/** Everything that the page shows of one output. */
export interface Moment {
  scene: Scene;
  frame: Frame;
  tracks: ShownTrack[];
  history: History;
}

/** A slower track, in m/s, has no heading worth showing. */
const STILL_SPEED = 0.2;

export const isStill = ({ speed }: ShownTrack): boolean => speed < STILL_SPEED;

export const isBox = (track: ShownTrack): track is ShownTrack & { width: number; height: number } =>
  track.width !== undefined && track.height !== undefined;

/** A still track has no course, and an image has no north. */
export const courseOf = (track: ShownTrack): number | undefined =>
  isStill(track) || isBox(track) ? undefined : track.course;

export const labelOf = ({ name, identity, track }: ShownTrack): string =>
  name ?? identity ?? String(track);

/** A place as latitude and longitude where the scene is on the earth. */
export function placeOf(x: number, y: number, { origin, domain }: Scene, units: Units): string {
  if (domain === "image") return `x ${decimal(x)}, y ${decimal(y)} px`;
  if (origin !== undefined) return latLon(new Plane(origin).unproject(x, y));
  const along = (metres: number, sides: string): string => {
    const size = Math.abs(metres);
    const { far } = units;
    const isFar = size >= far.size && far.size > 1;
    const length = isFar ? `${decimal(size / far.size, 3)} ${far.name}` : distance(size, units);
    return `${length} ${sides[metres < 0 ? 1 : 0]}`.replaceAll(" ", "\u00a0");
  };
  return `${along(x, "EW")}, ${along(y, "NS")}`;
}
