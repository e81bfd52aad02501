import type { Input, ReadOptions } from "../formats/input.js";
import { isUrl, parseEndpoint } from "../transports/endpoint.js";
import { inputFile } from "../transports/input-files.js";
import { decodeFile } from "./decode-file.js";
import { receive } from "./receive.js";
import { readRecordings } from "./recordings.js";

export interface Source {
  /** A recording, whose events are in order and are to be paced by their times. */
  paced: boolean;
  /** Ends with the data, or soon after the signal is given. */
  input: Input;
}

/** One source for live tracking: a file, "-" or a URL. */
export function openSource(
  location: string,
  options: ReadOptions & { signal: AbortSignal },
): Source {
  const { signal } = options;
  if (isUrl(location)) {
    const received = receive(parseEndpoint(location), options, signal);
    return { paced: false, input: until(signal, received) };
  }
  const file = inputFile(location);
  if (file.size !== undefined) {
    return { paced: true, input: until(signal, readRecordings([location], options)) };
  }
  const input = decodeFile(file.name, file.bytes({ signal }), { ...options, live: true });
  return { paced: false, input: until(signal, input) };
}

async function* until(signal: AbortSignal, input: Input): Input {
  for await (const batch of input) {
    if (signal.aborted) return;
    yield batch;
  }
}
