import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { isNotUpYet, keepTrying } from "../transports/late-network.js";
import { InputError } from "../util/errors.js";

export interface Address {
  host: string;
  /** 0 for any free one. */
  port: number;
}

export interface Listener {
  server: Server;
  /** Such as `http://127.0.0.1:8080`, with the port that was really taken. */
  url: string;
  close(): Promise<void>;
}

const ADDRESS = /^(?:(?:\[(?<v6>[^\]]+)\]|(?<host>[^:]*)):)?(?<port>\d{1,5})$/;
const MAX_CONNECTIONS = 64;

/** Reads `PORT` or `HOST:PORT`. The host is loopback unless one is named. */
export function parseAddress(text: string, option: string): Address {
  const parts = ADDRESS.exec(text)?.groups;
  if (parts === undefined || Number(parts.port) > 65535) {
    throw new InputError(`${option}: expected PORT or HOST:PORT, found "${text}"`);
  }
  return { host: parts.v6 ?? (parts.host || "127.0.0.1"), port: Number(parts.port) };
}

/** At the limit, a newcomer takes the place of whoever has been idle longest. */
function limitConnections(server: Server): void {
  // Each is in order of age.
  const [idle, busy] = [new Set<Socket>(), new Set<Socket>()];
  const forget = (socket: Socket): boolean => idle.delete(socket) || busy.delete(socket);
  server.on("connection", (socket) => {
    if (idle.size + busy.size >= MAX_CONNECTIONS) {
      const [oldest] = idle.size > 0 ? idle : busy;
      forget(oldest.destroy());
    }
    idle.add(socket.on("close", () => forget(socket)));
  });
  server.on("request", ({ socket }, response) => {
    if (forget(socket)) busy.add(socket);
    response.on("close", () => busy.delete(socket) && idle.add(socket));
  });
}

/**
 * Serves HTTP from the I/O thread, and waits in the background for an address that is not up yet.
 * `option` begins each message about the address.
 */
export async function listen(
  { host, port }: Address,
  option: string,
  handler: RequestListener,
): Promise<Listener> {
  const server = createServer(handler);
  limitConnections(server);
  const open = async () => {
    await once(server.listen(port, host), "listening");
    return {
      async close() {
        server.close().closeAllConnections();
        await once(server, "close");
      },
    };
  };
  const opened = await open().catch((cause) => {
    // A port that the system is yet to choose could not be told to the user.
    if (port === 0 || !isNotUpYet(cause)) {
      throw new InputError(`${option}: ${cause.message}`, { cause });
    }
    return keepTrying(open, (message) => console.error(`decitrack: ${option}: ${message}`));
  });
  const shownHost = host.includes(":") ? `[${host}]` : host;
  return {
    server,
    url: `http://${shownHost}:${port || (server.address() as AddressInfo).port}`,
    close: () => opened.close(),
  };
}
