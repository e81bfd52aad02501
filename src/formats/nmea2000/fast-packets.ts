import type { Frame } from "./frames.js";

const FRAME_BYTES = 8;
/** The first frame has a counter and a length before its data, and the rest only a counter. */
const [FIRST_BYTES, LATER_BYTES] = [6, 7];
/** A sender numbers its messages with three bits. */
const SEQUENCES = 8;
/** Seconds within which a message's frames all come. */
const MAX_SPAN = 1;

interface Packet {
  sequence: number;
  /** By their own numbers, with holes for those that have not come. */
  frames: (Buffer | undefined)[];
  /** Its sender's last message had this number too, so only their order tells the frames apart. */
  isOrdered: boolean;
  isComplete: boolean;
  t: number | undefined;
  line: number;
}

/** Puts together messages that span several frames, which a gateway may deliver in any order. */
export class FastPackets {
  /** By group and sender: its latest message, and the one before while their frames may mingle. */
  private readonly senders = new Map<number, Packet[]>();

  constructor(private readonly onLost: (line: number) => void) {}

  /** The whole message, once this frame completes it. `t` is in seconds, if the input has times. */
  add({ pgn, source, data }: Frame, t: number | undefined, line: number): Buffer | undefined {
    if (data.length > FRAME_BYTES) return data;
    const key = pgn * 256 + source;
    const packets = this.senders.get(key) ?? [];
    this.senders.set(key, packets);
    const [sequence, index] = [data[0] >> 5, data[0] & 31];
    let packet = packets.find((each) => each.sequence === sequence);
    if (packet === undefined || !hasRoom(packet, index, t)) {
      const isNext = packets.length > 0 && (packets[0].sequence + 1) % SEQUENCES === sequence;
      this.abandon(packets.splice(isNext ? 1 : 0));
      const isOrdered = packet !== undefined;
      packet = { sequence, frames: [], isOrdered, isComplete: false, t, line };
      packets.unshift(packet);
    }
    packet.frames[index] = Buffer.from(data);
    const message = joined(packet.frames);
    if (message === undefined) return undefined;
    packet.isComplete = true;
    this.abandon(packets.splice(packets.indexOf(packet) + 1));
    return message;
  }

  end(): void {
    for (const packets of this.senders.values()) this.abandon(packets.splice(0));
  }

  private abandon(packets: Packet[]): void {
    for (const { isComplete, line } of packets) if (!isComplete) this.onLost(line);
  }
}

function hasRoom(packet: Packet, index: number, t: number | undefined): boolean {
  const isLate = t !== undefined && packet.t !== undefined && Math.abs(t - packet.t) > MAX_SPAN;
  if (packet.isComplete || isLate) return false;
  return packet.isOrdered ? index >= packet.frames.length : packet.frames[index] === undefined;
}

function joined(frames: (Buffer | undefined)[]): Buffer | undefined {
  const length = frames[0]?.[1];
  if (length === undefined) return undefined;
  if (frames.length !== 1 + Math.ceil((length - FIRST_BYTES) / LATER_BYTES)) return undefined;
  const parts: Buffer[] = [];
  for (const [index, frame] of frames.entries()) {
    // A short frame would shift every field after it.
    if (!frame || (frame.length < FRAME_BYTES && index < frames.length - 1)) return undefined;
    parts.push(frame.subarray(index === 0 ? 2 : 1));
  }
  const whole = Buffer.concat(parts);
  return whole.length < length ? undefined : whole.subarray(0, length);
}
