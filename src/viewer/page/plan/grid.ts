import { Plane, RADIANS, wrapDegrees } from "../../../model/geodesy.js";
import type { LatLon } from "../../../model/profile.js";
import { colour } from "../theme.js";
import { coordinate, exactly, roundLength, type Units } from "../units.js";
import type { Pixel, Place } from "./camera.js";
import { type Sheet, strokeLine, styled, TURN } from "./sheet.js";

/** Lines are at most this many pixels apart. */
const SPACING = 220;
/** So that a phone has rings too. */
const MIN_RINGS = 2;
/** A line that ends within this many pixels of an edge is labelled there. */
const EDGE = 32;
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

/** A curve by its parameter from 0 to 1. Returns its points. */
function strokeCurve({ pen, camera }: Sheet, placeAt: (share: number) => Place): Pixel[] {
  const points = Array.from({ length: SEGMENTS + 1 }, (_, index) =>
    camera.pixelOf(placeAt(index / SEGMENTS)),
  );
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  pen.stroke();
  return points;
}

/** Labels a line where it leaves the view: at the top if it is steep, and otherwise at the left. */
function labelLine({ pen, camera }: Sheet, points: Pixel[], text: string): void {
  const seen = points.filter(
    ([left, top]) => left >= 0 && top >= 0 && left <= camera.width && top <= camera.height,
  );
  if (seen.length < 2) return;
  const [first, last] = [seen[0], seen[seen.length - 1]];
  if (Math.abs(last[1] - first[1]) > Math.abs(last[0] - first[0])) {
    const [left, top] = first[1] < last[1] ? first : last;
    if (top < EDGE) pen.fillText(text, left + 4, 14);
  } else {
    const [left, top] = first[0] < last[0] ? first : last;
    if (left < EDGE && top > EDGE) pen.fillText(text, 4, top - 4);
  }
}

const between = (values: number[], share: number): number =>
  (1 - share) * Math.min(...values) + share * Math.max(...values);

/** Only the arcs in sight are drawn: a canvas loses its way on a circle of a million pixels. */
export function drawRings(sheet: Sheet, centre: Place, units: Units): void {
  const { pen, camera } = sheet;
  const away = Math.hypot(camera.x - centre.x, camera.y - centre.y);
  const spacing = Math.min(SPACING, Math.min(camera.width, camera.height) / 2 / MIN_RINGS);
  const { step, unit } = roundLength(spacing * camera.scale, units, away);
  const reach = (Math.hypot(camera.width, camera.height) / 2) * camera.scale;
  const toward = Math.atan2(camera.x - centre.x, camera.y - centre.y);
  const sweep = away > reach ? 2 * Math.asin(reach / away) : TURN;
  // Labels keep off the middle of the view, where the tracks of interest are.
  const aside = Math.atan2(0.3 * Math.min(camera.width, camera.height) * camera.scale, away);
  const labelled = camera.sees(centre) ? camera.turn * RADIANS : toward + aside;
  const on = (radius: number, azimuth: number): Place => ({
    x: centre.x + radius * Math.sin(azimuth),
    y: centre.y + radius * Math.cos(azimuth),
  });
  inGridStyle(sheet, () => {
    for (const radius of multiples(step, [Math.max(away - reach, step / 2), away + reach])) {
      styled(sheet, { strokeStyle: colour("ring") }, () => {
        strokeCurve(sheet, (share) => on(radius, toward + (share - 0.5) * sweep));
      });
      const [left, top] = camera.pixelOf(on(radius, labelled));
      pen.fillText(exactly(radius, unit), left + 4, top - 4);
    }
    const [left, top] = camera.pixelOf(centre);
    strokeLine(sheet, left, 0, left, camera.height);
    strokeLine(sheet, 0, top, camera.width, top);
  });
}

/** Lines of x and y, for a scene that has no place on the earth. */
export function drawSquares(sheet: Sheet, units: Units): void {
  const { camera } = sheet;
  const { step, unit } = roundLength(SPACING * camera.scale, units, Math.hypot(camera.x, camera.y));
  const rim = camera.rim();
  const [xs, ys] = [rim.map(({ x }) => x), rim.map(({ y }) => y)];
  inGridStyle(sheet, () => {
    for (const x of multiples(step, xs)) {
      const points = strokeCurve(sheet, (share) => ({ x, y: between(ys, share) }));
      labelLine(sheet, points, exactly(x + 0, unit));
    }
    for (const y of multiples(step, ys)) {
      const points = strokeCurve(sheet, (share) => ({ x: between(xs, share), y }));
      labelLine(sheet, points, exactly(y + 0, unit));
    }
  });
}

/** Meridians and parallels, labelled at the top and at the left. */
export function drawGraticule(sheet: Sheet, origin: LatLon): void {
  const { camera } = sheet;
  const plane = new Plane(origin);
  const middle = plane.unproject(camera.x, camera.y);
  const rim = camera.rim().map(({ x, y }) => plane.unproject(x, y));
  const lats = rim.map(({ lat }) => lat);
  const lons = rim.map(({ lon }) => middle.lon + wrapDegrees(lon - middle.lon + 180) - 180);
  const stepFor = (minutes: number): number =>
    GRATICULE_STEPS.find((step) => step <= minutes) ?? GRATICULE_STEPS[GRATICULE_STEPS.length - 1];
  const digitsFor = (step: number): number => Math.max(Math.ceil(-Math.log10(step)), 0);
  const latStep = stepFor((SPACING * camera.scale) / MINUTE);
  const lonStep = stepFor((60 * (between(lons, 1) - between(lons, 0)) * SPACING) / camera.width);
  inGridStyle(sheet, () => {
    for (const lat of multiples(latStep / 60, lats)) {
      const points = strokeCurve(sheet, (share) => plane.project(lat, between(lons, share)));
      labelLine(sheet, points, coordinate(lat, "NS", digitsFor(latStep)));
    }
    for (const lon of multiples(lonStep / 60, lons)) {
      const points = strokeCurve(sheet, (share) => plane.project(between(lats, share), lon));
      labelLine(sheet, points, coordinate(wrapDegrees(lon + 180) - 180, "EW", digitsFor(lonStep)));
    }
  });
}
