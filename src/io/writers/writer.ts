import type { Track } from "../../model/track.js";

/** A line or a block: the least that makes sense alone, so that a datagram never cuts one. */
export type Message = string | Buffer;

/** Turns tracks into the bytes of one format. It does no I/O. */
export interface Writer {
  readonly header?: string;
  encode(t: number, tracks: Track[]): Message[];
  readonly footer?: string;
}

export interface WriterOptions {
  /** The query of the sink's URL. */
  parameters: URLSearchParams;
  note(message: string): void;
}

export type CreateWriter = (options: WriterOptions) => Writer;

export function joined(messages: Message[]): Buffer {
  if (messages.every((message) => typeof message === "string"))
    return Buffer.from(messages.join(""));
  return Buffer.concat(messages.map((message) => Buffer.from(message)));
}
