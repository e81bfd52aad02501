import { setTimeout as pause } from "node:timers/promises";
import { PROTOCOL, type Update } from "./protocol.js";

/** Makes the picture. It is called only if somebody is looking. */
export type Drawing = () => Update["picture"];

/** However fast the outputs come, the work of encoding them is bounded. */
const MIN_INTERVAL_MS = 90;
/** With no output there is still an edition, which tells a silent tracker from a lost link. */
const MAX_INTERVAL_MS = 1500;
/** Time for a page that is busy with one edition to come back for the last. */
const LAST_CALL_MS = 1000;

/**
 * The newest picture, and those who wait for the next. A page asks for one edition at a time, so
 * nothing queues for a slow one: it gets whatever is newest when it asks again.
 */
export class Bulletin {
  readonly run = `${Date.now().toString(36)}-${process.pid}`;
  private readonly waiting = new Set<(body: Buffer) => void>();
  private drawing: Drawing | undefined;
  private picture: Update["picture"];
  private editions = 0;
  private postedMs = performance.now();
  private issuedMs = Number.NEGATIVE_INFINITY;
  private readMs = Number.NEGATIVE_INFINITY;
  private hasEnded: true | undefined;
  /** Encoded once, and shared by every reader. */
  private body: Buffer | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor() {
    this.issueIn(MAX_INTERVAL_MS);
  }

  /** Returns at once. The tracks go to their sinks before any work is done for a page. */
  post(drawing: Drawing): void {
    this.drawing = drawing;
    this.postedMs = performance.now();
    this.redraw();
  }

  /** Makes the picture again, which is none the newer for that. */
  redraw(): void {
    this.picture = undefined;
    this.issueIn(Math.max(this.issuedMs + MIN_INTERVAL_MS - performance.now(), 0));
  }

  /** Calls `reader` once, with an edition other than `after`. Returns a way to stop waiting. */
  read(after: string | null, reader: (body: Buffer) => void): () => void {
    this.readMs = performance.now();
    if (after === this.edition) this.waiting.add(reader);
    else reader(this.encoded());
    return () => this.waiting.delete(reader);
  }

  /** Says that there will be no more outputs. Resolves when those who look have had time to hear. */
  async end(): Promise<void> {
    const isWatched = this.waiting.size > 0 || performance.now() - this.readMs < MAX_INTERVAL_MS;
    this.hasEnded = true;
    this.issue();
    if (isWatched) await pause(LAST_CALL_MS);
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private get edition(): string {
    return `${this.run}-${this.editions}`;
  }

  private issueIn(delayMs: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.issue(), delayMs).unref();
  }

  private issue(): void {
    this.editions++;
    this.issuedMs = performance.now();
    this.body = undefined;
    for (const reader of this.waiting) reader(this.encoded());
    this.waiting.clear();
    this.issueIn(MAX_INTERVAL_MS);
  }

  private encoded(): Buffer {
    if (this.body !== undefined) return this.body;
    this.picture ??= this.drawing?.();
    const { run, edition, hasEnded, picture } = this;
    const ageMs = Math.round(performance.now() - this.postedMs);
    const update: Update = { protocol: PROTOCOL, run, edition, ageMs, hasEnded, picture };
    this.body = Buffer.from(JSON.stringify(update));
    return this.body;
  }
}
