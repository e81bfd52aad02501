import { deflateRawSync } from "node:zlib";
import type { Frame } from "../protocol.js";

export interface ArchiveLimits {
  bytes: number;
  frames: number;
}

const LIMITS: ArchiveLimits = { bytes: 4_000_000, frames: 2000 };
/** Frames so large that fewer than this would fit are given more room. */
const MIN_FRAMES = 8;

/**
 * Evenly spaced frames of a run of any length, in constant memory. Whenever it is full, it drops
 * every other frame and takes half as many from then on.
 */
export class Archive {
  /** One output in this many is kept. */
  stride = 1;
  outputs = 0;
  private store: Buffer;
  /** Where each frame ends in the store. */
  private ends: number[] = [];
  private newest: (() => Frame) | undefined;

  constructor(private readonly limits = LIMITS) {
    // Filled, so that it is resident from the start, and a soak sees no drift.
    this.store = Buffer.alloc(limits.bytes, 1);
  }

  /** `frame` is called only for an output that is kept. */
  offer(frame: () => Frame): void {
    const index = this.outputs++;
    this.newest = frame;
    if (index % this.stride !== 0) return;
    const bytes = pack(frame());
    if (MIN_FRAMES * bytes.length > this.store.length) {
      this.store = Buffer.concat([this.store], 2 * MIN_FRAMES * bytes.length);
    }
    while (!this.hasRoomFor(bytes)) this.thin();
    if (index % this.stride !== 0) return;
    this.ends.push(this.used + bytes.copy(this.store, this.used));
    this.newest = undefined;
  }

  /** The frames in base 64, ending with the last output whatever the stride. */
  frames(): string[] {
    const { store, ends, newest } = this;
    const kept = ends.map((end, index) => store.toString("base64", ends[index - 1] ?? 0, end));
    return newest === undefined ? kept : [...kept, pack(newest()).toString("base64")];
  }

  private get used(): number {
    return this.ends.at(-1) ?? 0;
  }

  private hasRoomFor(bytes: Buffer): boolean {
    return this.ends.length < this.limits.frames && this.used + bytes.length <= this.store.length;
  }

  private thin(): void {
    const { store, ends } = this;
    this.ends = [];
    for (let index = 0; index < ends.length; index += 2) {
      this.ends.push(this.used + store.copy(store, this.used, ends[index - 1] ?? 0, ends[index]));
    }
    this.stride *= 2;
  }
}

const pack = (frame: Frame): Buffer => deflateRawSync(JSON.stringify(frame));
