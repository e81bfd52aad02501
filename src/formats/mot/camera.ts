import { parseProfile, statedIn } from "../../intake/parse-profile.js";
import type { FullProfile } from "../../model/profile.js";

/** The sensor whose detections a file holds, which the file does not say. */
export interface Camera {
  name?: string;
  fps?: number;
}

/** The profile, with the frame rate that the user has given in place of its camera's period. */
export function atFrameRate(profile: FullProfile, fps: number | undefined): FullProfile {
  const { name } = cameraOf(profile, fps);
  if (name === undefined || fps === undefined) return profile;
  const { sensors, ...rest } = statedIn(profile);
  const camera = { ...sensors?.[name], period: 1 / fps };
  return parseProfile({ ...rest, sensors: { ...sensors, [name]: camera } });
}

/** The profile's sensor of boxes, or its only sensor if that has no kind. */
export function cameraOf(profile: FullProfile | undefined, fps: number | undefined): Camera {
  const sensors = Object.entries((profile && statedIn(profile).sensors) ?? {});
  const [name, sensor] =
    sensors.find(([, { kind }]) => kind === "box" || (!kind && sensors.length === 1)) ?? [];
  const period = sensor?.period;
  // A saved period has four digits, and 0.07143 s stands for 14 frames a second.
  return { name, fps: fps ?? (period && Number((1 / period).toPrecision(4))) };
}
