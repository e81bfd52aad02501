import rosmsg from "@foxglove/rosmsg";
import { MessageReader } from "@foxglove/rosmsg2-serialization";
import type { Advertised } from "../../transports/ros-types.js";
import { InputError } from "../../util/errors.js";
import { isObject } from "../../util/schema.js";

/** Ten times that of the longest standard message. */
const MAX_DEFINITION_LENGTH = 200_000;

export interface Topic extends Advertised {
  /** The text of its type, and of those within that. */
  definition: string;
}

const readers = new WeakMap<Topic, MessageReader>();

/** Decodes CDR. A message that was never stamped is given the time at which it was recorded. */
export function deserialise(topic: Topic, bytes: Uint8Array, recorded: number): unknown {
  try {
    const reader = readers.get(topic) ?? readerOf(topic);
    const message = reader.readMessage(bytes);
    // Its arrays are views, which can reach past the message into whatever lies beyond.
    if (reader.lastReadByteLength() > bytes.length) throw new Error("it is cut short");
    const stamp = isObject(message) && isObject(message.header) && message.header.stamp;
    if (isObject(stamp) && stamp.sec === 0 && stamp.nanosec === 0) stamp.sec = recorded;
    return message;
  } catch (error) {
    const [cause] = (error as Error).message.split("\n");
    throw new InputError(`the message does not fit its definition: ${cause}`);
  }
}

function readerOf(topic: Topic): MessageReader {
  if (topic.definition.length > MAX_DEFINITION_LENGTH) throw new Error("that is too long");
  const reader = new MessageReader(rosmsg.parse(topic.definition, { ros2: true }));
  readers.set(topic, reader);
  return reader;
}
