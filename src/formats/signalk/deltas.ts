// What a tracker needs of a Signal K message, in metres, seconds and degrees.
import { z } from "zod";
import { RADIANS, wrapDegrees } from "../../model/geodesy.js";
import { InputError } from "../../util/errors.js";
import { MESSAGE_TYPE, STATUS } from "../ais-interval.js";
import { SOURCE } from "./contexts.js";

const MAX_CONTEXT_LENGTH = 200;
const MAX_NAME_LENGTH = 200;
/** As a connection or as a plug-in. A server may add to a source's name after a dot. */
const OWN_SOURCE = new RegExp(`^(signalk-)?${SOURCE}(\\.|$)`);

const time = z.iso.datetime({ offset: true }).transform((text) => Date.parse(text) / 1000);
const context = z.string().max(MAX_CONTEXT_LENGTH);
const name = z.string().max(MAX_NAME_LENGTH);
/** It is only shown, so a bad one must not cost the position that came with it. */
const shownText = name.optional().catch(undefined);
const angle = z.number().min(-7).max(7);
export const direction = angle.transform((radians) => wrapDegrees(radians / RADIANS));
export const speed = z.number().min(0);
export const latitude = z.number().min(-90).max(90);
export const longitude = z.number().min(-180).max(180);

const TYPE_OF_CLASS = new Map([
  ["A", MESSAGE_TYPE.classA],
  ["B", MESSAGE_TYPE.classB],
  ["SAR", MESSAGE_TYPE.aircraft],
  ["ATON", MESSAGE_TYPE.aid],
]);
/** As the server's parsers spell them. A vessel in any other state is neither anchored nor moored. */
const STATUS_OF_STATE = new Map([
  ["motoring", 0],
  ["anchored", STATUS.anchored],
  ["not under command", 2],
  ["restricted manouverability", 3],
  ["constrained by draft", 4],
  ["moored", STATUS.moored],
  ["aground", 6],
  ["fishing", 7],
  ["sailing", 8],
  ["ais-sart", 14],
  ["default", STATUS.notDefined],
]);

const UPDATE = z.object({
  $source: z.string().nullish(),
  source: z.object({ label: z.string().nullish() }).nullish(),
  timestamp: time.nullish(),
  values: z.array(z.object({ path: z.string(), value: z.unknown().optional() })).nullish(),
});

/** A delta, or the greeting in which a server names own ship. */
const MESSAGE = z.object({
  self: context.optional(),
  timestamp: time.optional(),
  context: context.optional(),
  updates: z.array(UPDATE).optional(),
});

export type Update = z.infer<typeof UPDATE>;

export interface Facts {
  mmsi?: string;
  name?: string;
  callSign?: string;
  destination?: string;
  shipType?: number;
  /** The type of message that its class of AIS sends, and its navigational status. */
  type?: number;
  status?: number;
  isVirtual?: boolean;
  length?: number;
  breadth?: number;
  /** To the antenna. */
  fromBow?: number;
  fromCentre?: number;
  lat?: number;
  lon?: number;
  speed?: number;
  course?: number;
  magneticCourse?: number;
  heading?: number;
  magneticHeading?: number;
  variation?: number;
}

const PATHS = new Map<string, z.ZodType<Facts>>(
  Object.entries({
    "": z
      .object({
        mmsi: z.union([z.string(), z.number().transform(String)]).optional(),
        name: name.optional(),
        communication: z.object({ callsignVhf: shownText }).optional().catch(undefined),
      })
      .transform(({ communication: told, ...rest }) =>
        told?.callsignVhf ? { ...rest, callSign: told.callsignVhf } : rest,
      ),
    "communication.callsignVhf": shownText.transform((callSign) => ({ callSign })),
    "navigation.destination.commonName": shownText.transform((destination) => ({ destination })),
    "design.aisShipType": z
      .object({ id: z.number().optional() })
      .transform(({ id }) => ({ shipType: id })),
    "design.length": z
      .object({ overall: z.number().optional() })
      .transform(({ overall }) => ({ length: overall })),
    "design.beam": z.number().transform((breadth) => ({ breadth })),
    "sensors.ais.fromBow": z.number().transform((fromBow) => ({ fromBow })),
    "sensors.ais.fromCenter": z.number().transform((fromCentre) => ({ fromCentre })),
    virtual: z.boolean().transform((isVirtual) => ({ isVirtual })),
    "navigation.position": z
      .object({
        latitude: latitude.nullable(),
        longitude: longitude.nullable(),
      })
      .transform(({ latitude: lat, longitude: lon }) =>
        lat === null || lon === null ? {} : { lat, lon },
      ),
    "navigation.speedOverGround": speed.transform((speed) => ({ speed })),
    "navigation.courseOverGroundTrue": direction.transform((course) => ({ course })),
    "navigation.courseOverGroundMagnetic": direction.transform((magneticCourse) => ({
      magneticCourse,
    })),
    "navigation.state": z
      .string()
      .transform((state) => ({ status: STATUS_OF_STATE.get(state) ?? STATUS.reserved })),
    "sensors.ais.class": z.string().transform((kind) => ({ type: TYPE_OF_CLASS.get(kind) })),
    "navigation.headingTrue": direction.transform((heading) => ({ heading })),
    "navigation.headingMagnetic": direction.transform((magneticHeading) => ({ magneticHeading })),
    "navigation.magneticVariation": angle.transform((east) => ({ variation: east / RADIANS })),
  }),
);

export function parseMessage(text: string): z.infer<typeof MESSAGE> {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new InputError("Signal K: the line is not JSON");
  }
  return checked(MESSAGE, json, "");
}

export const isOwnOutput = ({ $source, source }: Update): boolean =>
  [$source, source?.label].some((name) => OWN_SOURCE.test(name ?? ""));

/** Undefined for an update that says nothing of use. A null value is one that is not known. */
export function factsOf({ values }: Update): Facts | undefined {
  let facts: Facts | undefined;
  for (const { path, value } of values ?? []) {
    const schema = PATHS.get(path);
    if (schema && value !== null) facts = { ...facts, ...checked(schema, value, path) };
  }
  return facts;
}

export function checked<Value>(schema: z.ZodType<Value>, value: unknown, path: string): Value {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const place = [path, ...issue.path].filter((part) => part !== "").join(".");
  throw new InputError(`Signal K: ${place || "the message"}: ${issue.message}`);
}
