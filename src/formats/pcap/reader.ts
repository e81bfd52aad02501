import { InputError } from "../../util/errors.js";
import { holdsBlocks } from "../asterix/blocks.js";
import { AsterixFeed } from "../asterix/feed.js";
import type { CreateDecoder } from "../decoder.js";
import { type Packet, Packets } from "./packets.js";
import { Datagrams } from "./udp.js";

/** ASTERIX over UDP, in a pcap or pcapng capture. Packets are numbered as Wireshark numbers them. */
export const createDecoder: CreateDecoder = (events, options) => {
  let number = 0;
  const problem = (message: string): void => events.problem(message, "packet", number);
  const feed = AsterixFeed.of(events, options);
  const blocks = feed.blocks(() => ["packet", number]);
  const datagrams = new Datagrams(() => problem("the other fragments of a datagram never came"));
  // On a port that has carried ASTERIX, what is not ASTERIX is damage. On others it is traffic.
  const ports = new Set<number>();

  const read = (packet: Packet): void => {
    const datagram = datagrams.from(packet);
    if (datagram && !ports.has(datagram.port) && holdsBlocks(datagram.payload)) {
      ports.add(datagram.port);
    }
    if (datagram && ports.has(datagram.port)) {
      feed.near = packet.time;
      blocks.push(datagram.payload, true);
    } else {
      events.noteOnce(
        "traffic",
        "skipping packets that are not ASTERIX 001, 002, 010, 020, 021, 034, 048 or 062 over UDP",
      );
    }
  };
  const packets = new Packets({
    packet(packet) {
      number++;
      try {
        read(packet);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        problem(error.message);
      }
    },
    damage(message) {
      number++;
      problem(message);
    },
  });
  return {
    push: (chunk) => packets.push(chunk),
    end() {
      packets.push(Buffer.alloc(0), true);
      datagrams.end();
    },
  };
};
