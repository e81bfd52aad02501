// Subscribes to a Foxglove bridge, and passes on what it sends as a stream of MCAP. A robot is then
// read by the same code as its bags.
import { McapRecordBuilder } from "@mcap/core";
import type { WebSocket } from "ws";
import { z } from "zod";
import { hostAndPort } from "./endpoint.js";
import { isChosen, isReadable } from "./ros-types.js";
import type { OpenInlet } from "./transport.js";
import { openWebSocket } from "./websocket-link.js";

export { openOutlet } from "./websocket-link.js";

const DEFAULT_PORT = 8765;
/** The bridge has had both names for one protocol. */
const PROTOCOLS = ["foxglove.sdk.v1", "foxglove.websocket.v1"];
const MAX_MESSAGE_BYTES = 16 << 20;
/** MCAP numbers its channels in 16 bits. */
const MAX_CHANNELS = 65535;
/** A message's data follows this code, its subscription and its time. */
const MESSAGE_DATA = 1;
const DATA_START = 13;

const ADVERTISE = z.object({
  op: z.literal("advertise"),
  channels: z.array(
    z.object({
      id: z.number(),
      topic: z.string(),
      encoding: z.string(),
      schemaName: z.string(),
      schema: z.string(),
      schemaEncoding: z.string().optional(),
    }),
  ),
});
type Channel = z.infer<typeof ADVERTISE>["channels"][number];

export const openInlet: OpenInlet = ({ scheme, host, port, path, parameters }, deliveries) => {
  const authority = hostAndPort(host, port ?? DEFAULT_PORT);
  const chosen = parameters.get("topics")?.split(",") ?? [];
  return openWebSocket(deliveries, {
    url: `${scheme === "foxgloves" ? "wss" : "ws"}://${authority}${path}`,
    protocols: PROTOCOLS,
    maxPayload: MAX_MESSAGE_BYTES,
    refusal: "the bridge refuses the connection",
    async *read(messages, socket) {
      const session = new Session(socket, chosen);
      for await (const [bytes, isBinary] of messages) {
        if (isBinary) session.message(bytes);
        else session.news(bytes.toString());
        yield session.take();
      }
    },
  });
};

/** One connection. A subscription, its channel and its schema all have the same number. */
class Session {
  private readonly records = new McapRecordBuilder();
  private channels = 0;

  constructor(
    private readonly socket: WebSocket,
    private readonly chosen: string[],
  ) {
    this.records.writeMagic();
    this.records.writeHeader({ profile: "ros2", library: "decitrack" });
  }

  news(text: string): void {
    const channels = ADVERTISE.safeParse(JSON.parse(text)).data?.channels ?? [];
    const subscriptions = channels.flatMap((channel) => {
      const isUnchosen = !isChosen(channel, channels, this.chosen);
      const id = this.announce(channel);
      return isReadable(channel) && !isUnchosen ? { id, channelId: channel.id } : [];
    });
    if (subscriptions.length > 0)
      this.socket.send(JSON.stringify({ op: "subscribe", subscriptions }));
  }

  message(bytes: Buffer): void {
    if (bytes[0] !== MESSAGE_DATA || bytes.length < DATA_START) return;
    const logTime = bytes.readBigUInt64LE(5);
    const [channelId, data] = [bytes.readUInt32LE(1), bytes.subarray(DATA_START)];
    this.records.writeMessage({ channelId, sequence: 0, logTime, publishTime: logTime, data });
  }

  take(): Buffer {
    const bytes = Buffer.from(this.records.buffer);
    this.records.reset();
    return bytes;
  }

  private announce({ topic, encoding, schemaName, schema, schemaEncoding }: Channel): number {
    const id = ++this.channels;
    if (id > MAX_CHANNELS) throw new Error(`the bridge has offered ${id} topics`);
    const data = Buffer.from(schema);
    this.records.writeSchema({ id, name: schemaName, encoding: schemaEncoding ?? "ros2msg", data });
    const metadata = new Map<string, string>();
    this.records.writeChannel({ id, schemaId: id, topic, messageEncoding: encoding, metadata });
    return id;
  }
}
