// The framing that recordings and state files share: a signature, a version, and checked chunks.
// docs/reference/recording.md is its reference.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { crc32 } from "node:zlib";
import { InputError } from "../../util/errors.js";

export const enum ChunkType {
  Header = 1,
  Dictionary,
  Resumption,
  Cycle,
  End,
  OwnShip,
  Pace,
}

export interface FileKind {
  noun: string;
  /** Twelve characters. */
  signature: string;
  version: number;
}

const SIGNATURE_BYTES = 12;
const OPENING_BYTES = 16;
/** A checksum of all that follows it, then the type and the payload's length. */
const FRAME_BYTES = 12;

export function opening({ signature, version }: FileKind): Buffer {
  const bytes = Buffer.alloc(OPENING_BYTES);
  bytes.write(signature, "latin1");
  bytes.writeUInt32LE(version, SIGNATURE_BYTES);
  return bytes;
}

/** The frame, and then the payload itself, which is not copied. */
export function chunk(type: ChunkType, ...payload: Uint8Array[]): Uint8Array[] {
  const frame = Buffer.alloc(FRAME_BYTES);
  frame.writeUInt32LE(type, 4);
  frame.writeUInt32LE(byteCount(payload), 8);
  // zlib takes an empty buffer as a request to start the checksum again.
  const parts = payload.filter((part) => part.length > 0);
  const checksum = parts.reduce((sum, part) => crc32(part, sum), crc32(frame.subarray(4)));
  frame.writeUInt32LE(checksum, 0);
  return [frame, ...payload];
}

export const jsonChunk = (type: ChunkType, value: unknown): Uint8Array[] =>
  chunk(type, Buffer.from(JSON.stringify(value)));

export const byteCount = (parts: Uint8Array[]): number =>
  parts.reduce((sum, part) => sum + part.length, 0);

export const bytesOf = (doubles: Float64Array): Uint8Array =>
  new Uint8Array(doubles.buffer, doubles.byteOffset, doubles.byteLength);

export class Chunk {
  constructor(
    readonly type: ChunkType,
    private readonly payload: ArrayBuffer,
  ) {}

  doubles(): Float64Array {
    return new Float64Array(this.payload, 0, this.payload.byteLength >>> 3);
  }

  json<Value>(): Value {
    return JSON.parse(Buffer.from(this.payload).toString());
  }
}

/** What stands where a signature would, which is less in a shorter file. */
export function signatureOf(path: string): string {
  const fd = openSync(path, "r");
  try {
    const bytes = Buffer.alloc(SIGNATURE_BYTES);
    return bytes.toString("latin1", 0, readSync(fd, bytes, 0, bytes.length, 0));
  } finally {
    closeSync(fd);
  }
}

/** Reads a file's chunks in order, as far as they are whole. */
export class ChunkReader {
  readonly size: number;
  readonly version: number;
  /** Where the last whole chunk ended. */
  position = OPENING_BYTES;
  private readonly fd: number;

  constructor(path: string, kind: FileKind) {
    // A file that was torn within its signature has no chunks, and is reported as torn.
    if (!kind.signature.startsWith(signatureOf(path).replace(/\0+$/, ""))) {
      throw new InputError(`${path}: not a decitrack ${kind.noun}`);
    }
    this.fd = openSync(path, "r");
    this.size = fstatSync(this.fd).size;
    const version = this.read(SIGNATURE_BYTES, 4).readUInt32LE();
    this.version = version;
    if (version <= kind.version) return;
    this.close();
    throw new InputError(
      `${path}: a ${kind.noun} of version ${version}; this release reads up to ${kind.version}`,
    );
  }

  /** Undefined at the end of the file, and at a chunk that is cut short or damaged. */
  next(): Chunk | undefined {
    const frame = this.read(this.position, FRAME_BYTES);
    const length = frame.readUInt32LE(8);
    if (this.position + FRAME_BYTES + length > this.size) return undefined;
    const payload = this.read(this.position + FRAME_BYTES, length);
    const expected = chunk(frame.readUInt32LE(4), payload)[0];
    if (!frame.equals(expected)) return undefined;
    this.position += FRAME_BYTES + length;
    return new Chunk(frame.readUInt32LE(4), payload.buffer);
  }

  close(): void {
    closeSync(this.fd);
  }

  private read(position: number, length: number): Buffer<ArrayBuffer> {
    const bytes = Buffer.from(new ArrayBuffer(length));
    readSync(this.fd, bytes, 0, length, position);
    return bytes;
  }
}
