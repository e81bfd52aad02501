import { overlaid, parseProfile, statedIn } from "../../intake/parse-profile.js";
import { BOX_SENSOR, BOX_WORLD, Box } from "../../model/box.js";
import type { Area, FullProfile, Sensor } from "../../model/profile.js";
import type { Report } from "../../model/report.js";
import { clamp } from "../../util/statistics.js";
import type { Random } from "../random.js";
import type { Vehicle } from "./traffic.js";

type Frame = Required<Pick<Report, "left" | "top" | "width" | "height">>;
type Detection = Frame & { confidence: number };

/** A walker's width over its height. */
const ASPECT = 0.4;
/** A box's height at the top and at the bottom of the image, as shares of the image's. */
const [FAR_HEIGHT, NEAR_HEIGHT] = [0.06, 0.24];
/** A box is not detected with more than this share of it behind a nearer one. */
const MAX_HIDDEN = 0.7;
/** The mean confidences of a box in full view and of a false one, and the spread of either. */
const CONFIDENCE = { clear: 0.9, false: 0.3, sigma: 0.1 };

export const isImage = ({ sensors }: FullProfile): boolean =>
  Object.values(sensors).some(({ kind }) => kind === "box");

/** A camera's profile, with what the tracker assumes of an image where it says nothing. */
export function withImageDefaults(profile: FullProfile): FullProfile {
  if (!isImage(profile)) return profile;
  const stated = statedIn(profile);
  const sensors = Object.entries(stated.sensors ?? {}).map(([name, sensor]) => [
    name,
    sensor.kind === "box" ? overlaid(BOX_SENSOR, sensor) : sensor,
  ]);
  const motion = { ...BOX_WORLD.motion, ...stated.motion };
  return parseProfile({ ...BOX_WORLD, ...stated, motion, sensors: Object.fromEntries(sensors) });
}

/** A detector in an image, whose area is in pixels. What is lower in the image is nearer and larger. */
export class Detector {
  constructor(
    private readonly sensor: Sensor,
    private readonly image: Area,
    private readonly random: Random,
  ) {}

  /** The less of a target that shows among the others, the weaker its box, until it has none. */
  detect(target: Vehicle, others: readonly Vehicle[]): Detection | undefined {
    const frame = this.frameOf(target);
    const hidden = others.reduce(
      (most, other) =>
        other.y > target.y ? Math.max(most, shareCovered(frame, this.frameOf(other))) : most,
      0,
    );
    return hidden > MAX_HIDDEN ? undefined : this.measure(frame, CONFIDENCE.clear * (1 - hidden));
  }

  imagine(ghost: Vehicle): Detection {
    return this.measure(this.frameOf(ghost), CONFIDENCE.false);
  }

  private frameOf({ x, y }: Vehicle): Frame {
    const [, top, , bottom] = this.image;
    const nearness = clamp((y - top) / (bottom - top), 0, 1);
    const height = (bottom - top) * (FAR_HEIGHT + (NEAR_HEIGHT - FAR_HEIGHT) * nearness);
    return frameAbout(x, y, height);
  }

  /** The profile states errors for a box of the nominal height. */
  private measure({ left, top, width, height }: Frame, confidence: number): Detection {
    const { random } = this;
    const { sigma } = this.sensor;
    const error = (sigma.position * height) / Box.NominalHeight;
    const frame = frameAbout(
      random.normal(left + width / 2, error),
      random.normal(top + height / 2, error),
      height * Math.exp(random.normal(0, sigma.altitude / Box.NominalHeight)),
    );
    return { ...frame, confidence: clamp(random.normal(confidence, CONFIDENCE.sigma), 0, 1) };
  }
}

function frameAbout(x: number, y: number, height: number): Frame {
  const width = ASPECT * height;
  return { left: x - width / 2, top: y - height / 2, width, height };
}

function shareCovered(a: Frame, b: Frame): number {
  const across = Math.min(a.left + a.width, b.left + b.width) - Math.max(a.left, b.left);
  const down = Math.min(a.top + a.height, b.top + b.height) - Math.max(a.top, b.top);
  return (Math.max(across, 0) * Math.max(down, 0)) / (a.width * a.height);
}
