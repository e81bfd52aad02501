import { InputError } from "../../util/errors.js";
import type { DecodeOptions, Events } from "../decoder.js";
import { Frames, frameIn } from "../mot/frames.js";
import type { Column } from "./columns.js";
import type { Draft } from "./values.js";

/** Times the rows of a table that has only the numbers of its frames. A live row's time is its receipt. */
export class FrameTimes {
  private readonly frames: Frames;
  /** Whether the rows are all one camera's boxes. */
  private isVideo: boolean | undefined;

  constructor(
    events: Events,
    private readonly options: DecodeOptions,
  ) {
    this.frames = new Frames(events, options.camera);
  }

  /** Throws an InputError for a table whose rate cannot be assumed. */
  begin(columns: Column[]): void {
    const has = (wanted: string): boolean => columns.some(({ field }) => field === wanted);
    if (!has("frame") || this.options.live || this.isVideo !== undefined) return;
    const isVideo =
      !has("sensor") && columns.some((each) => each.quantity === "pixels" && !each.isExtra);
    if (isVideo) this.frames.declare("boxes numbered by frame");
    else if (this.options.camera?.fps === undefined)
      throw new InputError(
        "no time but a frame's number; give --fps, or name a time with --column t=NAME",
      );
    this.isVideo = isVideo;
  }

  settle(draft: Draft, line: number): void {
    if (draft.frame === undefined) return;
    const written = String(draft.frame);
    const frame = Number.isNaN(Number(written)) ? frameIn(written) : Number(written);
    delete draft.frame;
    if (this.options.live) return;
    if (this.isVideo) Object.assign(draft, this.frames.scan(frame, "line", line));
    else draft.t = this.frames.timeOf(frame);
  }
}
