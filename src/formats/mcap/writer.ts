// A ROS 2 bag of tracks. It has no index, so that it can be streamed, and cut between any two outputs.
import rosmsg from "@foxglove/rosmsg";
import { MessageWriter } from "@foxglove/rosmsg2-serialization";
import { McapRecordBuilder } from "@mcap/core";
import { InputError } from "../../util/errors.js";
import { definitionOf } from "../ros/definitions.js";
import { markers, trackMessage } from "../ros/tracks.js";
import type { CreateWriter } from "../writer.js";

const TOPICS = [
  { id: 1, topic: "/decitrack/tracks", type: "decitrack_msgs/TrackArray" },
  { id: 2, topic: "/decitrack/markers", type: "visualization_msgs/MarkerArray" },
];
const DEFAULT_FRAME = "map";
/** A stamp has 31 bits of seconds. */
const LATEST = 2 ** 31;

function built(build: (records: McapRecordBuilder) => void): Buffer {
  const records = new McapRecordBuilder();
  build(records);
  return Buffer.from(records.buffer);
}

function writeHeader(records: McapRecordBuilder): void {
  records.writeMagic();
  records.writeHeader({ profile: "ros2", library: "decitrack" });
  for (const { id, topic, type } of TOPICS) {
    const data = Buffer.from(definitionOf(type));
    records.writeSchema({ id, name: type.replace("/", "/msg/"), encoding: "ros2msg", data });
    records.writeChannel({ id, schemaId: id, topic, messageEncoding: "cdr", metadata: new Map() });
  }
}

function writeFooter(records: McapRecordBuilder): void {
  records.writeDataEnd({ dataSectionCrc: 0 });
  records.writeFooter({ summaryStart: 0n, summaryOffsetStart: 0n, summaryCrc: 0 });
  records.writeMagic();
}

export const createWriter: CreateWriter = ({ ownShip }) => {
  const writers = TOPICS.map(
    ({ type }) => new MessageWriter(rosmsg.parse(definitionOf(type), { ros2: true })),
  );
  return {
    header: built(writeHeader),
    footer: built(writeFooter),
    followsTracks: true,
    encode(t, tracks) {
      if (!(t >= 0 && t < LATEST)) throw new InputError(`ROS has no stamp for the time ${t}`);
      const logTime = BigInt(Math.round(t * 1e6)) * 1000n;
      const stamp = { sec: Number(logTime / 10n ** 9n), nanosec: Number(logTime % 10n ** 9n) };
      const header = { stamp, frame_id: ownShip?.fixedFrame ?? DEFAULT_FRAME };
      const messages = [
        { header, tracks: tracks.map(trackMessage) },
        { markers: markers(header, tracks) },
      ];
      return TOPICS.map(({ id: channelId }, index) => {
        const data = writers[index].writeMessage(messages[index]);
        return built((records) =>
          records.writeMessage({ channelId, sequence: 0, logTime, publishTime: logTime, data }),
        );
      });
    },
  };
};
