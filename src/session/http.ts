import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError } from "../model/errors.js";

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

/** Serves HTTP from the I/O thread. `option` begins the message if the address cannot be had. */
export async function listen(
  { host, port }: Address,
  option: string,
  handler: RequestListener,
): Promise<Listener> {
  const server = createServer(handler);
  server.maxConnections = MAX_CONNECTIONS;
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    throw new InputError(`${option}: ${(error as Error).message}`, { cause: error });
  }
  const shownHost = host.includes(":") ? `[${host}]` : host;
  return {
    server,
    url: `http://${shownHost}:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
