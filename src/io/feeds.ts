// What is known of each kind of feed before anything is learnt from its data.
import type { SensorProfile } from "../model/profile.js";

/** A vessel under way reports every 2 to 30 s, and one at rest every 3 minutes. */
export const AIS: SensorProfile = {
  kind: "position",
  period: 10,
  pd: 0.5,
  clutterPerScan: 0,
  sigma: { position: 10, velocity: 0.5 },
};

/** The fix is good to metres, but is up to half a second old when it is sent. */
export const ADSB: SensorProfile = {
  kind: "position",
  period: 1,
  pd: 0.5,
  clutterPerScan: 0,
  sigma: { position: 75, velocity: 3, altitude: 15 },
};
