// Each shape is stroked by itself. A canvas takes far longer over one path of thousands of shapes.
import { type Globe, RADIANS, scaleAt } from "../../../model/geodesy.js";
import type { LatLon } from "../../../model/profile.js";
import { groupBy } from "../../../util/group-by.js";
import { beaconOf } from "../../../watch/beacons.js";
import type { PlainTrack, ShownTrack } from "../../packed-tracks.js";
import { isHazard } from "../hazards.js";
import type { TrailPoint } from "../history.js";
import { isBox, isStill } from "../moment.js";
import { colour } from "../theme.js";
import type { Camera, Place } from "./camera.js";
import type { InkOf } from "./colouring.js";
import { drawFootprint } from "./footprint.js";
import { type Sheet, strokeBox, strokeCircle, strokeLine, styled, TURN } from "./sheet.js";

/** Standard deviations to the ellipse that holds 95% of a plane Gaussian. */
const SIGMAS_95 = 2.448;
const SYMBOL = 6;
/** With more tracks than this in sight, the symbols are smaller. */
export const CROWD = 500;
/** A trail's points are drawn at least this many pixels apart. */
const TRAIL_GRAIN = 4;
/** The radius of a beacon's circle, and the size of a dangerous track's symbol. */
const HAZARD = 9;
const COASTING_DASH = [3, 3];

export interface TrackStyle {
  /** How far ahead the velocity's line reaches, in seconds; 0 for none. */
  leadSeconds: number;
  /** What the lines are relative to: own ship's velocity, or nought. */
  reference: [vx: number, vy: number];
  hasEllipses: boolean;
  inkOf: InkOf;
  /** Velocities and errors are in true metres, which the plane stretches. */
  globe: Globe;
  origin?: LatLon;
}

/** Whether the box about a trail overlaps the view. */
function mayCross(camera: Camera, track: Place, trail: TrailPoint[]): boolean {
  const sidesOf = (place: Place): number => {
    const [left, top] = camera.pixelOf(place);
    return (
      Number(left < 0) |
      (Number(left > camera.width) << 1) |
      (Number(top < 0) << 2) |
      (Number(top > camera.height) << 3)
    );
  };
  return trail.reduce((shared, point) => shared & sidesOf(point), sidesOf(track)) === 0;
}

/** Each runs back from its track as far as `since`. */
export function drawTrails(
  sheet: Sheet,
  tracks: PlainTrack[],
  trails: Map<number, TrailPoint[]>,
  { since, ink }: { since: number; ink: string },
): void {
  const { pen, camera } = sheet;
  const grain = TRAIL_GRAIN * camera.scale;
  styled(sheet, { strokeStyle: colour(ink) }, () => {
    for (const track of tracks) {
      const trail = trails.get(track.track) ?? [];
      if (!mayCross(camera, track, trail)) continue;
      let last: Place = track;
      pen.beginPath();
      pen.moveTo(...camera.pixelOf(track));
      for (let index = trail.length - 1; index >= 0 && trail[index].t >= since; index--) {
        const point = trail[index];
        if (Math.abs(point.x - last.x) + Math.abs(point.y - last.y) < grain) continue;
        pen.lineTo(...camera.pixelOf(point));
        last = point;
      }
      if (last !== track) pen.stroke();
    }
  });
}

function traceSymbol({ pen, camera }: Sheet, track: ShownTrack, size: number): void {
  const { x: vx, y: vy } = camera.turned({ x: track.vx, y: track.vy });
  const [left, top] = camera.pixelOf(track);
  const speed = Math.hypot(vx, vy);
  pen.beginPath();
  if (isStill(track)) {
    pen.arc(left, top, 0.55 * size, 0, TURN);
    return;
  }
  const [dx, dy] = [(size * vx) / speed, (-camera.up * size * vy) / speed];
  pen.moveTo(left + dx, top + dy);
  pen.lineTo(left - 0.7 * (dx + dy), top - 0.7 * (dy - dx));
  pen.lineTo(left - 0.7 * (dx - dy), top - 0.7 * (dy + dx));
  pen.closePath();
}

function drawVector(sheet: Sheet, track: ShownTrack, style: TrackStyle): void {
  const { camera } = sheet;
  const [vx, vy] = [track.vx - style.reference[0], track.vy - style.reference[1]];
  const lead = style.leadSeconds * scaleAt(style.globe, track);
  if (Math.hypot(vx, vy) * lead <= SYMBOL * camera.scale) return;
  const ahead = { x: track.x + vx * lead, y: track.y + vy * lead };
  strokeLine(sheet, ...camera.pixelOf(track), ...camera.pixelOf(ahead));
}

/** A group's circle and the error's ellipse, where the symbol would not hide them. */
function drawExtents(sheet: Sheet, track: ShownTrack, style: TrackStyle): void {
  const { pen, camera } = sheet;
  const { error, radius = 0 } = track;
  const [left, top] = camera.pixelOf(track);
  const pixelsPerMetre = scaleAt(style.globe, track) / camera.scale;
  if (radius * pixelsPerMetre > SYMBOL) strokeCircle(sheet, left, top, radius * pixelsPerMetre);
  const spread = SIGMAS_95 * pixelsPerMetre;
  if (!style.hasEllipses || error.major * spread <= SYMBOL) return;
  pen.beginPath();
  pen.ellipse(
    left,
    top,
    error.minor * spread,
    error.major * spread,
    camera.up * (error.azimuth - camera.turn) * RADIANS,
    0,
    TURN,
  );
  pen.stroke();
}

function drawCross(sheet: Sheet, track: ShownTrack, arm: number): void {
  const [left, top] = sheet.camera.pixelOf(track);
  for (const side of [-arm, arm]) strokeLine(sheet, left - arm, top - side, left + arm, top + side);
}

/** A crossed circle, as the IMO's symbols have it (SN.1/Circ.243). */
function drawBeacon(sheet: Sheet, track: ShownTrack): void {
  strokeCircle(sheet, ...sheet.camera.pixelOf(track), HAZARD);
  drawCross(sheet, track, HAZARD * Math.SQRT1_2);
}

/** A danger differs by more than its colour, for the night and for the colour-blind. */
function drawDangerMark({ pen, camera }: Sheet, track: ShownTrack): void {
  const [left, top] = camera.pixelOf(track);
  const half = HAZARD + 3;
  pen.strokeRect(left - half, top - half, 2 * half, 2 * half);
}

/** Struck through with a cross, as the IMO's symbols have it. */
function drawLostMark(sheet: Sheet, track: ShownTrack): void {
  drawCross(sheet, track, HAZARD + 6);
}

function drawAlike(
  sheet: Sheet,
  tracks: ShownTrack[],
  style: TrackStyle,
  ink: string,
  size: number,
) {
  const { pen } = sheet;
  const { isCoasting } = tracks[0];
  const isBold = ink === "alarm" || ink === "selected";
  const strokeStyle = colour(ink);
  const dash = isCoasting ? COASTING_DASH : [];
  styled(sheet, { strokeStyle, dash, globalAlpha: ink === "selected" ? 1 : 0.28 }, () => {
    for (const track of tracks) drawExtents(sheet, track, style);
  });
  styled(sheet, { strokeStyle, fillStyle: strokeStyle, dash, lineWidth: 1.5 }, () => {
    for (const track of tracks) drawFootprint(sheet, track, style.origin);
  });
  const weight = isBold ? { lineWidth: 2 } : { globalAlpha: 0.75 };
  styled(sheet, { strokeStyle, dash, ...weight }, () => {
    for (const track of tracks) drawVector(sheet, track, style);
  });
  styled(sheet, { strokeStyle, dash, lineWidth: 2 }, () => {
    for (const track of tracks) {
      if (isBox(track)) strokeBox(sheet, track.x, track.y, track.width, track.height);
      if (beaconOf(track)) drawBeacon(sheet, track);
      if (track.warning) drawDangerMark(sheet, track);
    }
  });
  styled(sheet, { strokeStyle, fillStyle: strokeStyle, lineWidth: 1.3 }, () => {
    for (const track of tracks) {
      if (track.lost) drawLostMark(sheet, track);
      if (beaconOf(track)) continue;
      traceSymbol(sheet, track, track.warning ? HAZARD : size);
      if (isCoasting) pen.stroke();
      else pen.fill();
    }
  });
}

/** A coasting track is hollow and dashed. Hazards are drawn last, so that nothing hides them. */
export function drawTracks(sheet: Sheet, tracks: ShownTrack[], style: TrackStyle): void {
  const size = tracks.length > CROWD ? 0.7 * SYMBOL : SYMBOL;
  const inkOf = (track: ShownTrack): string =>
    isHazard(track) ? "alarm" : (style.inkOf(track) ?? (track.isCoasting ? "coasting" : "track"));
  const ordered = [...tracks.filter((track) => !isHazard(track)), ...tracks.filter(isHazard)];
  for (const alike of groupBy(ordered, (track) => `${inkOf(track)} ${track.isCoasting}`).values()) {
    drawAlike(sheet, alike, style, inkOf(alike[0]), size);
  }
}

export function drawSelection(sheet: Sheet, track: ShownTrack, style: TrackStyle): void {
  drawTracks(sheet, [track], { ...style, inkOf: () => "selected" });
  styled(sheet, { strokeStyle: colour("selected"), lineWidth: 2 }, () => {
    const radius = isHazard(track) ? 2.1 * HAZARD : 2.2 * SYMBOL;
    strokeCircle(sheet, ...sheet.camera.pixelOf(track), radius);
  });
}
