import {
  ASSOCIATION_METHODS,
  type Camera,
  type ClosestApproach,
  type FullProfile,
  MAX_SCANS,
  MAX_SENSORS,
  type Profile,
  SENSOR_KINDS,
  type Sensor,
  type SensorProfile,
  WATERS,
} from "../model/profile.js";
import { InputError } from "../util/errors.js";
import { quote } from "../util/quote.js";
import {
  between,
  byName,
  count,
  flag,
  isObject,
  list,
  mismatch,
  oneOf,
  optional,
  or,
  type Schema,
  section,
  text,
  tuple,
} from "../util/schema.js";
import { cameraCentre } from "./optics.js";

const metres = between(-1e8, 1e8);
const deviation = between(1e-6, 1e6);
const angle = between(-360, 360);
const latLon = section({ lat: between(-90, 90), lon: between(-180, 180) });
const area = tuple(
  [metres, metres, metres, metres],
  "[west, south, east, north], with west < east and south < north",
  ([west, south, east, north]) => west < east && south < north,
);
const range = tuple(
  [between(0, 1e8), between(0, 1e8)],
  "[nearest, farthest]",
  ([nearest, farthest]) => nearest < farthest,
);
const point = tuple([metres, metres], '[x, y] or { "lat", "lon" }');
const position: Schema<Sensor["position"]> = (value, path) =>
  (isObject(value) ? latLon : point)(value, path);

const pixels = between(1e-3, 1e6);
const cameraKeys = section({
  fx: optional(pixels),
  fy: optional(pixels),
  cx: optional(between(-1e6, 1e6)),
  cy: optional(between(-1e6, 1e6)),
  matrix: optional(list(between(-1e15, 1e15))),
  width: optional(pixels),
  height: optional(pixels),
  distortion: optional(list(between(-1e4, 1e4))),
  fisheye: optional(flag),
});
const cameraSchema: Schema<Camera> = (value, path) => {
  const camera = cameraKeys(value, path);
  const { fx, fy, cx, cy, matrix } = camera;
  const given = [fx, fy, cx, cy].filter((number) => number !== undefined).length;
  if (matrix === undefined ? given === 4 : given === 0 && matrix.length === 12) return camera;
  throw mismatch(path, "either fx, fy, cx and cy, or a matrix of 12 numbers", value);
};

const sensorKeys = section({
  kind: or(oneOf(SENSOR_KINDS), "position"),
  period: or(between(0.001, 86400), 1),
  pd: or(between(0.01, 1), 0.9),
  clutterPerScan: or(between(0, 1e6), 1),
  position: or(position, [0, 0]),
  altitude: or(between(-1e4, 1e6), 0),
  sigma: or(
    section({
      position: or(deviation, 10),
      velocity: or(deviation, 1),
      range: or(deviation, 20),
      azimuth: or(between(1e-6, 45), 0.5),
      elevation: or(between(1e-6, 45), 0.5),
      rangeRate: or(deviation, 1),
      altitude: or(deviation, 30),
    }),
    {},
  ),
  classAccuracy: or(between(0, 1), 0.9),
  clockOffset: or(between(-86400, 86400), 0),
  minConfidence: or(between(0, 1), 0),
  minRangeRate: or(between(0, 1000), 0),
  points: or(between(1, 1e6), 1),
  minPoints: or(between(1, 1e6), 1),
  extent: optional(deviation),
  gap: optional(deviation),
  camera: optional(cameraSchema),
  mount: optional(
    section({
      on: optional(text("the name of a pose sensor")),
      offset: or(tuple([metres, metres, metres], "[forward, right, down]"), [0, 0, 0]),
      yaw: or(angle, 0),
      pitch: or(angle, 0),
      roll: or(angle, 0),
      swings: or(flag, false),
    }),
  ),
  coverage: or(
    section({
      area: optional(area),
      range: optional(range),
      azimuth: optional(tuple([angle, angle], "[from, to], clockwise")),
    }),
    {},
  ),
  resolution: or(
    section({
      position: optional(deviation),
      range: optional(deviation),
      azimuth: optional(between(1e-6, 45)),
    }),
    {},
  ),
});

const sensorSchema: Schema<Sensor> = (value, path) => {
  const sensor = sensorKeys(value, path);
  const { kind, camera, mount } = sensor;
  if (kind === "camera" && camera === undefined)
    throw mismatch([...path, "camera"], "a calibration", camera);
  if (camera === undefined) return sensor;
  if (isObject(value) && ![undefined, "box", "camera"].includes(value.kind as string))
    throw mismatch([...path, "kind"], '"box" beside a camera', kind);
  if (camera.matrix && (mount ?? camera.distortion) !== undefined)
    throw mismatch([...path, "camera"], "fx, fy, cx and cy beside a mount or a distortion", camera);
  if (camera.matrix && !(cameraCentre(camera.matrix)[2] > 0))
    throw mismatch(
      [...path, "camera", "matrix"],
      "that of a camera above the ground",
      camera.matrix,
    );
  if (!camera.matrix && mount?.on === undefined && !(sensor.altitude - (mount?.offset[2] ?? 0) > 0))
    throw mismatch([...path, "altitude"], "the camera's height above the ground", sensor.altitude);
  return { ...sensor, kind: "camera" };
};

const limitsSchema = section({
  distance: or(between(0.01, 1e6), WATERS.coastal.distance),
  time: or(between(0, 86400), WATERS.coastal.time),
  restingDistance: optional(between(0, 1e6)),
  height: or(between(0, 1e6), 300),
});
const isWaters = (name: unknown): name is keyof typeof WATERS =>
  typeof name === "string" && Object.hasOwn(WATERS, name);
const approachSchema: Schema<ClosestApproach> = (value, path) => {
  if (typeof value === "string" && !isWaters(value)) {
    throw mismatch(path, `${Object.keys(WATERS).join(", or ")}, or an object of limits`, value);
  }
  const limits = limitsSchema(isWaters(value) ? WATERS[value] : value, path);
  const { restingDistance = Math.min(WATERS.coastal.restingDistance, limits.distance) } = limits;
  return { ...limits, restingDistance };
};

const profileSchema = section({
  version: or(oneOf([1], "1, the newest version that this release reads"), 1),
  description: optional(text()),
  rateHz: or(between(0.01, 1000), 10),
  outputHz: or(between(0.001, 1000), 1),
  area: or(area, [-150000, -150000, 150000, 150000]),
  origin: optional(latLon),
  capacity: or(
    section({
      tracks: or(count(1, 262144), 512),
      reportsPerCycle: or(count(1, 262144), 2048),
      sensors: or(count(1, MAX_SENSORS), 16),
    }),
    {},
  ),
  maxDelay: or(between(0, 3600), 5),
  maxCoast: optional(between(0.001, 86400)),
  motion: or(
    section({ maxSpeed: or(between(1e-6, 1e4), 35), maxAcceleration: or(between(1e-6, 1e6), 5) }),
    {},
  ),
  sensors: or(byName(sensorSchema, "an object of sensors by name"), {}),
  association: or(
    section({
      method: or(oneOf(ASSOCIATION_METHODS), "multiscan"),
      scans: or(count(1, MAX_SCANS), 3),
    }),
    {},
  ),
  closestApproach: or(approachSchema, {}),
  estimateBias: or(flag, true),
  learn: or(flag, true),
});

function checkMounts(sensors: Record<string, Sensor>, place: string): void {
  const poses = Object.keys(sensors).filter((name) => sensors[name].kind === "pose");
  for (const [name, { kind, mount }] of Object.entries(sensors)) {
    if (mount === undefined) continue;
    const key = `${place}: sensors.${name}.mount`;
    if (kind === "pose") throw new InputError(`${key}: a pose sensor cannot be mounted`);
    if (kind === "box")
      throw new InputError(`${key}: a box sensor cannot be mounted without a "camera"`);
    if (mount.on === undefined || poses.includes(mount.on)) continue;
    const choice = poses.length === 0 ? "the profile has none" : poses.join(", or ");
    throw new InputError(
      `${key}.on: expected a sensor of kind "pose" (${choice}), found ${quote(mount.on)}`,
    );
  }
}

export const mixedSpaces = (camera: string, other: string): InputError =>
  new InputError(
    `sensor ${quote(camera)} gives boxes in pixels, which cannot be joined with ${quote(other)}'s reports in metres: ` +
      'give it a "camera" calibration in the profile, or track the two apart',
  );

const written = new WeakMap<FullProfile, Profile>();

/** Checks a profile and fills in its defaults. `place` begins any error's message. */
export function parseProfile(value: unknown = {}, place = "profile"): FullProfile {
  const { description: _, ...profile } = profileSchema(value, [place]);
  const sensors = Object.keys(profile.sensors).length;
  if (sensors > MAX_SENSORS) {
    throw new InputError(`${place}: sensors: expected at most ${MAX_SENSORS}, found ${sensors}`);
  }
  checkMounts(profile.sensors, place);
  profile.capacity.sensors = Math.max(profile.capacity.sensors, sensors);
  written.set(profile, JSON.parse(JSON.stringify(value)));
  return profile;
}

/** What a profile stated before its defaults were filled in. */
export const statedIn = (profile: FullProfile): Profile => written.get(profile) ?? profile;

export function parseSensor(value: unknown, name: string): Sensor {
  return sensorSchema(value, [`sensor "${name}"`]);
}

/** One sensor from several accounts of it, of which the later prevail. */
export function overlaid(...layers: (SensorProfile | undefined)[]): SensorProfile {
  const join = (parts: (object | undefined)[]): object =>
    Object.fromEntries(
      parts
        .flatMap((part) => Object.entries(part ?? {}))
        .filter(([, value]) => value !== undefined),
    );
  return { ...join(layers), sigma: join(layers.map((layer) => layer?.sigma)) };
}

/** What a profile says of a sensor, if it lists it. */
export const sensorIn = ({ sensors = {} }: Profile, name: string): SensorProfile | undefined =>
  Object.hasOwn(sensors, name) ? sensors[name] : undefined;
