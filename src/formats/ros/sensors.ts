// What each type of sensor saw, in the terms of a mounted sensor: x right, y forward, angles clockwise.
import { z } from "zod";
import { RADIANS, wrapDegrees } from "../../model/geodesy.js";
import type { SensorProfile } from "../../model/profile.js";
import type { ReportKey } from "../../model/report-block.js";
import type { SensorType } from "../../transports/ros-types.js";
import { InputError } from "../../util/errors.js";
import type { InputReport } from "../input.js";
import { checked, float, floats, xyz } from "./messages.js";
import { eachPoint } from "./point-cloud.js";

const MAX_POINTS = 20_000;

/** The numbers of each point in a scan. */
export const POINT_KEYS: readonly ReportKey[] = ["range", "azimuth", "elevation", "rangeRate"];

export interface Sighting {
  /** What the message itself shows of its sensor. The rest is learnt. */
  sensor: SensorProfile;
  /** Seconds from the message's stamp to the middle of its sweep. */
  delay?: number;
  points?: number[];
  objects?: InputReport[];
}

const LASER_SCAN = z.object({
  angle_min: z.number(),
  angle_increment: z.number(),
  time_increment: float,
  range_min: float,
  range_max: float,
  ranges: floats,
});

const RADAR_SCAN = z.object({
  returns: z.array(
    z.object({ range: float, azimuth: float, elevation: float, doppler_velocity: float }),
  ),
});

const RADAR_TRACKS = z.object({
  tracks: z.array(
    z.object({
      uuid: z.object({ uuid: z.instanceof(Uint8Array) }),
      position: xyz,
      velocity: xyz,
      size: xyz,
    }),
  ),
});

/** vision_msgs moved these in its third version, and the centre of a box in its fourth. */
const hypothesis = z.union([
  z
    .object({ hypothesis: z.object({ class_id: z.string(), score: float }) })
    .transform((each) => each.hypothesis),
  z
    .object({ id: z.coerce.string(), score: float })
    .transform(({ id, score }) => ({ class_id: id, score })),
]);
const pixel = z.object({ x: z.number(), y: z.number() });
const centre = z.union([
  z.object({ position: pixel }).transform(({ position }) => position),
  pixel,
]);
const detection = z.object({ results: z.array(hypothesis), id: z.string().optional() });

const DETECTIONS_2D = z.object({
  detections: z.array(
    detection.extend({
      bbox: z.object({ center: centre, size_x: z.number(), size_y: z.number() }),
    }),
  ),
});
const DETECTIONS_3D = z.object({
  detections: z.array(
    detection.extend({ bbox: z.object({ center: z.object({ position: xyz }), size: xyz }) }),
  ),
});

/** Takes ROS's angles, which are radians to the left and up. A point that is no return is left out. */
function addPoint(points: number[], range: number, left: number, up: number, rate: number): void {
  if (!(range > 0 && Number.isFinite(range + left))) return;
  if (points.length === MAX_POINTS * POINT_KEYS.length) {
    throw new InputError(
      `a scan has more than ${MAX_POINTS} points; thin it and take out the ground first, as pointcloud_to_laserscan does`,
    );
  }
  points.push(range, wrapDegrees(-left / RADIANS), up / RADIANS, rate);
}

function laserScan(message: unknown): Sighting {
  const scan = checked(LASER_SCAN, message);
  const { angle_min, angle_increment, range_min, range_max, ranges } = scan;
  const points: number[] = [];
  for (const [beam, range] of ranges.entries()) {
    // Some drivers give the greatest range for a beam that met nothing.
    if (range < range_min || range >= range_max) continue;
    addPoint(points, range, angle_min + beam * angle_increment, NaN, NaN);
  }
  const azimuth = Math.max(Math.abs(angle_increment) / RADIANS / 2, 0.01);
  const sensor: SensorProfile = { kind: "polar", sigma: { range: 0.03, azimuth } };
  if (range_max > 0 && range_max < 1e6) sensor.coverage = { range: [0, range_max] };
  return { sensor, points, delay: (scan.time_increment * ranges.length) / 2 || 0 };
}

function pointCloud(message: unknown): Sighting {
  const points: number[] = [];
  eachPoint(message, (x, y, up, rate) => {
    const level = Math.hypot(x, y);
    addPoint(points, Math.hypot(level, up), Math.atan2(y, x), Math.atan2(up, level), rate);
  });
  return { sensor: { kind: "polar" }, points };
}

function radarScan(message: unknown): Sighting {
  const points: number[] = [];
  for (const { range, azimuth, elevation, doppler_velocity } of checked(RADAR_SCAN, message)
    .returns)
    addPoint(points, range, azimuth, elevation, doppler_velocity);
  return { sensor: { kind: "polar" }, points };
}

type Xyz = z.infer<typeof xyz>;

const known = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

function bodyAt({ x, y, z }: Xyz, size: Xyz): InputReport {
  if (!Number.isFinite(x + y)) throw new InputError("an object's position is not a number");
  return { x: -y, y: x, alt: known(z), length: size.x || undefined, breadth: size.y || undefined };
}

function radarTracks(message: unknown): Sighting {
  const objects = checked(RADAR_TRACKS, message).tracks.map(
    ({ uuid, position, velocity, size }) => ({
      ...bodyAt(position, size),
      ...(Number.isFinite(velocity.x + velocity.y) && { vx: -velocity.y, vy: velocity.x }),
      trackId: uuid.uuid.some(Boolean) ? Buffer.from(uuid.uuid).toString("hex") : undefined,
    }),
  );
  return {
    sensor: { kind: "track" },
    objects,
  };
}

/** The likeliest hypothesis gives the class and the score. */
function labelsOf({ results, id }: z.infer<typeof detection>): InputReport {
  const [best] = results.toSorted((a, b) => b.score - a.score);
  const confidence = best?.score > 0 && best.score <= 1 ? best.score : undefined;
  return { class: best?.class_id || undefined, confidence, trackId: id || undefined };
}

function detections2d(message: unknown): Sighting {
  const objects = checked(DETECTIONS_2D, message).detections.map((each) => {
    const { center, size_x: width, size_y: height } = each.bbox;
    const corner = { left: center.x - width / 2, top: center.y - height / 2 };
    return { ...corner, width, height, ...labelsOf(each) };
  });
  return { sensor: { kind: "box" }, objects };
}

function detections3d(message: unknown): Sighting {
  const objects = checked(DETECTIONS_3D, message).detections.map((each) => ({
    ...bodyAt(each.bbox.center.position, each.bbox.size),
    ...labelsOf(each),
  }));
  return { sensor: { kind: "position" }, objects };
}

export const SIGHTINGS: Record<SensorType, (message: unknown) => Sighting> = {
  "sensor_msgs/msg/LaserScan": laserScan,
  "sensor_msgs/msg/PointCloud2": pointCloud,
  "radar_msgs/msg/RadarScan": radarScan,
  "radar_msgs/msg/RadarTracks": radarTracks,
  "vision_msgs/msg/Detection2DArray": detections2d,
  "vision_msgs/msg/Detection3DArray": detections3d,
};
