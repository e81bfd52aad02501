/** What may wait to be decoded. Beyond either, a stream is paused and a datagram is lost. */
const MAX_WAITING_BYTES = 1 << 22;
const MAX_WAITING = 16384;

/** `peer` tells one sender's bytes from another's. It is empty where there is only one. */
export type Delivery =
  /** A chunk continues the one before, a datagram may do, and a message stands alone. */
  | { type: "chunk" | "datagram" | "message"; peer: string; bytes: Buffer }
  /** After a break, the last bytes may be half of a line that looks whole. */
  | { type: "end" | "break"; peer: string }
  | { type: "note" | "problem"; message: string };

/** With the time at which it came, by performance.now(). */
export type Received = Delivery & { receivedMs: number };

/** The bounded queue between a transport, which is called back, and a source, which is asked. */
export class Deliveries {
  private waiting: Received[] = [];
  private bytes = 0;
  private lost = 0;
  private isClosed = false;
  private wakeTaker: (() => void) | undefined;
  private readonly pausedStreams: (() => void)[] = [];

  /** @param note Takes the transport's news, which by default waits its turn with the rest. */
  constructor(readonly note = (message: string): void => this.offer({ type: "note", message })) {}

  /** For what cannot be made to wait. */
  offer(delivery: Delivery): void {
    if (!this.isFull) this.add(delivery);
    else if (delivery.type !== "note") this.lost++;
  }

  /** Delivers a whole stream, no faster than it is decoded. Rejects if the stream does. */
  async pour(peer: string, stream: AsyncIterable<Buffer>): Promise<void> {
    try {
      for await (const bytes of stream) {
        this.add({ type: "chunk", peer, bytes });
        if (this.isFull) await new Promise<void>((resume) => this.pausedStreams.push(resume));
      }
      this.add({ type: "end", peer });
    } catch (error) {
      this.add({ type: "break", peer });
      throw error;
    }
  }

  /** Waits for what has come, with the count of what found no room. Undefined once closed. */
  async take(): Promise<{ deliveries: Received[]; lost: number } | undefined> {
    while (this.waiting.length === 0 && !this.isClosed) {
      await new Promise<void>((wake) => {
        this.wakeTaker = wake;
      });
    }
    const taken = { deliveries: this.waiting, lost: this.lost };
    this.empty();
    return this.isClosed ? undefined : taken;
  }

  close(): void {
    this.isClosed = true;
    this.empty();
    this.wakeTaker?.();
  }

  private get isFull(): boolean {
    return this.bytes >= MAX_WAITING_BYTES || this.waiting.length >= MAX_WAITING;
  }

  private add(delivery: Delivery): void {
    if (this.isClosed) return;
    this.waiting.push({ ...delivery, receivedMs: performance.now() });
    if ("bytes" in delivery) this.bytes += delivery.bytes.length;
    this.wakeTaker?.();
  }

  private empty(): void {
    this.waiting = [];
    this.bytes = 0;
    this.lost = 0;
    for (const resume of this.pausedStreams.splice(0)) resume();
  }
}
