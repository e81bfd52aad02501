/** A line or a block: the least that makes sense alone, so that a datagram never cuts one. */
export type Message = string | Buffer;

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
