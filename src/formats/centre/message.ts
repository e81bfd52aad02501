// What boards and centres send to centres. docs/how-to/many-boards.md describes it.
import { z } from "zod";
import type { Heading } from "../../fusion/centre/holdings.js";
import { InputError } from "../../util/errors.js";
import { FORMAT, MAX_LEVEL, MAX_NAME, VERSION } from "./header.js";
import { QUADKEY } from "./tiles.js";

const within = (limit: number): z.ZodNumber => z.number().min(-limit).max(limit);
const whole = (least: number): z.ZodInt => z.int().min(least);
const text = z.string().max(256);
const name = z.string().min(1).max(MAX_NAME);
const time = within(1e12);
const variance = z.number().min(0).max(1e18);
/** Rounding may leave a thin ellipse's correlation a little over 1. */
const isCovariance = (xx: number, xy: number, yy: number): boolean => xy * xy <= 1.000001 * xx * yy;

const track = z
  .object({
    track: whole(0),
    x: within(1e9).optional(),
    y: within(1e9).optional(),
    lat: within(90).optional(),
    lon: within(360).optional(),
    vx: within(1e6),
    vy: within(1e6),
    covXX: variance,
    covXY: z.number(),
    covYY: variance,
    covVxVx: variance,
    covVxVy: z.number(),
    covVyVy: variance,
    status: z.enum(["confirmed", "coasting"]),
    lastSeen: time,
    difficulty: z.number().optional(),
    classes: z
      .array(z.object({ class: text, probability: z.number().min(0).max(1) }))
      .max(16)
      .optional(),
    identity: text.optional(),
    name: text.optional(),
    alt: within(1e9).optional(),
    count: within(1e9).optional(),
    radius: within(1e9).optional(),
    boards: z.array(name).min(1).max(1000).optional(),
  })
  .refine(
    ({ x, y, lat, lon }) =>
      lat === undefined ? x !== undefined && y !== undefined : lon !== undefined,
    "expected lat and lon, or x and y",
  )
  .refine(
    (each) =>
      isCovariance(each.covXX, each.covXY, each.covYY) &&
      isCovariance(each.covVxVx, each.covVxVy, each.covVyVy),
    "a covariance has a correlation over 1",
  );

const message = z
  .object({
    source: name,
    run: name,
    level: whole(0).max(MAX_LEVEL),
    sequence: whole(0),
    t: time,
    tile: z.string().regex(QUADKEY),
    part: whole(0),
    parts: whole(1).max(10_000),
    tracks: z.array(track),
  })
  .refine(({ part, parts }) => part < parts, "expected part to be less than parts");

export type SentTrack = z.infer<typeof track>;
export type TrackMessage = Heading & { tracks: SentTrack[] };

/** Throws an InputError that says what is wrong with it. Fields that it does not know are left. */
export function decodeMessage(payload: Buffer | string): TrackMessage {
  const json = parsed(payload.toString());
  if (json?.format !== FORMAT) {
    throw new InputError("not a message for a centre; a board's --out needs ?board=NAME");
  }
  if (json.version !== VERSION) {
    const found = typeof json.version === "number" ? json.version : "none";
    throw new InputError(
      `version: expected ${VERSION}, found ${found}; upgrade centres before boards`,
    );
  }
  const result = message.safeParse(json);
  if (result.success) return result.data;
  const [{ path, message: cause }] = result.error.issues;
  throw new InputError([z.core.toDotPath(path), cause].filter(Boolean).join(": "));
}

function parsed(json: string): { format?: unknown; version?: unknown } | null {
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
}
