import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { type Endpoint, hostAndPort, portOf } from "./endpoint.js";
import { openWhenUp } from "./late-network.js";
import { joined } from "./messages.js";
import { tune } from "./sockets.js";
import { systemReason } from "./system-errors.js";
import {
  type Closable,
  MAX_PEERS,
  type Note,
  type OpenInlet,
  type OpenOutlet,
} from "./transport.js";

/** A reader that is this far behind misses outputs until it has caught up. */
const MAX_UNREAD_BYTES = 1 << 18;

async function serve(
  endpoint: Endpoint,
  note: Note,
  onClient: (socket: Socket) => void,
): Promise<Closable & { clients: Set<Socket> }> {
  const clients = new Set<Socket>();
  let isRefusing = false;
  // A reader such as netcat may end its own half at once, and go on reading.
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    isRefusing = false;
    clients.add(tune(socket).on("close", () => clients.delete(socket)));
    onClient(socket);
  });
  server.maxConnections = MAX_PEERS;
  server.on("drop", () => {
    if (!isRefusing) note(`refusing connections beyond ${MAX_PEERS} at once`);
    isRefusing = true;
  });
  const port = portOf(endpoint);
  const open = async (): Promise<Closable> => {
    await once(server.listen(port, endpoint.host), "listening");
    server.on("error", (error) => note(systemReason(error)));
    const taken = server.address() as AddressInfo;
    note(`listening on ${hostAndPort(taken.address, taken.port)}`);
    return {
      async close() {
        server.close();
        for (const socket of clients) socket.destroy();
        await once(server, "close");
      },
    };
  };
  const opened = await openWhenUp(open, note, (why) => `${endpoint.name}: cannot listen: ${why}`);
  return { clients, close: () => opened.close() };
}

export const openInlet: OpenInlet = (endpoint, deliveries) =>
  serve(endpoint, deliveries.note, (socket) => {
    const peer = hostAndPort(socket.remoteAddress ?? "", socket.remotePort ?? 0);
    // It is for the sender to come back.
    deliveries.pour(peer, socket).catch(() => {});
  });

export const openOutlet: OpenOutlet = async (endpoint, { header, note }) => {
  const { clients, close } = await serve(endpoint, note, (socket) => {
    socket.resume();
    if (header !== undefined) socket.write(header);
  });
  return {
    async send(messages) {
      const bytes = joined(messages);
      const ready = [...clients].filter((socket) => socket.writableLength <= MAX_UNREAD_BYTES);
      for (const socket of ready) socket.write(bytes);
      if (ready.length < clients.size) throw new Error("a client is not reading fast enough");
    },
    close,
  };
};
