import { setTimeout as sleep } from "node:timers/promises";
import type { Writer } from "../formats/writer.js";
import type { Track } from "../model/track.js";
import type { Message } from "../transports/messages.js";
import { systemReason } from "../transports/system-errors.js";
import type { Outlet } from "../transports/transport.js";
import { InputError } from "../util/errors.js";
import type { Alarm } from "../watch/alarms.js";

/** What may wait for a slow consumer, live. The newest output waits whatever its size. */
const MAX_BACKLOG_BYTES = 1 << 21;
/** How long a live sink waits at its close for a consumer that has stopped reading. */
const CLOSE_MS = 2000;

export interface QueueOptions {
  /** Live, a sink drops what it cannot write. Otherwise it drops nothing, and fails. */
  live: boolean;
  note(message: string): void;
  /** Called once if the reader of a pipe has gone for good, as `head` does. */
  onGone?(): void;
}

export interface TrackSink {
  /** Never waits. */
  write(t: number, tracks: Track[], alarms?: Alarm[]): void;
  /** Settles when all has been written or dropped. In replay it rejects if a write failed. */
  drained(): Promise<void>;
  /** Outputs, each of all the tracks at one time, that were not written. */
  readonly dropped: number;
  close(): Promise<void>;
}

interface Output {
  parts: { topic?: string; messages: Message[] }[];
  size: number;
}

/** Encodes tracks at once, and sends them as fast as the outlet takes them. */
export class QueuedSink implements TrackSink {
  dropped = 0;
  private readonly backlog: Output[] = [];
  private backlogBytes = 0;
  private sending: Promise<void> | undefined;
  /** Not encoded until it can go, so that it tells of every track that has ended since the last. */
  private newest: Parameters<TrackSink["write"]> | undefined;
  private hasSent = false;
  private failure: unknown;
  private lastReason = "";

  constructor(
    private readonly writer: Writer,
    private readonly outlet: Outlet,
    private readonly options: QueueOptions,
  ) {}

  write(t: number, tracks: Track[], alarms?: Alarm[]): void {
    if (this.sending && this.outlet.takesNewestOnly) {
      if (this.newest) this.drop(1, "it is not being read fast enough");
      this.newest = [t, tracks, alarms];
      return;
    }
    const output = this.failure === undefined ? this.encode(t, tracks, alarms) : undefined;
    if (!output?.size) return;
    this.backlog.push(output);
    this.backlogBytes += output.size;
    // The oldest goes first: whoever catches up wants the present.
    while (this.options.live && this.backlogBytes > MAX_BACKLOG_BYTES && this.backlog.length > 1) {
      this.take();
      this.drop(1, "it is not being read fast enough");
    }
    this.sending ??= this.sendBacklog();
  }

  async drained(): Promise<void> {
    while (this.sending) await this.sending;
    if (this.failure !== undefined && !this.options.live) throw this.failure;
  }

  async close(): Promise<void> {
    const finish = async (): Promise<void> => {
      await this.drained();
      const { footer } = this.writer;
      if (footer !== undefined) await this.attempt(() => this.outlet.send([footer]));
      await this.drained();
    };
    try {
      const patience = this.options.live ? [sleep(CLOSE_MS, undefined, { ref: false })] : [];
      await Promise.race([finish(), ...patience]);
      if (this.sending) {
        this.drop(this.backlog.splice(0).length + (this.newest ? 2 : 1), "it is not being read");
        this.failure = new Error("closed");
      }
    } finally {
      await this.outlet.close();
    }
  }

  private encode(t: number, tracks: Track[], alarms?: Alarm[]): Output | undefined {
    try {
      const parts = Array.from(byTopic(tracks, this.outlet), ([topic, group]) => ({
        topic,
        messages: this.writer.encode(t, group, alarms),
      }));
      let size = 0;
      for (const { messages } of parts) for (const { length } of messages) size += length;
      return { parts, size };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.fail(error);
      return undefined;
    }
  }

  private take(): Output {
    const [output] = this.backlog.splice(0, 1);
    this.backlogBytes -= output.size;
    return output;
  }

  private async sendBacklog(): Promise<void> {
    while (this.backlog.length > 0) {
      // Live, each output is sent or dropped alone. Replay makes one write of all that waits.
      const outputs = Array.from({ length: this.options.live ? 1 : this.backlog.length }, () =>
        this.take(),
      );
      await this.attempt(() => this.send(outputs.flatMap(({ parts }) => parts)));
    }
    this.sending = undefined;
    const { newest } = this;
    this.newest = undefined;
    if (newest) this.write(...newest);
  }

  private async send(parts: Output["parts"]): Promise<void> {
    const { outlet } = this;
    const { separator } = this.writer;
    if (outlet.topicOf !== undefined) {
      for (const { topic, messages } of parts) await outlet.send(messages, topic);
      return;
    }
    const all: Message[] = [];
    for (const [index, { messages }] of parts.entries()) {
      if (separator && (this.hasSent || index > 0)) all.push(separator);
      for (const message of messages) all.push(message);
    }
    await outlet.send(all);
    this.hasSent = true;
  }

  private async attempt(action: () => Promise<void>): Promise<void> {
    if (this.failure === undefined) await action().catch((error) => this.fail(error));
  }

  private fail(error: unknown): void {
    if (this.failure !== undefined) return;
    const isGone = (error as NodeJS.ErrnoException).code === "EPIPE";
    if (isGone || !this.options.live) this.failure = error;
    else this.drop(1, systemReason(error));
    if (isGone) this.options.onGone?.();
  }

  private drop(count: number, reason: string): void {
    this.dropped += count;
    if (reason !== this.lastReason) this.options.note(`dropping output: ${reason}`);
    this.lastReason = reason;
  }
}

function byTopic(tracks: Track[], outlet: Outlet): Iterable<[string | undefined, Track[]]> {
  if (outlet.topicOf === undefined) return [[undefined, tracks]];
  const groups = new Map<string, Track[]>();
  for (const track of tracks) {
    const topic = outlet.topicOf(track);
    const group = groups.get(topic) ?? [];
    groups.set(topic, group);
    group.push(track);
  }
  return groups;
}
