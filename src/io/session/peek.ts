import { parseProfile } from "../../model/parse-profile.js";
import type { FullProfile } from "../../model/profile.js";
import type { Input, InputEvent } from "../input.js";
import { namedProfile, profileNames } from "./profiles.js";

/** Input that has no report among this many events is not looked into any further. */
const MAX_EVENTS = 10_000;

export interface Peeked {
  /** Up to the batch that holds the first report. */
  events: InputEvent[];
  /** The whole input, with those events still in it. */
  input: Input;
}

/** Reads an input as far as its first report, and loses nothing. */
export async function peek(input: Input): Promise<Peeked> {
  const batches = input[Symbol.asyncIterator]();
  let events: InputEvent[] = [];
  while (events.length < MAX_EVENTS && !events.some(({ type }) => type === "report")) {
    const batch = await batches.next();
    if (batch.done) break;
    events = events.concat(batch.value);
  }
  async function* again(): Input {
    yield events;
    yield* { [Symbol.asyncIterator]: () => batches };
  }
  return { events, input: again() };
}

/** The profile of the domain that a feed's sensors name, and otherwise the defaults. */
export function profileForFeeds(
  events: InputEvent[],
  note: (message: string) => void,
): FullProfile {
  const domains = events.flatMap((event) => (event.type === "sensor" && event.domain) || []);
  // Where both are named, the limits for aircraft hold vessels too.
  const domain = domains.includes("air") ? "air" : domains[0];
  if (domain === undefined || !profileNames().includes(domain)) return parseProfile();
  note(`no --profile given: using "${domain}"`);
  return namedProfile(domain);
}
