import { Plane, wrapDegrees } from "../../../model/geodesy.js";
import type { LatLon } from "../../../model/profile.js";
import { colour } from "../theme.js";
import { coordinate, exactly, roundLength, type Units } from "../units.js";
import type { Place } from "./camera.js";
import { type Sheet, strokeLine, styled, TURN } from "./sheet.js";

/** Lines are at most this many pixels apart. */
const SPACING = 220;
const SEGMENTS = 96;
const MINUTE = 1852;
/** In minutes of arc, widest first. */
const GRATICULE_STEPS = [
  1800, 1200, 600, 300, 120, 60, 30, 20, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002,
  0.001,
];

function multiples(step: number, values: number[]): number[] {
  const first = Math.ceil(Math.min(...values) / step);
  const length = Math.floor(Math.max(...values) / step) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

function inGridStyle(sheet: Sheet, draw: () => void): void {
  styled(sheet, { strokeStyle: colour("grid"), fillStyle: colour("muted") }, draw);
}

/** A curve by its parameter from 0 to 1. Returns its points, in pixels. */
function strokeCurve({ pen, camera }: Sheet, placeAt: (share: number) => Place): Place[] {
  const points = Array.from({ length: SEGMENTS + 1 }, (_, index) => {
    const { x, y } = placeAt(index / SEGMENTS);
    return { x: camera.left(x), y: camera.top(y) };
  });
  pen.beginPath();
  for (const { x, y } of points) pen.lineTo(x, y);
  pen.stroke();
  return points;
}

/** Only the arcs in sight are drawn: a canvas loses its way on a circle of a million pixels. */
export function drawRings(sheet: Sheet, centre: Place, units: Units): void {
  const { pen, camera } = sheet;
  const away = Math.hypot(camera.x - centre.x, camera.y - centre.y);
  const { step, unit } = roundLength(SPACING * camera.scale, units, away);
  const reach = (Math.hypot(camera.width, camera.height) / 2) * camera.scale;
  const toward = Math.atan2(camera.x - centre.x, camera.y - centre.y);
  const sweep = away > reach ? 2 * Math.asin(reach / away) : TURN;
  // Labels keep off the middle of the view, where the tracks of interest are.
  const aside = Math.atan2(0.3 * Math.min(camera.width, camera.height) * camera.scale, away);
  const labelled = camera.sees(centre.x, centre.y) ? 0 : toward + aside;
  const on = (radius: number, azimuth: number): Place => ({
    x: centre.x + radius * Math.sin(azimuth),
    y: centre.y + radius * Math.cos(azimuth),
  });
  inGridStyle(sheet, () => {
    for (const radius of multiples(step, [Math.max(away - reach, step / 2), away + reach])) {
      strokeCurve(sheet, (share) => on(radius, toward + (share - 0.5) * sweep));
      const { x, y } = on(radius, labelled);
      pen.fillText(exactly(radius, unit), camera.left(x) + 4, camera.top(y) - 4);
    }
    strokeLine(sheet, camera.left(centre.x), 0, camera.left(centre.x), camera.height);
    strokeLine(sheet, 0, camera.top(centre.y), camera.width, camera.top(centre.y));
  });
}

/** Lines of x and y, for a scene that has no place on the earth. */
export function drawSquares(sheet: Sheet, units: Units): void {
  const { pen, camera } = sheet;
  const { step, unit } = roundLength(SPACING * camera.scale, units, Math.hypot(camera.x, camera.y));
  const [from, to] = [camera.placeAt(0, 0), camera.placeAt(camera.width, camera.height)];
  inGridStyle(sheet, () => {
    for (const x of multiples(step, [from.x, to.x])) {
      strokeLine(sheet, camera.left(x), 0, camera.left(x), camera.height);
      pen.fillText(exactly(x + 0, unit), camera.left(x) + 4, 14);
    }
    for (const y of multiples(step, [from.y, to.y])) {
      strokeLine(sheet, 0, camera.top(y), camera.width, camera.top(y));
      pen.fillText(exactly(y + 0, unit), 4, camera.top(y) - 4);
    }
  });
}

/** Meridians and parallels, labelled at the top and at the left. */
export function drawGraticule(sheet: Sheet, origin: LatLon): void {
  const { pen, camera } = sheet;
  const plane = new Plane(origin);
  const middle = plane.unproject(camera.x, camera.y);
  const rim = camera.rim().map(({ x, y }) => plane.unproject(x, y));
  const lats = rim.map(({ lat }) => lat);
  const lons = rim.map(({ lon }) => middle.lon + wrapDegrees(lon - middle.lon + 180) - 180);
  const between = (values: number[], share: number): number =>
    (1 - share) * Math.min(...values) + share * Math.max(...values);
  const stepFor = (minutes: number): number =>
    GRATICULE_STEPS.find((step) => step <= minutes) ?? GRATICULE_STEPS[GRATICULE_STEPS.length - 1];
  const digitsFor = (step: number): number => Math.max(Math.ceil(-Math.log10(step)), 0);
  const latStep = stepFor((SPACING * camera.scale) / MINUTE);
  const lonStep = stepFor((60 * (between(lons, 1) - between(lons, 0)) * SPACING) / camera.width);
  inGridStyle(sheet, () => {
    for (const lat of multiples(latStep / 60, lats)) {
      const points = strokeCurve(sheet, (share) => plane.project(lat, between(lons, share)));
      const edge = points.find(({ x }) => x >= 0);
      if (edge && edge.y > 32)
        pen.fillText(coordinate(lat, "NS", digitsFor(latStep)), 4, edge.y - 4);
    }
    for (const lon of multiples(lonStep / 60, lons)) {
      const points = strokeCurve(sheet, (share) => plane.project(between(lats, share), lon));
      const edge = points.findLast(({ y }) => y >= 0);
      const label = coordinate(wrapDegrees(lon + 180) - 180, "EW", digitsFor(lonStep));
      if (edge) pen.fillText(label, edge.x + 4, 14);
    }
  });
}
