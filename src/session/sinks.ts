import { extname } from "node:path";
import type { OwnShip } from "../formats/own-ship.js";
import { formatOfExtension, outputFormat } from "../formats/writers.js";
import { isDiskFull, isStream } from "../realtime/stored/claimed-file.js";
import { RotatingFile } from "../realtime/stored/rotating-file.js";
import type { Rotation } from "../realtime/stored/rotation.js";
import { checkParameters, type Endpoint, isUrl, parseEndpoint } from "../transports/endpoint.js";
import { outletFor } from "../transports/file.js";
import { transportOf } from "../transports/index.js";
import { rotatingOutlet } from "../transports/rotating-outlet.js";
import { InputError } from "../util/errors.js";
import { QueuedSink, type QueueOptions, type TrackSink } from "./queued-sink.js";

export type { TrackSink };

export interface SinkOptions extends QueueOptions, Rotation {
  /** Whether the live run did start. Until then, and if not, a file is left as it is. */
  started?: Promise<boolean>;
  /** The format, where the location does not show it. */
  format?: string;
  /** What NMEA's ranges and bearings are measured from. */
  ownShip?: OwnShip;
  /** Frames a second, for a format that numbers them. */
  fps?: number;
}

/** Opens a file, standard output for "-", or a URL, and writes the format's header. */
export async function openSink(location: string, options: SinkOptions): Promise<TrackSink> {
  const endpoint = isUrl(location) ? parseEndpoint(location) : undefined;
  const name = endpoint?.name ?? (location === "-" ? "standard output" : location);
  const named = { ...options, note: (message: string) => options.note(`${name}: ${message}`) };
  return endpoint ? openUrl(endpoint, named) : openFile(location, named);
}

async function openFile(path: string, options: SinkOptions): Promise<TrackSink> {
  if (extname(path).toLowerCase() === ".gz") {
    throw new InputError(`${path}: output is not compressed; pipe it through gzip`);
  }
  const format = outputFormat(formatOfExtension(extname(path)) ?? options.format ?? "csv");
  const { createWriter } = await format.load();
  const writer = createWriter({ ...options, parameters: new URLSearchParams(), isStream: false });
  const { live, note, started = Promise.resolve(true) } = options;
  if (live && path !== "-" && !isStream(path)) {
    const file = new RotatingFile(path, options, note);
    return new QueuedSink(writer, rotatingOutlet(file, writer, started), options);
  }
  const outlet = await outletFor(path);
  try {
    await outlet.send([writer.header ?? ""]);
  } catch (error) {
    // Live, each output that finds no room is counted, and the other sinks go on.
    if (!(live && isDiskFull(error))) {
      await outlet.close();
      throw error;
    }
  }
  return new QueuedSink(writer, outlet, options);
}

async function openUrl(endpoint: Endpoint, options: SinkOptions): Promise<TrackSink> {
  const { name, parameters } = endpoint;
  const transport = transportOf(endpoint);
  if (!options.live) throw new InputError(`${name}: expected a file; "run --out" writes to a URL`);
  if (parameters.has("board")) {
    return (await import("./centre/board-sink.js")).openBoardSink(endpoint, options.note);
  }
  const formatName = parameters.get("format") ?? options.format ?? transport.format ?? "csv";
  const format = outputFormat(formatName);
  checkParameters(endpoint, ["format", ...transport.parameters, ...(format.parameters ?? [])]);
  const writer = (await format.load()).createWriter({ ...options, parameters, isStream: true });
  const { openOutlet } = await transport.load();
  const outlet = await openOutlet(endpoint, { header: writer.header, note: options.note });
  if (outlet.topicOf && writer.apart) return new QueuedSink(writer.apart(), outlet, options);
  if (outlet.topicOf && writer.followsTracks) {
    await outlet.close();
    throw new InputError(`${name}: ${formatName} needs one topic for all the tracks`);
  }
  return new QueuedSink(writer, outlet, options);
}
