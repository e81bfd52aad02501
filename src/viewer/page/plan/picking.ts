import type { ShownTrack } from "../../packed-tracks.js";
import { isBox, type Moment, sizeOf } from "../moment.js";
import type { Camera, Pixel, Place } from "./camera.js";
import { covers } from "./footprint.js";
import { pixelsApart } from "./gestures.js";
import { markOf, pointedAt } from "./pointers.js";

/** A fingertip's reach. */
const PICK_PIXELS = 20;

/** Of the boxes and outlines about a place, the smallest, which could not be picked otherwise. */
function bodyAt({ x, y }: Place, { tracks, scene }: Moment): ShownTrack | undefined {
  const isAbout = (track: ShownTrack): boolean =>
    isBox(track)
      ? Math.abs(track.x - x) <= track.width / 2 && Math.abs(track.y - y) <= track.height / 2
      : covers(track, { x, y }, scene.origin);
  return tracks.filter(isAbout).sort((a, b) => sizeOf(a) - sizeOf(b))[0];
}

/** The track whose symbol or arrow is nearest to a pixel, or else whose body is about it. */
export function trackAt(
  at: Pixel,
  moment: Moment,
  camera: Camera,
  selected?: ShownTrack,
): ShownTrack | undefined {
  const seen = moment.tracks.filter((track) => camera.sees(track));
  let nearest: { track?: ShownTrack; pixels: number } = { pixels: PICK_PIXELS };
  for (const track of [...seen, ...pointedAt(moment.tracks, camera, selected)]) {
    const pixels = pixelsApart(at, camera.pixelOf(markOf(track, camera)));
    if (pixels < nearest.pixels) nearest = { track, pixels };
  }
  return nearest.track ?? bodyAt(camera.placeAt(...at), moment);
}
