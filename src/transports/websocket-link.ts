import { on, once } from "node:events";
import { WebSocket } from "ws";
import { InputError } from "../util/errors.js";
import type { Deliveries } from "./deliveries.js";
import { Link } from "./link.js";
import { tune } from "./sockets.js";
import type { Closable, OpenOutlet } from "./transport.js";

const HANDSHAKE_MS = 5000;
/** Messages that may wait before the socket is paused. */
const MAX_WAITING = 16;

export type Messages = AsyncIterable<[bytes: Buffer, isBinary: boolean]>;

interface Server {
  url: string;
  protocols?: string[];
  headers?: Record<string, string>;
  maxPayload: number;
  /** What to say if it answers that the client is not allowed. */
  refusal: string;
  /** Turns one connection's messages into a stream of bytes. */
  read(messages: Messages, socket: WebSocket): AsyncIterable<Buffer>;
}

/** Reads from a WebSocket server, and connects again whenever the connection is lost. */
export function openWebSocket(deliveries: Deliveries, server: Server): Promise<Closable> {
  const { url, protocols, headers, maxPayload, refusal } = server;
  return Link.open<WebSocket>(async (onUp, signal) => {
    const socket = new WebSocket(url, protocols, {
      headers,
      maxPayload,
      handshakeTimeout: HANDSHAKE_MS,
    });
    // A failure also reaches whoever is reading.
    socket.on("error", () => {}).on("upgrade", (response) => tune(response.socket));
    // The greeting may come with the handshake, so listening starts before it.
    const messages = on(socket, "message", {
      signal,
      close: ["close"],
      highWaterMark: MAX_WAITING,
    });
    try {
      await once(socket, "open", { signal });
      onUp(socket);
      await deliveries.pour("", server.read(messages as Messages, socket));
    } catch (error) {
      const status = /server response: (40[13])$/.exec((error as Error).message)?.[1];
      throw status === undefined ? error : new Error(`${refusal} (HTTP ${status})`);
    } finally {
      await messages.return?.();
      socket.terminate();
    }
  }, deliveries.note);
}

export const openOutlet: OpenOutlet = async ({ name }) => {
  throw new InputError(
    `${name}: a WebSocket is only an input; tracks go out over TCP, UDP or MQTT`,
  );
};
