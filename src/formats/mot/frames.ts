import { InputError } from "../../util/errors.js";
import type { Events } from "../decoder.js";
import type { InputReport, Place } from "../input.js";
import type { Camera } from "./camera.js";

const ASSUMED_FPS = 30;
const MAX_FRAME = 1e8;
/** No track outlasts this many empty frames, so the rest of a longer gap needs no scans. */
const MAX_EMPTY_FRAMES = 300;

/** The last number in a name such as `clip2_0017.jpg`. NaN if it has none. */
export const frameIn = (name: string): number =>
  Number(/(?<!\d)\d+(?=\D*$)/.exec(name.replace(/\.[a-z]\w*$/i, ""))?.[0]);

/** Gives times to detections that are numbered by frame. */
export class Frames {
  private readonly sensor: string;
  private readonly fps: number;
  private newest: number | undefined;

  constructor(
    private readonly events: Events,
    private readonly camera: Camera = {},
  ) {
    this.sensor = camera.name ?? "camera";
    this.fps = camera.fps ?? ASSUMED_FPS;
  }

  /** Says that the input is a camera's. */
  declare(what: string): void {
    const { events, fps } = this;
    if (this.camera.fps === undefined)
      events.note(`${what}, taken to be ${fps} frames a second (--fps changes this)`);
    events.camera(this.sensor, fps);
  }

  timeOf(frame: number): number {
    if (Number.isInteger(frame) && frame >= 0 && frame <= MAX_FRAME) return frame / this.fps;
    throw new InputError(`frame: expected a whole number up to ${MAX_FRAME}, found ${frame}`);
  }

  /** A frame's time and sensor. The detector looked at those before it that have no row, and saw nothing. */
  scan(frame: number, unit: Place["unit"], index: number): InputReport {
    const { newest = frame, sensor, fps } = this;
    const t = this.timeOf(frame);
    const last = Math.min(frame - 1, newest + MAX_EMPTY_FRAMES);
    for (let empty = newest + 1; empty <= last; empty++)
      this.events.impliedScan({ t: empty / fps, sensor }, unit, index);
    this.newest = Math.max(newest, frame);
    return { t, sensor };
  }
}
