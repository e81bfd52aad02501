import { close, fstatSync, open, write } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { ClaimedFile, isStream, unwritable } from "../realtime/stored/claimed-file.js";
import { joined } from "./messages.js";
import type { Outlet } from "./transport.js";

const writeAt = promisify(write);

/** Claims the file at once, and replaces what it holds at the first write. */
function fileOutlet(path: string): Outlet {
  const file = new ClaimedFile(path);
  let emptied: Promise<void> | undefined;
  return {
    async send(messages) {
      emptied ??= file.empty();
      await emptied.then(() => file.append(joined(messages))).catch(failureAt(path));
    },
    close: async () => file.release(),
  };
}

async function streamOutlet(path: string): Promise<Outlet> {
  const fd = await promisify(open)(path, "w").catch((error) => {
    throw unwritable(path, error);
  });
  return {
    send: (messages) => writeAll({ fd }, joined(messages)).catch(failureAt(path)),
    close: () => promisify(close)(fd),
  };
}

const failureAt =
  (path: string) =>
  (error: Error): never => {
    throw Object.assign(error, { path });
  };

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
export async function outletFor(path: string): Promise<Outlet> {
  if (path === "-") return standardOutlet();
  return isStream(path) ? streamOutlet(path) : fileOutlet(path);
}

/** Writes a command's whole answer. A failure throws, where `console.log` would hide it. */
export async function writeOutput(path: string, parts: Iterable<string | Buffer>): Promise<void> {
  const outlet = await outletFor(path);
  try {
    // An answer of no parts replaces the file too.
    await outlet.send([]);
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
  { signal }: { signal?: AbortSignal } = {},
): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += (await writeAt(file.fd, bytes, done, bytes.length - done, null)).bytesWritten;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      await sleep(10, undefined, { signal });
    }
  }
}
