import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import { InputError } from "../util/errors.js";
import { type Endpoint, hostAndPort, portOf, wholeParameter } from "./endpoint.js";
import { openWhenUp } from "./late-network.js";
import { packed } from "./messages.js";
import { systemReason } from "./system-errors.js";
import type { Note, OpenInlet, OpenOutlet } from "./transport.js";

/** Fits an Ethernet frame, with room for a tunnel's headers. */
const MAX_DATAGRAM_BYTES = 1400;
/** Holds a radar's burst while this thread is busy. The system may grant less. */
const RECEIVE_BUFFER_BYTES = 1 << 21;

const isMulticast = (host: string): boolean => /^(22[4-9]|23\d)\.[\d.]+$|^ff..:/i.test(host);

const closed = (socket: Socket): Promise<void> => new Promise((resolve) => socket.close(resolve));

function bound(
  { name, host }: Endpoint,
  at: { address?: string; port: number },
  note: Note,
  prepare: (socket: Socket) => void,
) {
  const open = async () => {
    // A plotter on this machine may want the same port. A sender's own port is not shared.
    const socket = createSocket({
      type: isIPv6(host) ? "udp6" : "udp4",
      reuseAddr: at.port !== 0 || isMulticast(at.address ?? ""),
    });
    try {
      const listening = once(socket, "listening");
      socket.bind(at);
      await listening;
      prepare(socket);
    } catch (error) {
      await closed(socket);
      throw error;
    }
    socket.on("error", (error) => note(systemReason(error)));
    return { socket, close: () => closed(socket) };
  };
  const hint = isMulticast(host)
    ? "; ?interface= takes this machine's address on that network"
    : "";
  return openWhenUp(open, note, (reason) => `${name}: cannot be opened: ${reason}${hint}`);
}

export const openInlet: OpenInlet = async (endpoint, deliveries) => {
  const { host, parameters } = endpoint;
  // Bound to a group's own address, a socket hears no other group that shares the port.
  return bound(endpoint, { address: host, port: portOf(endpoint) }, deliveries.note, (socket) => {
    socket.setRecvBufferSize(RECEIVE_BUFFER_BYTES);
    if (isMulticast(host)) socket.addMembership(host, parameters.get("interface") ?? undefined);
    // A sender is known by its address alone, since some use a new port for each datagram.
    socket.on("message", (bytes, { address }) =>
      deliveries.offer({ type: "datagram", peer: address, bytes }),
    );
    const { address, port } = socket.address();
    const missesBroadcasts = !isIPv6(host) && !isMulticast(host) && address !== "0.0.0.0";
    const hint = missesBroadcasts ? " (a broadcast feed needs 0.0.0.0)" : "";
    deliveries.note(`listening on ${hostAndPort(address, port)}${hint}`);
  });
};

export const openOutlet: OpenOutlet = async (endpoint, { header, note }) => {
  const { name, host, parameters } = endpoint;
  const port = portOf(endpoint);
  if (port === 0) throw new InputError(`${name}: expected a port from 1 to 65535`);
  const ttl = wholeParameter(parameters, "ttl", [0, 255]);
  const via = parameters.get("interface");
  const address = /^(127\.[\d.]+|::1|localhost)$/.test(host) ? host : undefined;
  const link = await bound(endpoint, { address, port: 0 }, note, (opened) => {
    if (!isIPv6(host)) opened.setBroadcast(true);
    if (ttl !== undefined) opened.setMulticastTTL(ttl);
    if (via !== null) opened.setMulticastInterface(via);
  });
  return {
    send: (messages) =>
      link.use(async ({ socket }) => {
        for (const bytes of packed(messages, MAX_DATAGRAM_BYTES, header)) {
          await new Promise((resolve, reject) => {
            socket.send(bytes, port, host, (error) => (error ? reject(error) : resolve(undefined)));
          });
        }
      }),
    close: () => link.close(),
  };
};
