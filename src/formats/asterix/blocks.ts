import { LAYOUTS } from "./layouts.js";
import { HEADER_BYTES, type Items, MAX_BLOCK_BYTES, parseBlock } from "./records.js";

/** Some senders end each datagram with a few bytes of their own. */
const MAX_TRAILER_BYTES = 16;
/**
 * Bytes that may be looked through in vain for each that comes, and the most that can be saved up.
 * Junk that looks like the start of a block at every step would otherwise take cubic time.
 */
const EFFORT_PER_BYTE = 8;
const MAX_EFFORT = 1 << 20;

export interface BlockHandler {
  /** Offsets count from the start of the stream. */
  block(category: number, records: Items[], offset: number): void;
  skipped(category: number): void;
  damage(offset: number): void;
  trailer(bytes: number): void;
}

const lengthAt = (bytes: Buffer, at: number): number =>
  at + HEADER_BYTES <= bytes.length ? bytes.readUInt16BE(at + 1) : Number.NaN;

const isPossible = (length: number): boolean => length > HEADER_BYTES && length <= MAX_BLOCK_BYTES;

/** The SAC and SIC of what may be a block of a known category, judged by its first bytes. */
function sourceAt(bytes: Buffer, at: number): number | undefined {
  if (!LAYOUTS.has(bytes[at]) || !isPossible(lengthAt(bytes, at))) return undefined;
  let end = at + HEADER_BYTES;
  if (!(bytes[end] & 0x80)) return undefined;
  while (bytes[end] & 1 && end < at + 10) end++;
  return end + 3 <= bytes.length ? bytes.readUInt16BE(end + 1) : undefined;
}

function recordsAt(bytes: Buffer, at: number): Items[] | undefined {
  const end = at + lengthAt(bytes, at);
  const isWhole = sourceAt(bytes, at) !== undefined && end <= bytes.length;
  return isWhole ? parseBlock(bytes.subarray(at, end)) : undefined;
}

/** Whether bytes start with a sound block, or, having started within one, hold two from one source. */
export function holdsBlocks(bytes: Buffer): boolean {
  const sources = new Set<number | undefined>();
  let nextBlock = 0;
  let effort = EFFORT_PER_BYTE * bytes.length;
  for (let at = 0; at < bytes.length && effort > 0; at++) {
    const source = sourceAt(bytes, at);
    if (source !== undefined && at + lengthAt(bytes, at) <= bytes.length) {
      effort -= lengthAt(bytes, at);
    }
    if (recordsAt(bytes, at) !== undefined) {
      if (at === nextBlock || sources.has(source)) return true;
      sources.add(source);
    } else if (at === nextBlock && !LAYOUTS.has(bytes[at]) && lengthAt(bytes, at) < 1500) {
      nextBlock += lengthAt(bytes, at);
    }
  }
  return false;
}

/**
 * Finds the data blocks in a stream or a datagram. ASTERIX has no mark to find a block by, so
 * after damage it looks for bytes that parse as a whole block from a source it has heard before.
 */
export class Blocks {
  private rest: Buffer = Buffer.alloc(0);
  private offset = 0;
  private isLost = false;
  private effort = MAX_EFFORT;
  private readonly sources = new Set<number | undefined>();

  constructor(private readonly handler: BlockHandler) {}

  get hasFoundAny(): boolean {
    return this.sources.size > 0;
  }

  /** @param isLast Nothing continues these bytes: they end a stream or are a datagram. */
  push(chunk: Buffer, isLast: boolean): void {
    const bytes = Buffer.concat([this.rest, chunk]);
    this.effort = Math.min(this.effort + EFFORT_PER_BYTE * chunk.length, MAX_EFFORT);
    let at = 0;
    while (at < bytes.length) {
      const next = this.isLost ? this.search(bytes, at, isLast) : this.read(bytes, at, isLast);
      if (next === undefined) break;
      at = next;
    }
    this.rest = bytes.subarray(at);
    this.offset += at;
    if (isLast) this.isLost = false;
  }

  /** Each returns where to go on from, or undefined to wait for more bytes. */
  private read(bytes: Buffer, at: number, isLast: boolean): number | undefined {
    const length = lengthAt(bytes, at);
    const isKnown = LAYOUTS.has(bytes[at]);
    const isWhole = at + length <= bytes.length;
    if (isLast && !isWhole && !isKnown && at > 0 && bytes.length - at <= MAX_TRAILER_BYTES) {
      this.handler.trailer(bytes.length - at);
      return bytes.length;
    }
    if (length === HEADER_BYTES) return at + length;
    const records = recordsAt(bytes, at);
    if (records !== undefined) {
      this.sources.add(sourceAt(bytes, at));
      this.handler.block(bytes[at], records, this.offset + at);
      return at + length;
    }
    if (Number.isNaN(length) && !isLast) return undefined;
    // A damaged length would swallow the sound blocks behind it.
    if (isPossible(length) && !this.hidesBlock(bytes, at, length)) {
      if (!isWhole && !isLast) return undefined;
      if (isWhole && !isKnown) {
        this.handler.skipped(bytes[at]);
        return at + length;
      }
    }
    this.handler.damage(this.offset + at);
    this.isLost = true;
    return at + 1;
  }

  private search(bytes: Buffer, at: number, isLast: boolean): number | undefined {
    if (!LAYOUTS.has(bytes[at])) return at + 1;
    if (!isLast && bytes.length - at < 16) return undefined;
    if (!this.isWorthParsing(bytes, at)) return at + 1;
    const length = lengthAt(bytes, at);
    if (!isLast && at + length > bytes.length && !this.hidesBlock(bytes, at, length))
      return undefined;
    this.isLost = recordsAt(bytes, at) === undefined;
    return this.isLost ? at + 1 : at;
  }

  private isWorthParsing(bytes: Buffer, at: number): boolean {
    const source = sourceAt(bytes, at);
    const isFamiliar = source !== undefined && (!this.hasFoundAny || this.sources.has(source));
    return isFamiliar && this.spend(lengthAt(bytes, at));
  }

  private spend(bytes: number): boolean {
    if (this.effort <= 0) return false;
    this.effort -= bytes;
    return true;
  }

  private hidesBlock(bytes: Buffer, start: number, length: number): boolean {
    if (!this.spend(Math.min(length, bytes.length - start))) return false;
    // Before any source is known, chance finds a block too easily in another category's bytes.
    if (!this.hasFoundAny) return holdsBlocks(bytes.subarray(start + 1, start + length));
    for (let at = start + 1; at < Math.min(start + length, bytes.length); at++) {
      if (this.isWorthParsing(bytes, at) && recordsAt(bytes, at) !== undefined) return true;
    }
    return false;
  }
}
