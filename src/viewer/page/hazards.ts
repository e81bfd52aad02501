import { beaconOf } from "../../watch/beacons.js";
import type { ShownTrack } from "../packed-tracks.js";

export const isHazard = (track: ShownTrack): boolean =>
  track.warning === true || beaconOf(track) !== undefined;

const placeOf = ({ urgency = Number.MAX_SAFE_INTEGER }: ShownTrack): number => urgency;

/** The tracks that call for attention, in the order of their alarms. */
export const hazardsAmong = (tracks: ShownTrack[]): ShownTrack[] =>
  tracks.filter(isHazard).sort((a, b) => placeOf(a) - placeOf(b));
