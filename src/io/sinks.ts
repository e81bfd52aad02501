import { extname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Track } from "../model/track.js";
import { systemReason } from "./system-errors.js";
import { fileOutlet, standardOutlet } from "./transports/file.js";
import type { Outlet } from "./transports/transport.js";
import { formatOfExtension, loadWriter } from "./writers/index.js";
import type { Message, Writer } from "./writers/writer.js";

/** What may wait for a slow consumer, live. The newest output waits whatever its size. */
const MAX_BACKLOG_BYTES = 1 << 21;
/** How long a live sink waits at its close for a consumer that has stopped reading. */
const CLOSE_MS = 2000;

export interface SinkOptions {
  /** Live, a sink drops what it cannot write. Otherwise it drops nothing, and fails. */
  live: boolean;
  note(message: string): void;
  /** The format, where the location does not show it. */
  format?: string;
  /** Called once if the reader of a pipe has gone for good, as `head` does. */
  onGone?(): void;
}

export interface TrackSink {
  /** Never waits. */
  write(t: number, tracks: Track[]): void;
  /** Settles when all has been written or dropped. In replay it rejects if a write failed. */
  drained(): Promise<void>;
  /** Outputs, each of all the tracks at one time, that were not written. */
  readonly dropped: number;
  close(): Promise<void>;
}

/** Opens a file, standard output for "-", or a URL, and writes the format's header. */
export async function openSink(location: string, options: SinkOptions): Promise<TrackSink> {
  const name = location === "-" ? "standard output" : location;
  const note = (message: string): void => options.note(`${name}: ${message}`);
  const format = formatOfExtension(extname(location)) ?? options.format ?? "csv";
  const writer = await loadWriter(format, { parameters: new URLSearchParams(), note });
  const outlet = location === "-" ? standardOutlet() : await fileOutlet(location);
  if (writer.header !== undefined) await outlet.send([writer.header]);
  return new QueuedSink(writer, outlet, { ...options, note });
}

class QueuedSink implements TrackSink {
  dropped = 0;
  private backlog: Message[][] = [];
  private backlogBytes = 0;
  private sending: Promise<void> | undefined;
  private failure: unknown;
  private lastReason = "";

  constructor(
    private readonly writer: Writer,
    private readonly outlet: Outlet,
    private readonly options: SinkOptions,
  ) {}

  write(t: number, tracks: Track[]): void {
    const messages = this.writer.encode(t, tracks);
    if (messages.length === 0 || this.failure !== undefined) return;
    this.backlog.push(messages);
    this.backlogBytes += sizeOf(messages);
    // The oldest goes first: whoever catches up wants the present.
    while (this.options.live && this.backlogBytes > MAX_BACKLOG_BYTES && this.backlog.length > 1) {
      this.take(1);
      this.drop(1, "it is not being read fast enough");
    }
    this.sending ??= this.sendBacklog();
  }

  async drained(): Promise<void> {
    await this.sending;
    if (this.failure !== undefined && !this.options.live) throw this.failure;
  }

  async close(): Promise<void> {
    const finish = async (): Promise<void> => {
      await this.drained();
      const { footer } = this.writer;
      if (footer !== undefined) await this.send([[footer]]);
      await this.drained();
    };
    try {
      const patience = this.options.live ? [sleep(CLOSE_MS, undefined, { ref: false })] : [];
      await Promise.race([finish(), ...patience]);
      if (this.sending) this.drop(this.take(Infinity).length + 1, "it is not being read");
    } finally {
      await this.outlet.close();
    }
  }

  private take(count: number): Message[][] {
    const outputs = this.backlog.splice(0, count);
    for (const output of outputs) this.backlogBytes -= sizeOf(output);
    return outputs;
  }

  private async sendBacklog(): Promise<void> {
    while (this.backlog.length > 0) await this.send(this.take(this.options.live ? 1 : Infinity));
    this.sending = undefined;
  }

  private async send(outputs: Message[][]): Promise<void> {
    if (this.failure !== undefined) return;
    try {
      await this.outlet.send(outputs.flat());
    } catch (error) {
      const isGone = (error as NodeJS.ErrnoException).code === "EPIPE";
      if (isGone || !this.options.live) this.failure = error;
      else this.drop(outputs.length, systemReason(error));
      if (isGone) this.options.onGone?.();
    }
  }

  private drop(count: number, reason: string): void {
    this.dropped += count;
    if (reason !== this.lastReason) this.options.note(`dropping output: ${reason}`);
    this.lastReason = reason;
  }
}

const sizeOf = (messages: Message[]): number =>
  messages.reduce((sum, { length }) => sum + length, 0);
