import { close, createReadStream, fstatSync, open, read, statSync } from "node:fs";
import { Socket } from "node:net";
import { addAbortSignal, type Readable } from "node:stream";
import { promisify } from "node:util";
import { InputError } from "../util/errors.js";
import { isUrl, parseEndpoint } from "./endpoint.js";
import { type Folder, folderAt, namedLines } from "./folder.js";
import { systemReason } from "./system-errors.js";

const CHUNK_BYTES = 32768;
const ZSTD_STEP = 2048;

/** Chunks of bytes, each valid only until the next is asked for. */
export type Bytes = AsyncIterable<Buffer>;

export interface InputFile {
  /** For messages. */
  name: string;
  /** Known for a regular file, which can be read again. A pipe has none. */
  size?: number;
  /** The contents, unpacked if they are gzip or Zstandard. `onRead` is told of the bytes as they are stored. */
  bytes(options?: { signal?: AbortSignal; onRead?(count: number): void }): Bytes;
}

/** Compressed data that stops or goes wrong part of the way through. What came before it is good. */
export class DamagedArchive extends InputError {}

/** A file or a folder by its path, or standard input for "-". */
export function inputFile(path: string): InputFile {
  if (isUrl(path)) {
    throw new InputError(`${parseEndpoint(path).name}: expected a file; "run --in" reads a URL`);
  }
  const name = path === "-" ? "standard input" : path;
  try {
    const stats = path === "-" ? fstatSync(0) : statSync(path);
    if (stats.isDirectory()) return folderFile(name, folderAt(path));
    return {
      name,
      size: stats.isFile() ? stats.size : undefined,
      bytes: ({ signal, onRead } = {}) => {
        const stored = stats.isFile() ? readRegular(path, onRead) : readPipe(path, signal);
        return unpacked(stored, name);
      },
    };
  } catch (error) {
    throw unreadable(name, error);
  }
}

function folderFile(name: string, { paths, size, holdsLabels }: Folder): InputFile {
  return {
    name,
    size,
    async *bytes({ onRead } = {}) {
      try {
        if (holdsLabels) yield* namedLines(paths, onRead);
        else for (const path of paths) yield* unpacked(readRegular(path, onRead), path);
      } catch (error) {
        throw unreadable(name, error);
      }
    },
  };
}

const unreadable = (name: string, error: unknown): InputError =>
  error instanceof InputError ? error : new InputError(`${name}: ${systemReason(error)}`);

async function openForReading(path: string): Promise<number> {
  try {
    return await promisify(open)(path, "r");
  } catch (error) {
    throw unreadable(path, error);
  }
}

async function* readRegular(path: string, onRead?: (count: number) => void): Bytes {
  const fd = path === "-" ? 0 : await openForReading(path);
  const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  const readAt = promisify(read);
  try {
    for (let position = 0; ; ) {
      const { bytesRead } = await readAt(fd, buffer, 0, buffer.length, position);
      if (bytesRead === 0) return;
      position += bytesRead;
      onRead?.(bytesRead);
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    if (path !== "-") await promisify(close)(fd);
  }
}

async function* readPipe(path: string, signal?: AbortSignal): Bytes {
  let stream: Readable = process.stdin;
  if (path !== "-") {
    const fd = await openForReading(path);
    // A socket polls, and so can be stopped while the pipe is silent; a file stream cannot.
    const isPipe = fstatSync(fd).isFIFO();
    stream = isPipe ? new Socket({ fd, writable: false }) : createReadStream(path, { fd });
  }
  try {
    yield* signal ? addAbortSignal(signal, stream) : stream;
  } catch (error) {
    if (!signal?.aborted) throw error;
  }
}

async function* unpacked(stored: Bytes, name: string): Bytes {
  const chunks = stored[Symbol.asyncIterator]();
  try {
    const first = await chunks.next();
    if (first.done) return;
    const all = (async function* (): Bytes {
      yield first.value;
      yield* { [Symbol.asyncIterator]: () => chunks };
    })();
    const magic = first.value.toString("hex", 0, 4);
    if (magic.startsWith("1f8b")) yield* gunzip(all, name);
    else yield* magic === "28b52ffd" ? unzstd(all, name) : all;
  } finally {
    await chunks.return?.();
  }
}

async function* unzstd(packed: Bytes, name: string): Bytes {
  const { Decompress } = await import("fzstd");
  const parts: Buffer[] = [];
  const stream = new Decompress((part) => parts.push(Buffer.from(part)));
  const push = (bytes: Uint8Array, isLast: boolean): Buffer[] => {
    try {
      stream.push(bytes, isLast);
    } catch (error) {
      throw new DamagedArchive(
        `${name}: the Zstandard data is damaged: ${(error as Error).message}`,
      );
    }
    return parts.splice(0).filter(({ length }) => length > 0);
  };
  for await (const chunk of packed) {
    // It keeps what it is given, and four bytes can unpack to 128 kB, so it gets small copies.
    for (let at = 0; at < chunk.length; at += ZSTD_STEP)
      yield* push(Buffer.from(chunk.subarray(at, at + ZSTD_STEP)), false);
  }
  yield* push(new Uint8Array(), true);
}

async function* gunzip(packed: Bytes, name: string): Bytes {
  const { createGunzip, constants } = await import("node:zlib");
  const stream = createGunzip({ chunkSize: CHUNK_BYTES, flush: constants.Z_SYNC_FLUSH });
  const feed = async (): Promise<void> => {
    for await (const chunk of packed) {
      if (stream.destroyed) return;
      await new Promise((resolve) => stream.write(chunk, resolve));
    }
    stream.end();
  };
  feed().catch((error) => stream.destroy(error));
  try {
    yield* stream;
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith("Z_")) throw error;
    throw new DamagedArchive(`${name}: the gzip data is damaged: ${(error as Error).message}`);
  }
}
