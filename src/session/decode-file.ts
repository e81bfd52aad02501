import { type DecodeOptions, Events } from "../formats/decoder.js";
import type { Input } from "../formats/input.js";
import { StreamDecoder } from "../formats/stream-decoder.js";
import { type Bytes, DamagedArchive } from "../transports/input-files.js";

/** The events of a file or a pipe, in the order in which they stand there. */
export async function* decodeFile(name: string, bytes: Bytes, options: DecodeOptions): Input {
  const events = new Events(name);
  const decoder = new StreamDecoder(events, options);
  let length = 0;
  try {
    for await (const chunk of bytes) {
      length += chunk.length;
      await decoder.push(chunk);
      yield events.take();
    }
    await decoder.end();
    events.end();
  } catch (error) {
    if (!(error instanceof DamagedArchive) || events.rows === 0) throw error;
    events.problem("the compressed data is damaged or cut short from here on", "byte", length);
  }
  yield events.take();
}
