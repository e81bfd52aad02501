// MCAP, in which ROS 2 records its bags. It is read from the start, so it needs no index.
import { McapStreamReader, type TypedMcapRecord } from "@mcap/core";
import { isReadable } from "../../transports/ros-types.js";
import { InputError } from "../../util/errors.js";
import { printable } from "../../util/quote.js";
import type { CreateDecoder, DecodeOptions, Decoder, Events } from "../decoder.js";
import { RosFeed } from "../ros/feed.js";
import type { Topic } from "../ros/topic.js";
import { ROS_1_BAG } from "../strangers.js";
import { decompressHandlers, MAX_RECORD_BYTES, unpackedMessage } from "./compression.js";

type Schema = Extract<TypedMcapRecord, { type: "Schema" }>;

export const createDecoder: CreateDecoder = (events, options) => new McapDecoder(events, options);

class McapDecoder implements Decoder {
  private readonly feed: RosFeed;
  private records = new McapStreamReader({ decompressHandlers });
  private readonly schemas = new Map<number, Schema>();
  private readonly channels = new Map<number, Topic>();
  private messages = 0;
  private isDamaged = false;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {
    this.feed = new RosFeed(events, options);
  }

  push(chunk: Buffer): void {
    if (this.isDamaged) return;
    // The files of a split bag follow one another.
    if (this.records.done()) this.records = new McapStreamReader({ decompressHandlers });
    this.records.append(chunk);
    for (let record = this.next(); record !== undefined; record = this.next()) this.take(record);
  }

  end(): void {
    this.feed.end();
    const isWhole = this.records.done() || this.isDamaged || this.options.live;
    if (!isWhole) this.events.problem("the bag is cut short here", "message", this.messages + 1);
  }

  private next(): TypedMcapRecord | undefined {
    try {
      const record = this.records.nextRecord();
      if (record === undefined && this.records.bytesRemaining() > MAX_RECORD_BYTES)
        throw new Error(`a record is longer than ${MAX_RECORD_BYTES} bytes`);
      const topic = record?.type === "Message" && this.channels.get(record.channelId);
      return topic && isReadable(topic)
        ? { ...record, data: unpackedMessage(record.data) }
        : record;
    } catch (error) {
      // Records have no marks by which the next sound one could be found.
      this.isDamaged = true;
      const cause = printable(`the MCAP is damaged from here on: ${(error as Error).message}`);
      if (this.options.live) throw new InputError(cause);
      this.events.problem(cause, "message", this.messages + 1);
      return undefined;
    }
  }

  private take(record: TypedMcapRecord): void {
    if (record.type === "Header" && record.profile === "ros1")
      throw new InputError(`${this.events.source}: this is ${ROS_1_BAG}`);
    if (record.type === "Schema") this.schemas.set(record.id, record);
    if (record.type === "Channel") {
      const {
        name = "no schema",
        encoding = "",
        data = [],
      } = this.schemas.get(record.schemaId) ?? {};
      const topic = {
        topic: record.topic,
        encoding: record.messageEncoding,
        schemaName: name,
        schemaEncoding: encoding,
        definition: Buffer.from(data).toString(),
      };
      this.channels.set(record.id, topic);
      this.feed.advertise(topic);
    }
    const topic = record.type === "Message" && this.channels.get(record.channelId);
    if (!topic) return;
    const logTime = Number(record.logTime) / 1e9;
    this.feed.message({ topic, bytes: record.data, logTime, number: ++this.messages });
  }
}
