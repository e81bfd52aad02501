import type { CreateDecoder } from "../decoder.js";
import { AsterixFeed } from "./feed.js";

/** Data blocks end to end, as in a file or over TCP, or some to a datagram. */
export const createDecoder: CreateDecoder = (events, options) => {
  const blocks = AsterixFeed.of(events, options).blocks((offset) => ["byte", offset]);
  return {
    push: (chunk) => blocks.push(chunk, false),
    datagram: (bytes) => blocks.push(bytes, true),
    end: () => blocks.push(Buffer.alloc(0), true),
  };
};
