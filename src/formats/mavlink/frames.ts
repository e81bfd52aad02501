// MAVLink's framing, in its versions 1 and 2. In a .tlog, each frame follows 8 bytes of time.

const VERSION_1 = 0xfe;
const VERSION_2 = 0xfd;
const STAMP_BYTES = 8;
const SIGNATURE_BYTES = 13;
/** The longest header. */
const HEADER_BYTES = 10;

export const enum MessageId {
  Heartbeat = 0,
  Attitude = 30,
  GlobalPosition = 33,
  AdsbVehicle = 246,
}

/** A checksum ends with a byte that stands for the message's layout, so only these can be checked. */
const KNOWN = new Map([
  [MessageId.Heartbeat, { length: 9, extra: 50 }],
  [MessageId.Attitude, { length: 28, extra: 39 }],
  [MessageId.GlobalPosition, { length: 28, extra: 104 }],
  [MessageId.AdsbVehicle, { length: 38, extra: 184 }],
]);

export interface Frame {
  id: number;
  system: number;
  component: number;
  /** With the zeros at its end, which version 2 does not send. Absent for an unknown message. */
  payload?: Buffer;
  /** Epoch seconds, in a .tlog. */
  stamp?: number;
}

export interface FrameHandler {
  frame(frame: Frame, offset: number): void;
  damage(offset: number): void;
}

/** CRC-16/MCRF4XX. */
function checksum(bytes: Buffer, extra: number): number {
  let crc = 0xffff;
  for (const byte of [...bytes, extra]) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0x8408 : crc >> 1;
  }
  return crc;
}

/** Microseconds from 2005 to 2112 start with these bytes. */
function stampAt(bytes: Buffer, at: number): number | undefined {
  const isStamp = at >= 0 && bytes[at] === 0 && bytes[at + 1] >= 4 && bytes[at + 1] < 16;
  return isStamp ? Number(bytes.readBigUInt64BE(at)) / 1e6 : undefined;
}

function frameAt(bytes: Buffer, at: number): { frame: Frame; end: number } | "partial" | undefined {
  if (at >= bytes.length) return "partial";
  const isNew = bytes[at] === VERSION_2;
  if (!isNew && bytes[at] !== VERSION_1) return undefined;
  if (at + HEADER_BYTES > bytes.length) return "partial";
  const [source, start] = isNew ? [at + 5, at + 10] : [at + 3, at + 6];
  const id = bytes.readUIntLE(source + 2, isNew ? 3 : 1);
  const sum = start + bytes[at + 1];
  const end = sum + 2 + (isNew && bytes[at + 2] & 1 ? SIGNATURE_BYTES : 0);
  const frame = { id, system: bytes[source], component: bytes[source + 1] };
  const known = KNOWN.get(id);
  if (known === undefined) return { frame, end };
  if (end > bytes.length) return "partial";
  if (checksum(bytes.subarray(at + 1, sum), known.extra) !== bytes.readUInt16LE(sum))
    return undefined;
  return {
    frame: { ...frame, payload: Buffer.concat([bytes.subarray(start, sum)], known.length) },
    end,
  };
}

export const holdsMavlink = (bytes: Buffer): boolean =>
  bytes.some((_, at) => {
    const found = frameAt(bytes, at);
    return typeof found === "object" && found.frame.payload !== undefined;
  });

/** Finds frames in a stream that may start anywhere, and may have lost bytes. */
export class Frames {
  private rest = Buffer.alloc(0);
  /** Where `rest` starts in the stream, and how much of it has been searched. */
  private offset = 0;
  private at = 0;
  /** Whether a frame ended just here, so that one which cannot be checked may be believed. */
  private isInStep = false;

  constructor(private readonly handler: FrameHandler) {}

  push(chunk: Buffer, isLast = false): void {
    const bytes = Buffer.concat([this.rest, chunk]);
    let { at } = this;
    while (at < bytes.length) {
      const start = this.isInStep && bytes[at] === 0 ? at + STAMP_BYTES : at;
      const found = frameAt(bytes, start);
      const isCut = found === "partial" || (this.isInStep && found && found.end > bytes.length);
      if (isCut && !isLast) break;
      if (!isCut && found && (this.isInStep || found.frame.payload)) {
        const stamp =
          this.isInStep && start === at ? undefined : stampAt(bytes, start - STAMP_BYTES);
        this.handler.frame({ ...found.frame, stamp }, this.offset + start);
        at = found.end;
        this.isInStep = true;
      } else {
        if (this.isInStep) this.handler.damage(this.offset + at);
        this.isInStep = false;
        at++;
      }
    }
    const used = Math.max(at - STAMP_BYTES, 0);
    [this.rest, this.offset, this.at] = [bytes.subarray(used), this.offset + used, at - used];
  }

  end(): void {
    this.push(Buffer.alloc(0), true);
  }
}
