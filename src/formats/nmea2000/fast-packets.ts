import type { Frame } from "./frames.js";

const FRAME_BYTES = 8;
/** The first frame has a counter and a length before its data, and the rest only a counter. */
const [FIRST_BYTES, LATER_BYTES] = [6, 7];
const MAX_WAITING = 256;

interface Packet {
  sequence: number;
  length: number;
  parts: Buffer[];
  line: number;
}

/** Puts together messages that span several frames, whose senders may take turns on the bus. */
export class FastPackets {
  /** By group and sender. A packet with no parts is lost, and its later frames are passed over. */
  private readonly waiting = new Map<number, Packet>();

  constructor(private readonly onLost: (line: number) => void) {}

  /** The whole message, once this frame completes it. */
  add({ pgn, source, data }: Frame, line: number): Buffer | undefined {
    if (data.length > FRAME_BYTES) return data;
    const key = pgn * 256 + source;
    const [sequence, index] = [data[0] >> 5, data[0] & 31];
    const packet = this.waiting.get(key);
    if (index === 0) {
      this.begin(key, { sequence, length: data[1], parts: [data.subarray(2)], line });
      return undefined;
    }
    if (packet?.sequence !== sequence) {
      this.begin(key, { sequence, length: 0, parts: [], line });
      return undefined;
    }
    const { parts, length } = packet;
    if (index !== parts.length) {
      parts.length = 0;
      return undefined;
    }
    parts.push(data.subarray(1));
    const expected = FIRST_BYTES + LATER_BYTES * index;
    if (expected < length) return undefined;
    const whole = Buffer.concat(parts);
    // A short frame would shift every field after it.
    const isSound = whole.length - parts[index].length === expected - LATER_BYTES;
    if (!isSound || whole.length < length) {
      this.abandon(key);
      return undefined;
    }
    this.waiting.delete(key);
    return whole.subarray(0, length);
  }

  end(): void {
    for (const key of this.waiting.keys()) this.abandon(key);
  }

  private begin(key: number, packet: Packet): void {
    this.abandon(key);
    const [oldest] = this.waiting.keys();
    if (this.waiting.size >= MAX_WAITING) this.abandon(oldest);
    this.waiting.set(key, packet);
  }

  private abandon(key: number): void {
    const packet = this.waiting.get(key);
    this.waiting.delete(key);
    if (packet !== undefined) this.onLost(packet.line);
  }
}
