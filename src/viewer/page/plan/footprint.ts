// A track's outline on the ground.
import { Plane, RADIANS } from "../../../model/geodesy.js";
import type { LatLon } from "../../../model/profile.js";
import type { ShownTrack } from "../../packed-tracks.js";
import type { Place } from "./camera.js";
import { type Sheet, styled } from "./sheet.js";

/** In the plane's own metres. `azimuth` is that of the length on the plane, in radians. */
interface Footprint {
  length: number;
  breadth: number;
  azimuth: number;
  cornerRadius: number;
}

/** The symbol would hide an outline of fewer pixels than this. */
const LEAST_PIXELS = 10;

/** With no heading or no breadth, it is the circle that holds the outline however that lies. */
function footprintOf(track: ShownTrack, origin: LatLon | undefined): Footprint | undefined {
  const { x, y, length, breadth, heading } = track;
  if (!length) return undefined;
  const plane = origin && new Plane(origin);
  const place = plane?.unproject(x, y);
  const { north, scale } = (place && plane?.project(place.lat, place.lon)) ?? {
    north: 0,
    scale: 1,
  };
  const along = length * scale;
  if (heading === undefined || breadth === undefined) {
    return { length: along, breadth: along, azimuth: 0, cornerRadius: along / 2 };
  }
  const across = breadth * scale;
  // Nearly square corners tell it from the ellipse of the error.
  const cornerRadius = Math.min(along, across) / 4;
  return { length: along, breadth: across, azimuth: heading * RADIANS + north, cornerRadius };
}

/** Whether a place is inside a track's outline. */
export function covers(track: ShownTrack, { x, y }: Place, origin: LatLon | undefined): boolean {
  const footprint = footprintOf(track, origin);
  if (footprint === undefined) return false;
  const [sin, cos] = [Math.sin(footprint.azimuth), Math.cos(footprint.azimuth)];
  const [east, north] = [x - track.x, y - track.y];
  return (
    Math.abs(east * sin + north * cos) <= footprint.length / 2 &&
    Math.abs(east * cos - north * sin) <= footprint.breadth / 2
  );
}

/** To scale, in the pen's colour, and so thinly filled that the reports show through. */
export function drawFootprint(sheet: Sheet, track: ShownTrack, origin: LatLon | undefined): void {
  const { pen, camera } = sheet;
  const footprint = footprintOf(track, origin);
  if (footprint === undefined || footprint.length < LEAST_PIXELS * camera.scale) return;
  const [along, across] = [footprint.length / camera.scale, footprint.breadth / camera.scale];
  pen.save();
  pen.translate(...camera.pixelOf(track));
  pen.rotate(footprint.azimuth - camera.turn * RADIANS);
  pen.beginPath();
  pen.roundRect(-across / 2, -along / 2, across, along, footprint.cornerRadius / camera.scale);
  pen.restore();
  pen.stroke();
  styled(sheet, { globalAlpha: 0.2 }, () => pen.fill());
}
