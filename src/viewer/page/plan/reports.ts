import { RADIANS } from "../../../model/geodesy.js";
import type { SensorKind } from "../../../model/profile.js";
import type { Look } from "../../protocol.js";
import { colour, series } from "../theme.js";
import { type Sheet, strokeBox, strokeCircle, strokeLine, styled } from "./sheet.js";

const MARK = 3;
const MIN_GROUP_RADIUS = 9;
/** So many bearings in sight are drawn at full strength. More share the same ink. */
const CLEAR_BEARINGS = 20;
/** Marks of one sensor that fall in the same square of this many pixels are drawn once. */
const GRAIN = 2;

function eachInSight({ camera }: Sheet, points: number[], draw: (x: number, y: number) => void) {
  const drawn = new Set<number>();
  for (let at = 0; at < points.length; at += 2) {
    const place = { x: points[at], y: points[at + 1] };
    if (!camera.sees(place)) continue;
    const [left, top] = camera.pixelOf(place);
    const square = ((left / GRAIN) << 16) + ((top / GRAIN) | 0);
    if (!drawn.has(square)) draw(left, top);
    drawn.add(square);
  }
}

function drawPoints(sheet: Sheet, points: number[], kind: SensorKind): void {
  const { pen } = sheet;
  eachInSight(sheet, points, (x, y) => {
    if (kind === "track") pen.strokeRect(x - MARK, y - MARK, 2 * MARK, 2 * MARK);
    else if (kind !== "polar") pen.fillRect(x - MARK / 2, y - MARK / 2, MARK, MARK);
    else {
      strokeLine(sheet, x - MARK, y - MARK, x + MARK, y + MARK);
      strokeLine(sheet, x - MARK, y + MARK, x + MARK, y - MARK);
    }
  });
}

/** Each is cut to the circle about the view, since its sensor may be far out of sight. */
function drawBearings(sheet: Sheet, bearings: number[]): void {
  const { camera } = sheet;
  const reach = Math.hypot(camera.width, camera.height) / 2;
  const lines: [number, number, number, number][] = [];
  for (let at = 0; at < bearings.length; at += 3) {
    const [x, y] = camera.pixelOf({ x: bearings[at], y: bearings[at + 1] });
    const angle = (bearings[at + 2] - camera.turn) * RADIANS;
    const [dx, dy] = [Math.sin(angle), -Math.cos(angle)];
    const [toX, toY] = [camera.width / 2 - x, camera.height / 2 - y];
    const along = toX * dx + toY * dy;
    if (Math.abs(toX * dy - toY * dx) > reach || along < -reach) continue;
    const [near, far] = [Math.max(along - reach, 0), along + reach];
    lines.push([x + near * dx, y + near * dy, x + far * dx, y + far * dy]);
  }
  const globalAlpha = Math.max(0.35 * Math.min(CLEAR_BEARINGS / lines.length, 1), 0.07);
  styled(sheet, { globalAlpha }, () => {
    for (const line of lines) strokeLine(sheet, ...line);
  });
}

function drawGroups(sheet: Sheet, groups: number[]): void {
  const { camera } = sheet;
  for (let at = 0; at < groups.length; at += 3) {
    const place = { x: groups[at], y: groups[at + 1] };
    const radius = Math.max(groups[at + 2] / camera.scale, MIN_GROUP_RADIUS);
    if (camera.sees(place, radius)) strokeCircle(sheet, ...camera.pixelOf(place), radius);
  }
}

function drawBoxes(sheet: Sheet, boxes: number[]): void {
  for (let at = 0; at < boxes.length; at += 4) {
    strokeBox(sheet, boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
  }
}

function drawSite(sheet: Sheet, [x, y]: [number, number]): void {
  const { camera } = sheet;
  for (const radius of [2, 6]) strokeCircle(sheet, ...camera.pixelOf({ x, y }), radius);
}

/** One sensor's last scan, in its colour. */
export function drawLook(sheet: Sheet, look: Look, kind: SensorKind, sensor: number): void {
  const ink = colour(series(sensor));
  styled(sheet, { strokeStyle: ink, fillStyle: ink }, () => {
    drawBearings(sheet, look.bearings);
    drawGroups(sheet, look.groups);
    drawBoxes(sheet, look.boxes);
    drawPoints(sheet, look.points, kind);
    if (look.site !== undefined) drawSite(sheet, look.site);
  });
}

export function drawTruth(sheet: Sheet, truth: number[]): void {
  const { pen } = sheet;
  const size = 8;
  styled(sheet, { strokeStyle: colour("truth") }, () => {
    eachInSight(sheet, truth, (x, y) => {
      pen.beginPath();
      pen.moveTo(x - size, y);
      pen.lineTo(x, y - size);
      pen.lineTo(x + size, y);
      pen.lineTo(x, y + size);
      pen.closePath();
      pen.stroke();
    });
  });
}
