import { statedIn } from "../../model/parse-profile.js";
import type { FullProfile } from "../../model/profile.js";

/** The sensor whose detections a file holds, which the file does not say. */
export interface Camera {
  name?: string;
  fps?: number;
}

/** The profile's sensor of boxes, or its only sensor if that has no kind. */
export function cameraOf(profile: FullProfile | undefined, fps: number | undefined): Camera {
  const sensors = Object.entries((profile && statedIn(profile).sensors) ?? {});
  const [name, sensor] =
    sensors.find(([, { kind }]) => kind === "box" || (!kind && sensors.length === 1)) ?? [];
  const period = sensor?.period;
  return { name, fps: fps ?? (period && Number((1 / period).toPrecision(12))) };
}
