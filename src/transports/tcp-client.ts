import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { type Endpoint, portOf } from "./endpoint.js";
import { Link } from "./link.js";
import { joined } from "./messages.js";
import { withSocket, written } from "./sockets.js";
import type { Note, OpenInlet, OpenOutlet } from "./transport.js";

function dial(
  endpoint: Endpoint,
  note: Note,
  use: (socket: Socket) => Promise<unknown>,
): Promise<Link<Socket>> {
  const port = portOf(endpoint);
  return Link.open((onUp, signal) => {
    const socket = connect({ host: endpoint.host, port });
    return withSocket(socket, "connect", signal, async () => {
      onUp(socket);
      await use(socket);
    });
  }, note);
}

export const openInlet: OpenInlet = (endpoint, deliveries) =>
  dial(endpoint, deliveries.note, (socket) => deliveries.pour("", socket));

export const openOutlet: OpenOutlet = async (endpoint, { header, note }) => {
  const link = await dial(endpoint, note, (socket) => {
    if (header !== undefined) socket.write(header);
    // A multiplexer talks back, and would stall if nobody listened.
    return once(socket.resume(), "close");
  });
  return {
    send: (messages) => link.use((socket) => written(socket, joined(messages))),
    close: () => link.close(),
  };
};
