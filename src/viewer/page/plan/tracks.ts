// Each shape is stroked by itself. A canvas takes far longer over one path of thousands of shapes.
import { type Globe, RADIANS, scaleAt } from "../../../model/geodesy.js";
import type { ShownTrack } from "../../packed-tracks.js";
import type { TrailPoint } from "../history.js";
import { isBox, isStill } from "../moment.js";
import { colour } from "../theme.js";
import type { Camera, Place } from "./camera.js";
import { type Sheet, strokeBox, strokeCircle, strokeLine, styled, TURN } from "./sheet.js";

/** Standard deviations to the ellipse that holds 95% of a plane Gaussian. */
const SIGMAS_95 = 2.448;
const SYMBOL = 6;
/** With more tracks than this in sight, the symbols are smaller. */
export const CROWD = 500;
/** A trail's points are drawn at least this many pixels apart. */
const TRAIL_GRAIN = 4;
const COASTING_DASH = [3, 3];

export interface TrackStyle {
  /** How far ahead the velocity's line reaches, in seconds; 0 for none. */
  leadSeconds: number;
  hasEllipses: boolean;
  /** Velocities and errors are in true metres, which the plane stretches. */
  globe: Globe;
}

/** Whether the box about a trail overlaps the view. */
function mayCross(camera: Camera, track: ShownTrack, trail: TrailPoint[]): boolean {
  const sidesOf = ({ x, y }: Place): number =>
    Number(camera.left(x) < 0) |
    (Number(camera.left(x) > camera.width) << 1) |
    (Number(camera.top(y) < 0) << 2) |
    (Number(camera.top(y) > camera.height) << 3);
  return trail.reduce((shared, point) => shared & sidesOf(point), sidesOf(track)) === 0;
}

/** Each runs back from its track as far as `since`. */
export function drawTrails(
  sheet: Sheet,
  tracks: ShownTrack[],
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
      pen.moveTo(camera.left(track.x), camera.top(track.y));
      for (let index = trail.length - 1; index >= 0 && trail[index].t >= since; index--) {
        const point = trail[index];
        if (Math.abs(point.x - last.x) + Math.abs(point.y - last.y) < grain) continue;
        pen.lineTo(camera.left(point.x), camera.top(point.y));
        last = point;
      }
      if (last !== track) pen.stroke();
    }
  });
}

function traceSymbol({ pen, camera }: Sheet, track: ShownTrack, size: number): void {
  const { x, y, vx, vy } = track;
  const [left, top, speed] = [camera.left(x), camera.top(y), Math.hypot(vx, vy)];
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
  const { x, y, vx, vy } = track;
  const lead = style.leadSeconds * scaleAt(style.globe, track);
  if (Math.hypot(vx, vy) * lead <= SYMBOL * camera.scale) return;
  const [toX, toY] = [x + vx * lead, y + vy * lead];
  strokeLine(sheet, camera.left(x), camera.top(y), camera.left(toX), camera.top(toY));
}

/** A group's circle and the error's ellipse, where the symbol would not hide them. */
function drawExtents(sheet: Sheet, track: ShownTrack, style: TrackStyle): void {
  const { pen, camera } = sheet;
  const { x, y, error, radius = 0 } = track;
  const [left, top] = [camera.left(x), camera.top(y)];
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
    camera.up * error.azimuth * RADIANS,
    0,
    TURN,
  );
  pen.stroke();
}

/** A coasting track is hollow and dashed, as well as another colour. */
export function drawTracks(sheet: Sheet, tracks: ShownTrack[], style: TrackStyle, ink?: string) {
  const { pen } = sheet;
  const size = tracks.length > CROWD ? 0.7 * SYMBOL : SYMBOL;
  for (const isCoasting of [true, false]) {
    const alike = tracks.filter((track) => track.isCoasting === isCoasting);
    const strokeStyle = colour(ink ?? (isCoasting ? "coasting" : "track"));
    const dash = isCoasting ? COASTING_DASH : [];
    styled(sheet, { strokeStyle, dash, globalAlpha: ink ? 1 : 0.28 }, () => {
      for (const track of alike) drawExtents(sheet, track, style);
    });
    styled(sheet, { strokeStyle, dash, globalAlpha: ink ? 1 : 0.75 }, () => {
      for (const track of alike) drawVector(sheet, track, style);
    });
    styled(sheet, { strokeStyle, dash, lineWidth: 2 }, () => {
      for (const { x, y, width, height } of alike.filter(isBox))
        strokeBox(sheet, x, y, width, height);
    });
    styled(sheet, { strokeStyle, fillStyle: strokeStyle, lineWidth: 1.3 }, () => {
      for (const track of alike) {
        traceSymbol(sheet, track, size);
        if (isCoasting) pen.stroke();
        else pen.fill();
      }
    });
  }
}

export function drawSelection(sheet: Sheet, { x, y }: ShownTrack): void {
  const { camera } = sheet;
  styled(sheet, { strokeStyle: colour("selected"), lineWidth: 2 }, () => {
    strokeCircle(sheet, camera.left(x), camera.top(y), 2.2 * SYMBOL);
  });
}
