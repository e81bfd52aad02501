import type { Input, InputEvent } from "../formats/input.js";
import { parseProfile } from "../model/parse-profile.js";
import type { FullProfile } from "../model/profile.js";
import { namedProfile, profileNames } from "./profiles.js";

/** Input is not looked into past this many events that are not reports. */
const MAX_OTHER_EVENTS = 10_000;

export interface Peeked {
  /** As many batches as it took. */
  events: InputEvent[];
  /** The whole input, with those events still in it. */
  input: Input;
}

/** Reads an input as far as its first reports. It loses nothing but what `isDealtWith` takes. */
export async function peek(
  input: Input,
  wanted = 1,
  isDealtWith?: (event: InputEvent) => boolean,
): Promise<Peeked> {
  const batches = input[Symbol.asyncIterator]();
  const events: InputEvent[] = [];
  let reports = 0;
  while (reports < wanted && events.length - reports < MAX_OTHER_EVENTS) {
    const batch = await batches.next();
    if (batch.done) break;
    for (const event of batch.value) {
      if (isDealtWith?.(event)) continue;
      events.push(event);
      if (event.type === "report") reports++;
    }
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
  const isKnown = domain !== undefined && profileNames().includes(domain);
  note(`no --profile given: using ${isKnown ? `"${domain}"` : 'the defaults; "init" learns one'}`);
  return isKnown ? namedProfile(domain) : parseProfile();
}
