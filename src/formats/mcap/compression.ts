import type { DecompressHandlers } from "@mcap/core";
import { Decompress } from "fzstd";
import lz4 from "lz4js";

/** Of a record as it is stored, and of a chunk or a message once it is unpacked. */
export const MAX_RECORD_BYTES = 128 << 20;

const ZSTD_MAGIC = Buffer.from("28b52ffd", "hex");
const LZ4_MAGIC = 0x184d2204;

function checkSize(size: number | bigint): number {
  if (size <= MAX_RECORD_BYTES) return Number(size);
  throw new Error(`it unpacks to more than ${MAX_RECORD_BYTES} bytes`);
}

function unzstd(packed: Uint8Array): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = 0;
  new Decompress((part) => {
    size = checkSize(size + part.length);
    parts.push(part);
  }).push(packed, true);
  return Buffer.concat(parts);
}

/** The library's own reader of frames trusts their lengths, and a damaged one keeps it for minutes. */
function unlz4(packed: Uint8Array, size: bigint): Uint8Array {
  const frame = Buffer.from(packed.buffer, packed.byteOffset, packed.length);
  if (frame.readUInt32LE(0) !== LZ4_MAGIC) throw new Error("expected a frame of LZ4");
  const unpacked = new Uint8Array(checkSize(size));
  const [checksumBytes, sizeBytes] = [frame[4] & 0x10 ? 4 : 0, frame[4] & 0x08 ? 8 : 0];
  let filled = 0;
  for (let at = 7 + sizeBytes; frame.readUInt32LE(at) !== 0; ) {
    const length = frame.readUInt32LE(at) & 0x7fffffff;
    const block = frame.subarray(at + 4, at + 4 + length);
    if (frame[at + 3] & 0x80) {
      unpacked.set(block, filled);
      filled += block.length;
    } else filled = lz4.decompressBlock(block, unpacked, 0, block.length, filled);
    at += 4 + length + checksumBytes;
  }
  if (filled !== unpacked.length) throw new Error("the chunk is not of the size that it states");
  return unpacked;
}

export const decompressHandlers: DecompressHandlers = { zstd: unzstd, lz4: unlz4 };

/** rosbag2 can compress each message by itself. CDR never starts as Zstandard does. */
export const unpackedMessage = (data: Uint8Array): Uint8Array =>
  ZSTD_MAGIC.equals(data.subarray(0, 4)) ? unzstd(data) : data;
