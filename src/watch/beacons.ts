/** By the first digits of the MMSI, as Recommendation ITU-R M.585 allots them. */
const BEACONS: Record<string, string> = { 970: "SART", 972: "Man overboard", 974: "EPIRB" };

/** The kind of distress beacon that a track is, if it is one. */
export const beaconOf = ({ identity = "" }: { identity?: string }): string | undefined =>
  /^\d{9}$/.test(identity) ? BEACONS[identity.slice(0, 3)] : undefined;
