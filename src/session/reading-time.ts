// Bounds the time that the I/O thread spends on datagrams, which cannot be made to wait.
import { setImmediate } from "node:timers/promises";
import { Deliveries, type Delivery, type Received } from "../transports/deliveries.js";

/** How long one batch may be decoded for. Its reports take about as long again to hand on. */
const DECODING_MS = 100;
/** This much of each sender's newest is soon read on any board, so a flood costs no other sender. */
const SPARED_BYTES = 1 << 16;
/** Node reads a few dozen datagrams at each turn of its event loop. */
const MAX_TURNS = 16;

/**
 * A queue that takes in all that the system holds for it. An overflow there would go uncounted, and
 * the datagrams of one scan belong in one batch.
 */
export class EagerDeliveries extends Deliveries {
  private hasMore = false;

  override offer(delivery: Delivery): void {
    this.hasMore = true;
    super.offer(delivery);
  }

  override async take(): ReturnType<Deliveries["take"]> {
    const taken = await super.take();
    for (let turn = 0; taken !== undefined && turn < MAX_TURNS; turn++) {
      this.hasMore = false;
      await setImmediate();
      const more = this.hasMore ? await super.take() : undefined;
      if (more === undefined) break;
      taken.deliveries = taken.deliveries.concat(more.deliveries);
      taken.lost += more.lost;
    }
    return taken;
  }
}

/** Goes through a batch, and gives undefined in place of each datagram that there is no time to decode. */
export function* inTime(
  batch: Received[],
  nowMs = () => performance.now(),
): Generator<Received | undefined> {
  const endMs = nowMs() + DECODING_MS;
  const bytesLeft = new Map<string, number>();
  const count = (delivery: Received, sign: number): number => {
    if (delivery.type !== "datagram" && delivery.type !== "message") return 0;
    const bytes = (bytesLeft.get(delivery.peer) ?? 0) + sign * delivery.bytes.length;
    bytesLeft.set(delivery.peer, bytes);
    return bytes;
  };
  for (const delivery of batch) count(delivery, 1);
  for (const delivery of batch)
    yield count(delivery, -1) > SPARED_BYTES && nowMs() > endMs ? undefined : delivery;
}
