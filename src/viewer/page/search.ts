import { beaconOf } from "../../watch/beacons.js";
import type { ShownTrack } from "../packed-tracks.js";

/** All that a track can be found by. */
export function searchedText(shown: ShownTrack): string {
  const { track, name, identity, classes, sensors, isCoasting, lost, particulars } = shown;
  const status = lost ? "lost" : isCoasting ? "coasting" : "";
  const parts = [track, name, identity, beaconOf(shown), classes[0]?.class, status, ...sensors];
  const told = [particulars?.callSign, particulars?.destination];
  return [...parts, ...told].join(" ").toLowerCase();
}

/** Tells whether such a text holds every word of a query. Undefined for a query with no words. */
export function matcherOf(query: string): ((text: string) => boolean) | undefined {
  const words = query.toLowerCase().match(/\S+/g);
  return words === null ? undefined : (text) => words.every((word) => text.includes(word));
}

export function matching(tracks: ShownTrack[], query: string): ShownTrack[] {
  const matches = matcherOf(query);
  return matches ? tracks.filter((track) => matches(searchedText(track))) : tracks;
}
