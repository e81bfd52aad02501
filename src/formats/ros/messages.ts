// What is read of each type of message. A bag brings its own definitions, so nothing is taken on trust.
import { z } from "zod";
import type { Rotation, Vector } from "../../intake/rotation.js";
import { InputError } from "../../util/errors.js";
import { printable } from "../../util/quote.js";
import type { Pose } from "./pose.js";

/** Drivers mark what they do not know with NaN. */
export const float = z.custom<number>((value) => typeof value === "number", "expected a number");
export const floats = z.custom<Float32Array | Float64Array>(
  (value) => value instanceof Float32Array || value instanceof Float64Array,
  "expected an array of numbers",
);

/** tf2 ignores the slash that ROS 1 put first. */
const frame = z.string().transform((name) => name.replace(/^\//, ""));
const header = z
  .object({ stamp: z.object({ sec: z.number(), nanosec: z.number() }), frame_id: frame })
  .transform(({ stamp, frame_id }) => ({ t: stamp.sec + stamp.nanosec / 1e9, frame: frame_id }));
export type Header = z.infer<typeof header>;

export const xyz = z.object({ x: float, y: float, z: float });
const vector = z
  .object({ x: z.number(), y: z.number(), z: z.number() })
  .transform(({ x, y, z }): Vector => [x, y, z]);
const quaternion = z
  .object({ w: z.number(), x: z.number(), y: z.number(), z: z.number() })
  .transform(({ w, x, y, z }): Rotation => {
    const size = Math.hypot(w, x, y, z);
    // A message that was never filled in has four zeros.
    return size > 0 ? [w / size, x / size, y / size, z / size] : [1, 0, 0, 0];
  });
const pose = z
  .object({ position: vector, orientation: quaternion })
  .transform(
    ({ position, orientation }): Pose => ({ translation: position, rotation: orientation }),
  );

export const STAMPED = z.object({ header });

export const TRANSFORMS = z.object({
  transforms: z.array(
    z.object({
      header,
      child_frame_id: frame,
      transform: z.object({ translation: vector, rotation: quaternion }),
    }),
  ),
});

export const ODOMETRY = z.object({ header, child_frame_id: frame, pose: z.object({ pose }) });

export const FIX = z.object({
  header,
  status: z.object({ status: z.number() }),
  latitude: float,
  longitude: float,
  altitude: float,
});

export const IMU = z.object({ header, orientation: quaternion, orientation_covariance: floats });

export const CAMERA_INFO = z.object({
  header,
  width: z.number(),
  height: z.number(),
  distortion_model: z.string(),
  d: floats,
  k: floats,
});

export function checked<Value>(shape: z.ZodType<Value>, message: unknown): Value {
  const result = shape.safeParse(message);
  if (result.success) return result.data;
  const [{ path, message: cause }] = result.error.issues;
  throw new InputError(printable(`${path.join(".")}: ${cause}`));
}
