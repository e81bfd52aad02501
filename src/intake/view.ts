// What a calibrated camera's box says of its target's place in the world.
import { type PlanePoint, RADIANS, wrapDegrees } from "../model/geodesy.js";
import type { Camera, Sensor } from "../model/profile.js";
import { ReportField as Field, ViewField } from "../model/records.js";
import { InputError } from "../util/errors.js";
import { boxIn, siteAltitudeOf } from "./encode-fields.js";
import type { GivenFields } from "./given-fields.js";
import { cameraCentre, principalPoint, rayThrough } from "./optics.js";
import { attitudeOf, LEVEL, rotate, type Vector } from "./rotation.js";

/** A box's sides are placed to within this share of its size. */
const BOX_ERROR = 0.04;
/** A box's foot is its target's nearest part, and the centre lies about this share of its width beyond. */
const DEPTH = 0.3;
/** A side within this share of the image's edge may be where the image cuts the target off. */
const EDGE = 0.004;
/** Looking down more steeply than this, as a tangent, a box shows its target's top and not its side. */
const STEEP = 2;
/** A rough place is no farther than this many of the camera's heights. */
const FARTHEST = 100;

const slopeOf = ([north, east, down]: Vector): number => down / Math.hypot(north, east);
const angleBetween = (a: Vector, b: Vector): number => {
  const [lengthA, lengthB] = [Math.hypot(...a), Math.hypot(...b)];
  return Math.hypot(...a.map((part, k) => part / lengthA - b[k] / lengthB));
};

/** Which sides of a box lie on the image's edge. One that reaches well beyond it has been guessed whole. */
function cutsOf(
  { width = NaN, height = NaN }: Camera,
  [left, top, right, bottom]: number[],
): boolean[] {
  const isAt = (side: number, edge: number, size: number): boolean =>
    Math.abs(side - edge) < EDGE * size + 1;
  return [
    isAt(left, 0, width || 0) || isAt(right, width, width),
    isAt(top, 0, height || 0),
    isAt(bottom, height, height),
  ];
}

export function encodeView(
  given: GivenFields,
  record: Float64Array,
  sensor: Sensor,
  site: PlanePoint,
): void {
  record[Field.X] =
    record[Field.Range] =
    record[Field.Azimuth] =
    record[Field.Altitude] =
      Number.NaN;
  const box = boxIn(given);
  if (box === undefined) return;
  const camera = sensor.camera as Camera;
  const altitude = siteAltitudeOf(given, sensor);
  // A report that waits for its platform's pose is checked before its altitude is known.
  const isKnown = sensor.mount === undefined || given.attitude !== undefined;
  if (isKnown && !(altitude > 0))
    throw new InputError(
      `a camera must be above the ground, found it at an altitude of ${altitude}`,
    );
  const [left, top, right, bottom] = [box[0], box[1], box[0] + box[2], box[1] + box[3]];
  const [u, v] = [(left + right) / 2, (top + bottom) / 2];
  const [centre, head, foot, first, last] = [
    [u, v],
    [u, top],
    [u, bottom],
    [left, v],
    [right, v],
  ].map(([x, y]) => rotate(given.attitude ?? LEVEL, rayThrough(camera, x, y)));
  const [isCutAside, isCutAbove, isCutBelow] = cutsOf(camera, [left, top, right, bottom]);
  const [wide, tall] = [angleBetween(first, last), angleBetween(head, foot)];
  const azimuth = Math.atan2(centre[1], centre[0]) + site.north;
  // What is cut off may be as large as what shows, or as the target is tall.
  const blur = isCutAside ? Math.max(wide, tall) / 2 : BOX_ERROR * Math.max(wide, tall);
  const variance = blur ** 2 + (sensor.sigma.azimuth * RADIANS) ** 2;
  const secant = 1 + slopeOf(centre) ** 2;
  let range = altitude / slopeOf(centre);
  record[Field.SiteAltitude] = altitude;
  if (slopeOf(centre) > STEEP) {
    const spread =
      variance +
      (isCutAbove || isCutBelow ? tall / 2 : 0) ** 2 +
      ((DEPTH * tall) / slopeOf(centre)) ** 2;
    record[Field.CovXX] = record[Field.CovYY] = spread * (range ** 2 + altitude ** 2);
    record[Field.CovXY] = 0;
  } else {
    const slope = slopeOf(foot);
    const depth = DEPTH * wide * Math.sqrt(secant);
    const tilt =
      Math.hypot(sensor.sigma.elevation * RADIANS, BOX_ERROR * tall) * (1 + slope * slope);
    // A foot that is out of sight is nearer than the edge of the image shows.
    const nearness = ((isCutBelow ? 1 + DEPTH : 1) * slope) / altitude / (1 + depth);
    const share = isCutBelow || isCutAside ? DEPTH : depth / 2;
    record[Field.Azimuth] = azimuth;
    record[ViewField.AzimuthVariance] = variance * secant;
    record[ViewField.Nearness] = nearness;
    record[ViewField.NearnessVariance] = (tilt / altitude) ** 2 + (share * nearness) ** 2;
    record[ViewField.Rise] = isCutAbove || isCutBelow ? Number.NaN : slope - slopeOf(head);
    range =
      1 / Math.max(nearness, (slope - slopeOf(head)) / altitude / 4, 1 / (FARTHEST * altitude));
  }
  record[Field.X] = site.x + site.scale * range * Math.sin(azimuth);
  record[Field.Y] = site.y + site.scale * range * Math.cos(azimuth);
}

/** A camera's place and its sector, as far as its calibration gives them. */
export function withView(sensor: Sensor): Sensor {
  const { camera, coverage, mount } = sensor;
  if (camera === undefined) return sensor;
  const [cx, cy] = principalPoint(camera);
  const [width, height] = [camera.width ?? 2 * cx, camera.height ?? 2 * cy];
  const tilt = attitudeOf(0, mount?.pitch ?? 0, mount?.roll ?? 0);
  const azimuthAt = (u: number, v: number): number => {
    const [north, east] = rotate(tilt, rayThrough(camera, u, v));
    return Math.atan2(east, north) / RADIANS;
  };
  const ahead = azimuthAt(cx, cy);
  const corners = [0, width].flatMap((u) =>
    [0, height].map((v) => wrapDegrees(azimuthAt(u, v) - ahead + 180) - 180),
  );
  const [from, to] = [Math.min(...corners), Math.max(...corners)];
  // One that sees the ground beneath it sees all round.
  const azimuth: [number, number] | undefined =
    to - from < 180 ? [ahead + from, ahead + to] : undefined;
  const placed = { ...sensor, coverage: { ...coverage, azimuth: coverage.azimuth ?? azimuth } };
  if (camera.matrix === undefined) return placed;
  const [x, y, altitude] = cameraCentre(camera.matrix);
  return { ...placed, position: [x, y], altitude };
}
