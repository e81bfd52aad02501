import { once } from "node:events";
import type { Socket } from "node:net";

const CONNECT_MS = 5000;
/** A pulled cable closes nothing, so a silent connection is probed after this long. */
const KEEP_ALIVE_MS = 10_000;

export function tune(socket: Socket): Socket {
  // A failure also reaches whoever is reading or writing.
  socket.on("error", () => {});
  return socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MS);
}

/** Waits for a new socket's `ready` event, lends it to `use`, and leaves it closed. */
export async function withSocket(
  socket: Socket,
  ready: "connect" | "secureConnect",
  signal: AbortSignal,
  use: () => Promise<void>,
): Promise<void> {
  const stop = (): void => void socket.destroy(new Error("stopped"));
  const timer = setTimeout(() => socket.destroy(new Error("no answer")), CONNECT_MS);
  signal.addEventListener("abort", stop);
  try {
    await once(tune(socket), ready);
    clearTimeout(timer);
    await use();
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", stop);
    socket.destroy();
  }
}

export const written = (socket: Socket, bytes: Buffer): Promise<void> =>
  new Promise((resolve, reject) => {
    socket.write(bytes, (error) => (error ? reject(error) : resolve()));
  });
