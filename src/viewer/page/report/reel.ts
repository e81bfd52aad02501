import type { ShownTrack } from "../../packed-tracks.js";
import { type Frame, type Recording, TRAIL_POINTS } from "../../protocol.js";
import { History } from "../history.js";
import { fromBase64, inflated } from "../inflate.js";
import { type Moment, tracksOf } from "../moment.js";

interface Still {
  frame: Frame;
  tracks: ShownTrack[];
}

const STILLS_KEPT = 4 * TRAIL_POINTS;
/** The budget's chart and the sensors' rates look back this far even with no trails. */
const MIN_HISTORY_SECONDS = 30;

async function inflate(base64: string): Promise<Still> {
  const frame: Frame = await inflated(fromBase64(base64)).json();
  return { frame, tracks: tracksOf(frame) };
}

/** A report's frames, unpacked as they are needed. */
export class Reel {
  readonly length: number;
  /** Seconds from one frame to the next. */
  readonly spacing: number;
  /** In order of last use. */
  private readonly stills = new Map<number, Promise<Still>>();

  constructor(private readonly recording: Recording) {
    this.length = recording.frames.length;
    this.spacing = recording.scene.period * recording.stride;
  }

  async moment(index: number, trailSeconds: number): Promise<Moment> {
    const span = Math.ceil(Math.max(trailSeconds, MIN_HISTORY_SECONDS) / this.spacing);
    const step = Math.ceil(span / TRAIL_POINTS);
    // Multiples of the step, so that neighbouring moments share their past.
    const past: number[] = [];
    for (let at = step * Math.ceil(Math.max(index - span, 0) / step); at < index; at += step) {
      past.push(at);
    }
    const stills = await Promise.all([...past, index].map((at) => this.still(at)));
    const history = new History();
    for (const { frame, tracks } of stills) history.add(frame, tracks, trailSeconds);
    return { scene: this.recording.scene, ...stills[past.length], history };
  }

  /** Every frame in turn. None is kept, and the slider's own are not pushed out. */
  async *all(): AsyncIterable<Still & { index: number }> {
    for (const [index, text] of this.recording.frames.entries()) {
      yield { index, ...(await inflate(text)) };
    }
  }

  private still(index: number): Promise<Still> {
    const { stills } = this;
    const still = stills.get(index) ?? inflate(this.recording.frames[index]);
    stills.delete(index);
    stills.set(index, still);
    if (stills.size > STILLS_KEPT) stills.delete(stills.keys().next().value as number);
    return still;
  }
}
