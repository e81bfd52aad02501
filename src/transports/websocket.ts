// Reads a Signal K server's stream.
import { on, once } from "node:events";
import { WebSocket } from "ws";
import { InputError } from "../model/errors.js";
import { hostAndPort } from "./endpoint.js";
import { Link } from "./link.js";
import { tune } from "./sockets.js";
import type { OpenInlet, OpenOutlet } from "./transport.js";

const STREAM_PATH = "/signalk/v1/stream";
const MAX_MESSAGE_BYTES = 1 << 20;
const HANDSHAKE_MS = 5000;
/** Messages that may wait before the socket is paused. */
const MAX_WAITING = 16;
const NEWLINE = Buffer.from("\n");

export const openInlet: OpenInlet = ({ scheme, host, port, path, parameters }, deliveries) => {
  const authority = hostAndPort(host, port ?? (scheme === "wss" ? 443 : 80));
  // Unless it is asked for all, a server tells only of own ship.
  const query = new URLSearchParams({ subscribe: parameters.get("subscribe") ?? "all" });
  const url = `${scheme}://${authority}${path.length > 1 ? path : STREAM_PATH}?${query}`;
  return Link.open<WebSocket>(async (onUp, signal) => {
    const socket = new WebSocket(url, {
      maxPayload: MAX_MESSAGE_BYTES,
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
      await deliveries.pour("", asLines(messages));
    } finally {
      await messages.return?.();
      socket.terminate();
    }
  }, deliveries.note);
};

export const openOutlet: OpenOutlet = async ({ name }) => {
  throw new InputError(
    `${name}: a WebSocket is only an input; tracks go out over TCP, UDP or MQTT`,
  );
};

async function* asLines(messages: AsyncIterable<Buffer[]>): AsyncIterable<Buffer> {
  for await (const [bytes] of messages) yield Buffer.concat([bytes, NEWLINE]);
}
