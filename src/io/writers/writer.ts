import type { Track } from "../../model/track.js";
import type { OwnShip } from "../own-ship.js";

/** A line or a block: the least that makes sense alone, so that a datagram never cuts one. */
export type Message = string | Buffer;

/** Turns tracks into the bytes of one format. It does no I/O. */
export interface Writer {
  readonly header?: string;
  /** Throws an InputError for tracks that the format cannot hold. */
  encode(t: number, tracks: Track[]): Message[];
  /** Goes between two outputs. */
  readonly separator?: string;
  readonly footer?: string;
  /** It must see all the tracks of an output at once, to know which have ended. */
  readonly followsTracks?: boolean;
}

export interface WriterOptions {
  /** The query of the sink's URL. */
  parameters: URLSearchParams;
  /** A reader may join at any time, so the output cannot be one document. */
  isStream: boolean;
  ownShip?: OwnShip;
  note(message: string): void;
}

export type CreateWriter = (options: WriterOptions) => Writer;

export function joined(messages: Message[]): Buffer {
  if (messages.every((message) => typeof message === "string"))
    return Buffer.from(messages.join(""));
  return Buffer.concat(messages.map((message) => Buffer.from(message)));
}

/** Whole messages in as few packets as hold them. One that is larger than a packet goes alone. */
export function* packed(messages: Message[], maxBytes: number, header?: Message): Iterable<Buffer> {
  const start = header === undefined ? [] : [header];
  const room = maxBytes - Buffer.byteLength(header ?? "");
  let packet: Message[] = [];
  let size = 0;
  for (const message of messages) {
    const length = Buffer.byteLength(message);
    if (packet.length > 0 && size + length > room) {
      yield joined([...start, ...packet]);
      packet = [];
      size = 0;
    }
    packet.push(message);
    size += length;
  }
  if (packet.length > 0) yield joined([...start, ...packet]);
}
