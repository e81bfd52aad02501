// The bags that test/samples/ros/write.py has made, and the same records in other wrappings.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { McapStreamReader, McapWriter, TempBuffer } from "@mcap/core";
import { decompress } from "fzstd";
import { Encoder } from "../../../dist/intake/encoder.js";
import { parseProfile } from "../../../dist/intake/parse-profile.js";

export const bagPath = (name) =>
  fileURLToPath(new URL(`../../samples/ros/${name}`, import.meta.url));

/** Each message with its channel and its schema. */
export function messagesIn(bytes) {
  const reader = new McapStreamReader({ decompressHandlers: { zstd: (data) => decompress(data) } });
  reader.append(bytes);
  const [known, messages] = [{ Schema: {}, Channel: {} }, []];
  for (let record = reader.nextRecord(); record; record = reader.nextRecord()) {
    if (record.type in known) known[record.type][record.id] = record;
    const channel = record.type === "Message" && known.Channel[record.channelId];
    if (channel) messages.push({ ...record, channel, schema: known.Schema[channel.schemaId] });
  }
  return messages;
}

export const EVERYTHING = messagesIn(readFileSync(bagPath("everything.mcap")));

export const only = (...topics) =>
  EVERYTHING.filter(({ channel }) => topics.includes(channel.topic));

export async function bagOf(messages, { profile = "ros2", ...options } = {}) {
  const writable = new TempBuffer();
  const writer = new McapWriter({ writable, ...options });
  await writer.start({ profile, library: "test" });
  const ids = new Map();
  for (const { channel, schema, ...message } of messages) {
    if (!ids.has(channel)) {
      const schemaId = await writer.registerSchema(schema);
      ids.set(channel, await writer.registerChannel({ ...channel, schemaId }));
    }
    await writer.addMessage({ ...message, channelId: ids.get(channel) });
  }
  await writer.end();
  return Buffer.from(writable.get());
}

/** The reports as the platforms put them into the world. Boxes are left to the tracker's own tests. */
export function levelled({ sensors, reports }) {
  const encoder = new Encoder(parseProfile(), () => {});
  const level = [];
  encoder.platforms.onLevelled = (report) => level.push(report);
  for (const [name, sensor] of Object.entries(sensors)) encoder.sensors.declare(name, sensor);
  for (const report of reports) if (report.left === undefined) encoder.encode(report, 1);
  return level;
}
