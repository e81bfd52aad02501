// What is known of each kind of feed before anything is learnt from its data.
import type { SensorProfile } from "../model/profile.js";
import { NAUTICAL_MILE } from "./units.js";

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

/** The targets of a small ship's radar, whose bearings are only as good as its compass. */
export const SHIP_RADAR: SensorProfile = {
  kind: "track",
  period: 2.5,
  pd: 0.9,
  clutterPerScan: 0.01,
  sigma: { range: 25, azimuth: 1.5, position: 40, velocity: 2 },
};

/** A surveillance radar's plots. ASTERIX's usual field for a range ends at 256 NM. */
export const AIR_RADAR: SensorProfile = {
  kind: "polar",
  period: 5,
  pd: 0.9,
  clutterPerScan: 0.5,
  sigma: { range: 70, azimuth: 0.12, altitude: 15 },
  coverage: { range: [0, 256 * NAUTICAL_MILE] },
};

/** False plots in a scan of a primary radar, which sees birds and weather too. */
export const PRIMARY_CLUTTER = 20;

export const SYSTEM_TRACKS: SensorProfile = {
  kind: "track",
  period: 4,
  pd: 0.95,
  clutterPerScan: 0.01,
  sigma: { position: 200, velocity: 10, altitude: 15 },
};

/** An airport's surface radar or multilateration. */
export const SURFACE_SENSOR: SensorProfile = {
  kind: "track",
  period: 1,
  pd: 0.9,
  clutterPerScan: 0.01,
  sigma: { position: 15, velocity: 3, altitude: 15 },
};

/** Multilateration by surveyed stations with a common clock. */
export const MULTILATERATION: SensorProfile = {
  ...SURFACE_SENSOR,
  sigma: { position: 50, velocity: 5, altitude: 15 },
};

/** Multilateration by volunteers' receivers, whose clocks and places are only roughly known. */
export const VOLUNTEER_MULTILATERATION: SensorProfile = {
  kind: "position",
  period: 3,
  pd: 0.5,
  clutterPerScan: 0,
  sigma: { position: 400, velocity: 20, altitude: 15 },
};

/** A ground radar's tracks, sent up again for aircraft to hear. Only some aircraft are among them. */
export const REBROADCAST_TRACKS: SensorProfile = { ...SYSTEM_TRACKS, pd: 0.5 };
