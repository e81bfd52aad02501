import { type DecodeOptions, Events } from "../formats/decoder.js";
import { expanded } from "../formats/event-rows.js";
import type { Input, InputEvent, ReadOptions } from "../formats/input.js";
import { checkFormat } from "../formats/readers.js";
import { StreamDecoder } from "../formats/stream-decoder.js";
import type { Received } from "../transports/deliveries.js";
import { checkParameters, type Endpoint } from "../transports/endpoint.js";
import { transportOf } from "../transports/index.js";
import { MAX_PEERS } from "../transports/transport.js";
import { InputError } from "../util/errors.js";
import { EagerDeliveries, inTime } from "./reading-time.js";

/** A topic for each craft is common, so a broker has more topics than a socket has senders. */
const MAX_TOPICS = 1024;

/**
 * The events that arrive at a URL, until the signal is given. The first batch is empty, and says
 * that the URL is open. A wrong URL throws at once.
 */
export function receive(endpoint: Endpoint, options: ReadOptions, signal: AbortSignal): Input {
  const transport = transportOf(endpoint);
  checkParameters(endpoint, ["format", "name", ...transport.parameters]);
  const format = endpoint.parameters.get("format") ?? options.format;
  if (format !== undefined) checkFormat(format);
  const name = endpoint.parameters.get("name");
  const events = new Events(endpoint.name);
  const peers = new Peers(events, { ...options, format, live: true });

  return (async function* (): Input {
    const { onConnectionNote: tell } = options;
    const queue = new EagerDeliveries(tell && ((message) => tell(`${endpoint.name}: ${message}`)));
    const inlet = await (await transport.load()).openInlet(endpoint, queue);
    let closing: Promise<void> | undefined;
    // A start that fails reads no further, so the signal itself must close the inlet.
    const close = (): void => {
      queue.close();
      closing ??= inlet.close();
    };
    signal.addEventListener("abort", close);
    try {
      if (signal.aborted) return;
      yield [];
      for (let taken = await queue.take(); taken; taken = await queue.take()) {
        let { lost } = taken;
        for (const delivery of inTime(taken.deliveries)) {
          if (delivery === undefined) lost++;
          else await peers.take(delivery);
        }
        for (; lost > 0; lost--) peers.problem("it came faster than it could be decoded");
        const batch = name ? expanded(events.take()) : events.take();
        if (name) for (const event of batch) rename(event, name);
        yield batch;
      }
    } finally {
      signal.removeEventListener("abort", close);
      close();
      await closing;
    }
  })();
}

/** Tells two feeds of one kind apart: `bow.radar` and `stern.radar`. */
function rename(event: InputEvent, name: string): void {
  const named = (sensor = "sensor"): string => (sensor === "sensor" ? name : `${name}.${sensor}`);
  if (event.type === "sensor") event.name = named(event.name);
  if (event.type === "sensor" && event.sensor.mount?.on !== undefined)
    event.sensor = {
      ...event.sensor,
      mount: { ...event.sensor.mount, on: named(event.sensor.mount.on) },
    };
  if (event.type === "report") event.report.sensor = named(event.report.sensor);
}

/** A decoder for each sender or topic, so that their lines never mix and their formats may differ. */
class Peers {
  private readonly decoders = new Map<string, StreamDecoder>();
  private packets = 0;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {}

  async take(delivery: Received): Promise<void> {
    this.events.receivedMs = delivery.receivedMs;
    if ("message" in delivery) {
      if (delivery.type === "note") this.events.note(delivery.message);
      else this.problem(delivery.message);
      return;
    }
    const { peer } = delivery;
    try {
      if ("bytes" in delivery) {
        const { type, bytes } = delivery;
        this.packets++;
        const decoder = this.decoderOf(peer, type === "message" ? MAX_TOPICS : MAX_PEERS);
        if (type === "chunk") await decoder.push(bytes);
        else await decoder.datagram(bytes, type === "message");
        return;
      }
      if (delivery.type === "end") await this.decoders.get(peer)?.end();
    } catch (error) {
      // What would stop the reading of a file must not let one sender stop the tracker.
      if (!(error instanceof InputError)) throw error;
      this.problem(error.message.replace(this.events.source, "").replace(/^[:,] /, ""));
    }
    this.decoders.delete(peer);
  }

  problem(message: string): void {
    this.events.problem(message, "packet", Math.max(this.packets, 1));
  }

  /** Senders of datagrams never say goodbye, so the one that was heard longest ago makes room. */
  private decoderOf(peer: string, limit: number): StreamDecoder {
    const { decoders } = this;
    const decoder = decoders.get(peer) ?? new StreamDecoder(this.events, this.options);
    decoders.delete(peer);
    if (decoders.size >= limit) decoders.delete(decoders.keys().next().value ?? "");
    decoders.set(peer, decoder);
    return decoder;
  }
}
