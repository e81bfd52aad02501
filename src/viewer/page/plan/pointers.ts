// Arrows at the edge of the plan, toward what matters and is out of sight.
import type { ShownTrack } from "../../packed-tracks.js";
import { isHazard } from "../hazards.js";
import { colour } from "../theme.js";
import type { Camera, Place } from "./camera.js";
import { type Sheet, styled } from "./sheet.js";

/** In pixels, pointing right. It has a tail, so that it is not taken for a track. */
const ARROW = "M14 0L1 -11V-4H-11V4H1V11Z";

/** The dangers, the beacons and the selected track, of those that are out of sight. */
export const pointedAt = (tracks: ShownTrack[], camera: Camera, selected?: ShownTrack) =>
  tracks.filter((track) => (isHazard(track) || track === selected) && !camera.sees(track));

/** Where a track is, or where its arrow is if it is out of sight. */
export function markOf(track: Place, camera: Camera): Place {
  if (camera.sees(track)) return track;
  const share = camera.clearShare(track);
  return { x: camera.x + share * (track.x - camera.x), y: camera.y + share * (track.y - camera.y) };
}

export function drawPointers(sheet: Sheet, tracks: ShownTrack[]): void {
  const { pen, camera } = sheet;
  const arrow = new Path2D(ARROW);
  for (const track of tracks) {
    const [left, top] = camera.pixelOf(markOf(track, camera));
    const fillStyle = colour(isHazard(track) ? "alarm" : "selected");
    styled(sheet, { fillStyle, strokeStyle: colour("plan"), lineWidth: 3 }, () => {
      pen.translate(left, top);
      pen.rotate(Math.atan2(top - camera.height / 2, left - camera.width / 2));
      pen.stroke(arrow);
      pen.fill(arrow);
    });
  }
}
