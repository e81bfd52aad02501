// Serial ports are set up by stty and polled, so that no second native module has to be built.
import { execFile } from "node:child_process";
import { constants } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { isatty } from "node:tty";
import { promisify } from "node:util";
import { InputError } from "../util/errors.js";
import type { Endpoint } from "./endpoint.js";
import { writeAll } from "./file.js";
import { Link } from "./link.js";
import { joined } from "./messages.js";
import type { Note, OpenInlet, OpenOutlet } from "./transport.js";

const BAUDS = [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600];
/** The kernel keeps 4 kB, which lasts twice this long at the highest rate. */
const POLL_MS = 20;
const BUFFER_BYTES = 4096;
/** A start bit, eight of data and a stop bit. */
const BITS_PER_BYTE = 10;
const SETTINGS = "raw -echo -iexten cs8 -parenb -cstopb clocal cread -crtscts".split(" ");

interface Port {
  file: FileHandle;
  baud: number;
  signal: AbortSignal;
}

/** An adapter that is unplugged, or not plugged in yet, is a lost connection like any other. */
function attach(
  { name, path, parameters }: Endpoint,
  note: Note,
  use: (port: Port) => Promise<void>,
): Promise<Link<Port>> {
  if (!/^serial:\/\/\/./i.test(name)) {
    throw new InputError(`${name}: expected serial:// and a device, as in serial:///dev/ttyUSB0`);
  }
  const asked = parameters.get("baud");
  if (asked !== null && !BAUDS.map(String).includes(asked)) {
    throw new InputError(`${name}: baud: expected one of ${BAUDS.join(", ")}, found "${asked}"`);
  }
  return Link.open(async (onUp, signal) => {
    const file = await open(path, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
    try {
      if (!isatty(file.fd)) throw new Error("not a serial device");
      await stty(path, ...SETTINGS, ...(asked === null ? [] : [asked]));
      const port = { file, baud: Number(asked ?? (await stty(path, "speed"))), signal };
      onUp(port);
      await use(port);
    } finally {
      await file.close();
    }
  }, note);
}

async function stty(path: string, ...settings: string[]): Promise<string> {
  const flag = process.platform === "linux" ? "-F" : "-f";
  try {
    return (await promisify(execFile)("stty", [flag, path, ...settings])).stdout;
  } catch (error) {
    throw new Error((error as { stderr?: string }).stderr?.trim() || "stty could not be run");
  }
}

async function* chunksOf({ file, signal }: Port): AsyncIterable<Buffer> {
  const buffer = Buffer.alloc(BUFFER_BYTES);
  for (;;) {
    const read = await file.read(buffer, 0, buffer.length, null).catch((error) => {
      if (error.code !== "EAGAIN") throw error;
    });
    if (read?.bytesRead === 0) throw new Error("the device has gone");
    if (read) yield Buffer.from(buffer.subarray(0, read.bytesRead));
    await sleep(POLL_MS, undefined, { signal });
  }
}

export const openInlet: OpenInlet = (endpoint, deliveries) =>
  attach(endpoint, deliveries.note, (port) => deliveries.pour("", chunksOf(port)));

export const openOutlet: OpenOutlet = async (endpoint, { header, note }) => {
  const link = await attach(endpoint, note, async ({ file, signal }) => {
    if (header !== undefined) await writeAll(file, Buffer.from(header), { signal });
    // To read would take the bytes of a source on the same port.
    while (isatty(file.fd)) await sleep(10 * POLL_MS, undefined, { signal });
    throw new Error("the device has gone");
  });
  return {
    // A slow line sends the newest picture next, and never works through old ones.
    takesNewestOnly: true,
    send: (messages) =>
      link.use(async ({ file, baud, signal }) => {
        const bytes = joined(messages);
        const wireMs = (1000 * BITS_PER_BYTE * bytes.length) / baud;
        await Promise.all([
          writeAll(file, bytes, { signal }),
          sleep(wireMs, undefined, { signal }),
        ]);
      }),
    close: () => link.close(),
  };
};
