import { setTimeout as sleep } from "node:timers/promises";
import { MAX_NAME } from "../../formats/centre/header.js";
import { Publisher } from "../../formats/centre/publisher.js";
import { MAX_ZOOM, tileTopic } from "../../formats/centre/tiles.js";
import type { Track } from "../../model/track.js";
import { Broker } from "../../transports/broker.js";
import { checkParameters, type Endpoint, wholeParameter } from "../../transports/endpoint.js";
import { transportOf } from "../../transports/index.js";
import { systemReason } from "../../transports/system-errors.js";
import { topicOf } from "../../transports/topics.js";
import type { Note } from "../../transports/transport.js";
import { InputError } from "../../util/errors.js";
import type { TrackSink } from "../queued-sink.js";

const CLOSE_MS = 2000;

export const isBroker = ({ scheme }: Endpoint): boolean => scheme === "mqtt" || scheme === "mqtts";

/** Publishes for a centre, under the name in `?board=`, or else as the centre `sender`. */
export async function openBoardSink(
  endpoint: Endpoint,
  note: Note,
  sender = { name: "", level: 0 },
): Promise<TrackSink> {
  const { name, parameters } = endpoint;
  if (!isBroker(endpoint))
    throw new InputError(`${name}: board: a centre listens to mqtt:// or mqtts://`);
  checkParameters(endpoint, ["board", "zoom", ...transportOf(endpoint).parameters]);
  const source = parameters.get("board") ?? sender.name;
  if (source.length === 0 || source.length > MAX_NAME) {
    throw new InputError(`${name}: board: expected a name of 1 to ${MAX_NAME} characters`);
  }
  const topic = topicOf(endpoint).replace(/\/$/, "");
  if (/[+#{}]/.test(topic))
    throw new InputError(`${name}: a topic for a centre cannot hold +, #, { or }`);
  const zoom = wholeParameter(parameters, "zoom", [0, MAX_ZOOM]) ?? 0;
  const publisher = new Publisher({ source, level: sender.level, zoom });
  return new BoardSink(await Broker.open(endpoint, { note }), topic, publisher, note);
}

/** Each output replaces the last at the centre, so only the newest is kept waiting. */
class BoardSink implements TrackSink {
  dropped = 0;
  private waiting: { t: number; tracks: Track[] } | undefined;
  private sending: Promise<void> | undefined;
  private lastReason = "";

  constructor(
    private readonly broker: Broker,
    private readonly topic: string,
    private readonly publisher: Publisher,
    private readonly note: Note,
  ) {}

  write(t: number, tracks: Track[]): void {
    if (this.waiting !== undefined) this.drop("it is not being read fast enough");
    this.waiting = { t, tracks };
    this.sending ??= this.sendWaiting();
  }

  async drained(): Promise<void> {
    await this.sending;
  }

  async close(): Promise<void> {
    await Promise.race([this.sending, sleep(CLOSE_MS, undefined, { ref: false })]);
    await this.broker.close();
  }

  private async sendWaiting(): Promise<void> {
    while (this.waiting !== undefined) {
      const { t, tracks } = this.waiting;
      this.waiting = undefined;
      await this.send(t, tracks).catch((error) => this.drop(systemReason(error)));
    }
    this.sending = undefined;
  }

  private async send(t: number, tracks: Track[]): Promise<void> {
    for (const { tile, payload } of this.publisher.encode(t, tracks)) {
      await this.broker.publish(tileTopic(this.topic, tile), payload);
    }
  }

  private drop(reason: string): void {
    this.dropped++;
    if (reason !== this.lastReason) this.note(`dropping output: ${reason}`);
    this.lastReason = reason;
  }
}
