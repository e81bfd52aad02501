import { close, fstatSync, ftruncate, open, write } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { InputError } from "../model/errors.js";
import { joined } from "./messages.js";
import { systemReason } from "./system-errors.js";
import type { Outlet } from "./transport.js";

const writeAt = promisify(write);

export async function fileOutlet(path: string): Promise<Outlet> {
  let fd: number;
  try {
    fd = await promisify(open)(path, "w");
  } catch (error) {
    throw new InputError(`${path}: cannot be written: ${systemReason(error)}`);
  }
  const isRegular = fstatSync(fd).isFile();
  let size = 0;
  return {
    async send(messages) {
      const bytes = joined(messages);
      try {
        await writeAll({ fd }, bytes, { position: isRegular ? size : undefined });
        size += bytes.length;
      } catch (error) {
        // A full disk must not leave half a row for the next output to run into.
        if (isRegular) await promisify(ftruncate)(fd, size);
        throw Object.assign(error as Error, { path });
      }
    },
    close: () => promisify(close)(fd),
  };
}

function standardOutlet(): Outlet {
  const stats = fstatSync(1);
  const keepOpen = async (): Promise<void> => {};
  // process.stdout would block this thread on a slow disk or a paused terminal.
  if (!stats.isFIFO() && !stats.isSocket()) {
    return { send: (messages) => writeAll({ fd: 1 }, joined(messages)), close: keepOpen };
  }
  // Each failure also reaches the callback of its write.
  process.stdout.on("error", () => {});
  return {
    send: (messages) =>
      new Promise((resolve, reject) => {
        process.stdout.write(joined(messages), (error) => (error ? reject(error) : resolve()));
      }),
    close: keepOpen,
  };
}

/** A file, or standard output for "-". */
export const outletFor = async (path: string): Promise<Outlet> =>
  path === "-" ? standardOutlet() : fileOutlet(path);

/** Writes a command's whole answer. A failure throws, where `console.log` would hide it. */
export async function writeOutput(path: string, parts: Iterable<string | Buffer>): Promise<void> {
  const outlet = await outletFor(path);
  try {
    for (const part of parts) await outlet.send([Buffer.from(part)]);
  } catch (error) {
    // A reader such as `head` has what it wanted.
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  } finally {
    await outlet.close();
  }
}

/** Writes to a descriptor that may take a part at a time, or for a while nothing. */
export async function writeAll(
  file: { readonly fd: number },
  bytes: Buffer,
  { position, signal }: { position?: number; signal?: AbortSignal } = {},
): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    try {
      const at = position === undefined ? null : position + done;
      done += (await writeAt(file.fd, bytes, done, bytes.length - done, at)).bytesWritten;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      await sleep(10, undefined, { signal });
    }
  }
}
