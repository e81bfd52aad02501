import { Plane, RADIANS } from "../../model/geodesy.js";
import { beaconOf } from "../../watch/beacons.js";
import { type ShownTrack, unpackTracks } from "../packed-tracks.js";
import type { Frame, Scene, ShownShip } from "../protocol.js";
import type { History } from "./history.js";
import { decimal, distance, latLon, type Units } from "./units.js";

/** Everything that the page shows of one output. */
export interface Moment {
  scene: Scene;
  frame: Frame;
  tracks: ShownTrack[];
  history: History;
}

/** A frame's tracks, but for that of own ship's transponder, which is drawn as the ship. */
export function tracksOf({ tracks, own, alarms = [] }: Frame): ShownTrack[] {
  const shown = unpackTracks(tracks).filter(
    ({ identity }) => !identity || identity !== own?.identity,
  );
  const places = new Map(alarms.map(({ track }, place) => [track, place] as const).reverse());
  for (const track of shown) track.urgency = places.get(track.track);
  return shown;
}

/** A closest approach counts from now, so it is withdrawn from a picture that has stopped. */
export const withoutApproaches = (moment: Moment): Moment => ({
  ...moment,
  tracks: moment.tracks.map(({ cpa, tcpa, risk, ...track }) => track),
});

/** A slower track, in m/s, has no heading worth showing. */
const STILL_SPEED = 0.2;

export const isStill = ({ speed }: ShownTrack): boolean => speed < STILL_SPEED;

export const isBox = (track: ShownTrack): track is ShownTrack & { width: number; height: number } =>
  track.width !== undefined && track.height !== undefined;

/** The longest side of its outline or its box, or 0 for a point. */
export const sizeOf = ({ length = 0, width = 0, height = 0 }: ShownTrack): number =>
  Math.max(length, width, height);

/** A still track has no course, and an image has no north. */
export const courseOf = (track: ShownTrack): number | undefined =>
  isStill(track) || isBox(track) ? undefined : track.course;

/** Where the bow points on the plane, in degrees. With no compass, the course stands in. */
export function headingOf({ heading, north, velocity = [0, 0] }: ShownShip): number | undefined {
  if (heading !== undefined) return heading + north;
  return Math.hypot(...velocity) < STILL_SPEED ? undefined : Math.atan2(...velocity) / RADIANS;
}

export const nameOf = (track: ShownTrack): string | undefined =>
  beaconOf(track) ?? track.name ?? track.identity;

/** Being lost comes first, so that it is not what a narrow column cuts off. */
export const listedAs = (track: ShownTrack): string | undefined =>
  track.lost ? `Lost: ${nameOf(track) ?? track.track}` : nameOf(track);

export const labelOf = (track: ShownTrack): string => listedAs(track) ?? String(track.track);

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
