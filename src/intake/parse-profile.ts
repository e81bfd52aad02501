import * as z from "zod/mini";
import {
  ASSOCIATION_METHODS,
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

const expected = (what: string): { error: string } => ({ error: `expected ${what}` });

function between(low: number, high: number, noun = "a number"): z.ZodMiniNumber<number> {
  const error = expected(`${noun} from ${low} to ${high}`);
  return z.number(error).check(z.refine((value) => value >= low && value <= high, error));
}

function count(low: number, high: number): z.ZodMiniNumber<number> {
  const noun = "a whole number";
  return between(low, high, noun).check(
    z.refine(Number.isInteger, expected(`${noun} from ${low} to ${high}`)),
  );
}

function section<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
): z.ZodMiniObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape).join(", ");
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `unknown key "${issue.keys[0]}"; the keys are ${keys}`
        : `expected an object with any of ${keys}`,
  });
}

const oneOf = (names: readonly string[]): { error: string } => expected(names.join(", or "));
const or = z._default;
const metres = between(-1e8, 1e8);
const deviation = between(1e-6, 1e6);
const angle = between(-360, 360);
const latLon = section({ lat: between(-90, 90), lon: between(-180, 180) });
const areaError = expected("[west, south, east, north], with west < east and south < north");
const area = z
  .tuple([metres, metres, metres, metres], areaError)
  .check(z.refine(([west, south, east, north]) => west < east && south < north, areaError));
const rangeError = expected("[nearest, farthest]");
const range = z
  .tuple([between(0, 1e8), between(0, 1e8)], rangeError)
  .check(z.refine(([nearest, farthest]) => nearest < farthest, rangeError));

const sensorSchema = section({
  kind: or(z.enum(SENSOR_KINDS, oneOf(SENSOR_KINDS)), "position"),
  period: or(between(0.001, 86400), 1),
  pd: or(between(0.01, 1), 0.9),
  clutterPerScan: or(between(0, 1e6), 1),
  position: or(
    z.union([z.tuple([metres, metres]), latLon], expected('[x, y] or { "lat", "lon" }')),
    [0, 0],
  ),
  altitude: or(between(-1e4, 1e6), 0),
  sigma: z.prefault(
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
  mount: z.optional(
    section({
      on: z.string(expected("the name of a pose sensor")),
      offset: or(z.tuple([metres, metres, metres], expected("[forward, right, down]")), [0, 0, 0]),
      yaw: or(angle, 0),
      pitch: or(angle, 0),
      roll: or(angle, 0),
      swings: or(z.boolean(expected("true or false")), false),
    }),
  ),
  coverage: or(
    section({
      area: z.optional(area),
      range: z.optional(range),
      azimuth: z.optional(z.tuple([angle, angle], expected("[from, to], clockwise"))),
    }),
    {},
  ),
  resolution: or(
    section({
      position: z.optional(deviation),
      range: z.optional(deviation),
      azimuth: z.optional(between(1e-6, 45)),
    }),
    {},
  ),
});

const watersError = expected(`${Object.keys(WATERS).join(", or ")}, or an object of limits`);
const isWaters = (name: unknown): name is keyof typeof WATERS =>
  Object.hasOwn(WATERS, String(name));
const approachSchema = z.pipe(
  z.pipe(
    z
      .unknown()
      .check(z.refine((value) => typeof value !== "string" || isWaters(value), watersError)),
    z.transform((value): unknown => (isWaters(value) ? WATERS[value] : value)),
  ),
  z.pipe(
    section({
      distance: or(between(0.01, 1e6), WATERS.coastal.distance),
      time: or(between(0, 86400), WATERS.coastal.time),
      restingDistance: z.optional(between(0, 1e6)),
      height: or(between(0, 1e6), 300),
    }),
    z.transform((limits) => ({
      ...limits,
      restingDistance:
        limits.restingDistance ?? Math.min(WATERS.coastal.restingDistance, limits.distance),
    })),
  ),
);

const profileSchema = section({
  version: or(z.literal(1, expected("1, the newest version that this release reads")), 1),
  description: z.optional(z.string(expected("text"))),
  rateHz: or(between(0.01, 1000), 10),
  outputHz: or(between(0.001, 1000), 1),
  area: or(area, [-150000, -150000, 150000, 150000]),
  origin: z.optional(latLon),
  capacity: z.prefault(
    section({
      tracks: or(count(1, 262144), 512),
      reportsPerCycle: or(count(1, 262144), 2048),
      sensors: or(count(1, MAX_SENSORS), 16),
    }),
    {},
  ),
  maxDelay: or(between(0, 3600), 5),
  maxCoast: z.optional(between(0.001, 86400)),
  motion: z.prefault(
    section({ maxSpeed: or(between(0.01, 1e4), 35), maxAcceleration: or(between(0.001, 1e3), 5) }),
    {},
  ),
  sensors: or(z.record(z.string(), sensorSchema, expected("an object of sensors by name")), {}),
  association: z.prefault(
    section({
      method: or(z.enum(ASSOCIATION_METHODS, oneOf(ASSOCIATION_METHODS)), "multiscan"),
      scans: or(count(1, MAX_SCANS), 3),
    }),
    {},
  ),
  closestApproach: z.prefault(approachSchema, {}),
  estimateBias: or(z.boolean(expected("true or false")), true),
  learn: or(z.boolean(expected("true or false")), true),
});

function parse<Value>(schema: z.ZodMiniType<Value>, value: unknown, place: string): Value {
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  const { path, message, input, code } = result.error.issues[0];
  const shown = typeof input === "number" ? String(input) : (JSON.stringify(input) ?? "nothing");
  const found = code === "unrecognized_keys" ? "" : `, found ${shown.slice(0, 60)}`;
  throw new InputError([place, path.join("."), message + found].filter(Boolean).join(": "));
}

function checkMounts(sensors: Record<string, Sensor>, place: string): void {
  const poses = Object.keys(sensors).filter((name) => sensors[name].kind === "pose");
  for (const [name, { kind, mount }] of Object.entries(sensors)) {
    if (mount === undefined) continue;
    const key = `${place}: sensors.${name}.mount`;
    if (kind === "pose" || kind === "box")
      throw new InputError(`${key}: a ${kind} sensor cannot be mounted`);
    if (poses.includes(mount.on)) continue;
    const choice = poses.length === 0 ? "the profile has none" : poses.join(", or ");
    throw new InputError(
      `${key}.on: expected a sensor of kind "pose" (${choice}), found ${quote(mount.on)}`,
    );
  }
}

const written = new WeakMap<FullProfile, Profile>();

/** Checks a profile and fills in its defaults. `place` begins any error's message. */
export function parseProfile(value: unknown = {}, place = "profile"): FullProfile {
  const { description: _, ...profile } = parse(profileSchema, value, place);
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
  return parse(sensorSchema, value, `sensor "${name}"`);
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
