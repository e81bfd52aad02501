// The pcap and pcapng capture files, as the IETF's drafts describe them.
import { InputError } from "../../util/errors.js";

export const MAX_PACKET_BYTES = 262144;
const MAX_INTERFACES = 256;
const SECTION = 0x0a0d0d0a;
const enum Block {
  Interface = 1,
  SimplePacket = 3,
  EnhancedPacket = 6,
}

export interface Packet {
  /** Epoch seconds. */
  time?: number;
  linkType: number;
  bytes: Buffer;
}

export interface PacketHandler {
  packet(packet: Packet): void;
  damage(message: string): void;
}

/** How many bytes were taken, 0 to wait for more, or -1 if no record starts here. */
type Taken = number;

/** Cuts a capture into packets, and after damage searches for the next one. */
export class Packets {
  private rest: Buffer = Buffer.alloc(0);
  private kind: "pcap" | "pcapng" | undefined;
  private isLittleEndian = true;
  private interfaces: { linkType: number; ticksPerSecond: number }[] = [];
  private lastSecond: number | undefined;
  private isLost = false;

  constructor(private readonly handler: PacketHandler) {}

  push(chunk: Buffer, isLast = false): void {
    const bytes = Buffer.concat([this.rest, chunk]);
    let at = 0;
    while (at < bytes.length) {
      const taken = this.read(bytes.subarray(at));
      if (taken === 0 && !isLast) break;
      if (taken <= 0 && !this.isLost)
        this.handler.damage("the capture is damaged or cut short here");
      this.isLost = taken <= 0;
      at += Math.max(taken, 1);
    }
    this.rest = bytes.subarray(at);
  }

  private read(bytes: Buffer): Taken {
    if (bytes.length < 12) return 0;
    const magic = bytes.toString("hex", 0, 4);
    // Captures joined end to end have a header at each seam.
    if (/^(a1b2(c3d4|3c4d)|(d4c3|4d3c)b2a1)$/.test(magic)) return this.pcapHeader(bytes, magic);
    if (bytes.readUInt32BE(0) === SECTION) {
      this.kind = "pcapng";
      this.isLittleEndian = bytes[8] === 0x4d;
    }
    if (this.kind === undefined) throw new InputError("expected the header of pcap or pcapng");
    return this.kind === "pcap" ? this.pcapRecord(bytes) : this.pcapngBlock(bytes);
  }

  private u16(bytes: Buffer, at: number): number {
    return this.isLittleEndian ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
  }

  private u32(bytes: Buffer, at: number): number {
    return this.isLittleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  }

  private pcapHeader(bytes: Buffer, magic: string): Taken {
    if (bytes.length < 24) return 0;
    this.kind = "pcap";
    this.isLittleEndian = magic.endsWith("a1");
    const ticksPerSecond = /3c/.test(magic) ? 1e9 : 1e6;
    this.interfaces = [{ linkType: this.u32(bytes, 20) & 0xffff, ticksPerSecond }];
    return 24;
  }

  private pcapRecord(bytes: Buffer): Taken {
    if (bytes.length < 16) return 0;
    const [second, ticks, kept, sent] = [0, 4, 8, 12].map((at) => this.u32(bytes, at));
    const [{ linkType, ticksPerSecond }] = this.interfaces;
    if (kept === 0 || kept > sent || sent > MAX_PACKET_BYTES || ticks > ticksPerSecond) return -1;
    if (this.isLost && Math.abs(second - (this.lastSecond ?? second)) > 3600) return -1;
    if (bytes.length < 16 + kept) return 0;
    this.lastSecond = second;
    const time = second + ticks / ticksPerSecond;
    this.handler.packet({ time, linkType, bytes: bytes.subarray(16, 16 + kept) });
    return 16 + kept;
  }

  private pcapngBlock(bytes: Buffer): Taken {
    const [type, length] = [this.u32(bytes, 0), this.u32(bytes, 4)];
    if (length < 12 || length % 4 !== 0 || length > 4 * MAX_PACKET_BYTES) return -1;
    if (this.isLost && type !== Block.EnhancedPacket && type !== SECTION) return -1;
    if (bytes.length < length) return 0;
    if (this.u32(bytes, length - 4) !== length) return -1;
    const body = bytes.subarray(8, length - 4);
    if (type === SECTION) this.interfaces = [];
    else if (type === Block.Interface) {
      if (body.length < 8 || this.interfaces.length >= MAX_INTERFACES) return -1;
      this.interfaces.push({ linkType: this.u16(body, 0), ticksPerSecond: this.resolution(body) });
    } else if (type === Block.SimplePacket) {
      if (this.interfaces.length === 0) return -1;
      this.handler.packet({ linkType: this.interfaces[0].linkType, bytes: body.subarray(4) });
    } else if (type === Block.EnhancedPacket) {
      const source = body.length >= 20 ? this.interfaces[this.u32(body, 0)] : undefined;
      if (source === undefined) return -1;
      const time = (this.u32(body, 4) * 2 ** 32 + this.u32(body, 8)) / source.ticksPerSecond;
      const frame = body.subarray(20, 20 + this.u32(body, 12));
      this.handler.packet({ time, linkType: source.linkType, bytes: frame });
    }
    return length;
  }

  /** From an interface's option 9: a power of ten, or of two if its top bit is set. */
  private resolution(body: Buffer): number {
    for (let at = 8; at + 5 <= body.length; at += 4 + 4 * Math.ceil(this.u16(body, at + 2) / 4)) {
      const power = body[at + 4];
      if (this.u16(body, at) === 9) return power < 0x80 ? 10 ** power : 2 ** (power - 0x80);
    }
    return 1e6;
  }
}
