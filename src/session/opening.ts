import { setTimeout as sleep } from "node:timers/promises";
import type { InputEvent } from "../formats/input.js";
import { isUrl } from "../transports/endpoint.js";
import type { Feed } from "./feeder.js";

/** A URL opens at once, or fails. One that takes longer than this is not waited for. */
const SILENCE_MS = 1000;

/** Returns a function that opens the feeds' URLs, and rejects if one cannot be opened. */
export function openerOf(feeds: Feed[]): () => Promise<void> {
  const openers = feeds.filter(({ name }) => isUrl(name)).map(openerOfFeed);
  return async () => {
    const opened = Promise.all(openers.map((open) => open()));
    await Promise.race([opened, sleep(SILENCE_MS, undefined, { ref: false })]);
  };
}

/** Reads the first batch, which stays in the feed. */
function openerOfFeed(feed: Feed): () => Promise<unknown> {
  const batches = feed.input[Symbol.asyncIterator]();
  let first: Promise<IteratorResult<InputEvent[]>> | undefined;
  const open = (): Promise<IteratorResult<InputEvent[]>> => {
    first ??= batches.next();
    return first;
  };
  feed.input = (async function* () {
    const batch = await open();
    if (batch.done) return;
    yield batch.value;
    yield* { [Symbol.asyncIterator]: () => batches };
  })();
  return open;
}
