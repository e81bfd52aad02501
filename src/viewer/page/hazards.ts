import type { ShownTrack } from "../packed-tracks.js";

/** By the first digits of the MMSI, as Recommendation ITU-R M.585 allots them. */
const BEACONS: Record<string, string> = { 970: "SART", 972: "Man overboard", 974: "EPIRB" };

/** The kind of distress beacon that a track is, if it is one. */
export const beaconOf = ({ identity = "" }: ShownTrack): string | undefined =>
  /^\d{9}$/.test(identity) ? BEACONS[identity.slice(0, 3)] : undefined;

export const isHazard = (track: ShownTrack): boolean =>
  track.warning === true || beaconOf(track) !== undefined;

export const isClosing = ({ tcpa = -1 }: ShownTrack): boolean => tcpa >= 0;

/** First the dangers that close, soonest first. Then the beacons, and the rest, nearest first. */
function urgencyOf(track: ShownTrack): [rank: number, place: number] {
  const { warning, tcpa = 0, range = 0 } = track;
  if (warning && isClosing(track)) return [0, tcpa];
  return [beaconOf(track) ? 1 : 2, range];
}

/** The tracks that call for attention, the most urgent first. */
export const hazardsAmong = (tracks: ShownTrack[]): ShownTrack[] =>
  tracks.filter(isHazard).sort((a, b) => {
    const [first, second] = [urgencyOf(a), urgencyOf(b)];
    return first[0] - second[0] || first[1] - second[1];
  });
