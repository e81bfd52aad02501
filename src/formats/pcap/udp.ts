import { InputError } from "../../util/errors.js";
import type { Packet } from "./packets.js";

export const MAX_PENDING_DATAGRAMS = 64;
const MAX_FRAGMENTS = 128;
const UDP = 17;
const VLAN_TAGS = [0x8100, 0x88a8, 0x9100];

/** Where the IP header starts in a frame of each link type, and where its EtherType is, if any. */
const LINKS = new Map<number, { ip: number; etherType?: number }>([
  [0, { ip: 4 }], // BSD loopback
  [1, { ip: 14, etherType: 12 }], // Ethernet
  [12, { ip: 0 }], // raw IP, by its four numbers
  [101, { ip: 0 }],
  [228, { ip: 0 }],
  [229, { ip: 0 }],
  [108, { ip: 4 }], // OpenBSD loopback
  [113, { ip: 16, etherType: 14 }], // tcpdump -i any
  [276, { ip: 20, etherType: 0 }], // the same, newer
]);

export interface Datagram {
  port: number;
  payload: Buffer;
}

interface Fragments {
  parts: Map<number, Buffer>;
  length?: number;
}

/** Takes UDP datagrams out of captured frames, and joins those that IPv4 has cut up. */
export class Datagrams {
  private readonly pending = new Map<string, Fragments>();

  /** @param onLost Told of a datagram whose other fragments never came. */
  constructor(private readonly onLost: () => void) {}

  /** Undefined for anything else. Throws an InputError for a frame that cannot be read. */
  from(packet: Packet): Datagram | undefined {
    const ip = ipPacket(packet);
    if (ip === undefined || ip.length < 20) return undefined;
    let udp: Buffer | undefined;
    if (ip[0] >> 4 === 6 && ip[6] === UDP) udp = ip.subarray(40);
    else if (ip[0] >> 4 === 4 && ip[9] === UDP) udp = this.joined(ip);
    if (udp === undefined) return undefined;
    // Short frames are padded, so the length to trust is UDP's own.
    const length = udp.length >= 8 ? udp.readUInt16BE(4) : Infinity;
    if (length > udp.length) throw new InputError("the capture kept only a part of the datagram");
    return { port: udp.readUInt16BE(2), payload: udp.subarray(8, length) };
  }

  end(): void {
    for (const _ of this.pending) this.onLost();
    this.pending.clear();
  }

  private joined(ip: Buffer): Buffer | undefined {
    const body = ip.subarray(4 * (ip[0] & 15), ip.readUInt16BE(2) || undefined);
    const offset = 8 * (ip.readUInt16BE(6) & 0x1fff);
    const hasMore = (ip[6] & 0x20) !== 0;
    if (offset === 0 && !hasMore) return body;

    const key = ip.toString("hex", 4, 6) + ip.toString("hex", 12, 20);
    const fragments: Fragments = this.pending.get(key) ?? { parts: new Map() };
    this.pending.set(key, fragments);
    if (this.pending.size > MAX_PENDING_DATAGRAMS) {
      this.pending.delete(this.pending.keys().next().value ?? "");
      this.onLost();
    }
    if (fragments.parts.size < MAX_FRAGMENTS)
      fragments.parts.set(offset, Buffer.from(body.subarray(0, 9216)));
    if (!hasMore) fragments.length = offset + body.length;
    const parts: Buffer[] = [];
    for (let at = 0; at !== fragments.length; ) {
      const part = fragments.parts.get(at);
      if (!part?.length) return undefined;
      parts.push(part);
      at += part.length;
    }
    this.pending.delete(key);
    return Buffer.concat(parts);
  }
}

function ipPacket({ linkType, bytes }: Packet): Buffer | undefined {
  const link = LINKS.get(linkType);
  if (link === undefined) throw new InputError(`link type ${linkType} is not one that is read`);
  let { ip, etherType } = link;
  if (etherType === undefined) return bytes.subarray(ip);
  while (ip <= bytes.length && VLAN_TAGS.includes(bytes.readUInt16BE(etherType))) {
    etherType = ip + 2;
    ip += 4;
  }
  const isIp = ip <= bytes.length && [0x0800, 0x86dd].includes(bytes.readUInt16BE(etherType));
  return isIp ? bytes.subarray(ip) : undefined;
}
