import { T0 } from "./tracks.js";

const iso = (t) => new Date(1000 * t).toISOString();

export const SELF = "vessels.urn:mrn:signalk:uuid:5f0c2a9e-7b1d-4c3a-9e55-0a1b2c3d4e5f";
export const SHIP = "vessels.urn:mrn:imo:mmsi:235070762";
export const GREETING = JSON.stringify({
  version: "2.23.0",
  self: SELF,
  roles: ["master", "main"],
  timestamp: iso(T0),
});
export const MOTION = {
  "navigation.speedOverGround": 5,
  "navigation.courseOverGroundTrue": Math.PI / 2,
  "navigation.position": { latitude: 50.5, longitude: -1.25 },
};

/** A delta for each value, as a server sends them. */
export const deltas = (context, t, values, $source = "boat.AI") =>
  Object.entries(values).map(([path, value]) =>
    JSON.stringify({
      context,
      updates: [{ $source, timestamp: iso(t), values: [{ path, value }] }],
    }),
  );
