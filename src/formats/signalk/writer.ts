// Signal K's delta messages. Its server reads neither TTM nor TLL.
import { RADIANS } from "../../model/geodesy.js";
import type { Track } from "../../model/track.js";
import { isoTime, jsonList, positionFor } from "../json/list.js";
import { direction, metric } from "../rounding.js";
import type { CreateWriter } from "../writer.js";

/** A version 4 UUID, less the twelve digits that a track's number fills. */
const UUID_STEM = "dec17ac0-0000-4000-8000-";

export const createWriter: CreateWriter = ({ ownShip }) => {
  const { encode } = jsonList(delta);
  return { encode: (t, tracks) => encode(t, ownShip?.others(tracks) ?? tracks) };
};

function delta(track: Track): object {
  const { lat, lon } = positionFor("Signal K", track);
  const mmsi = /^[2-7]\d{8}$/.test(track.identity ?? "") ? track.identity : undefined;
  // Under its MMSI, a track is the same vessel as the one that the server knows from AIS.
  const id = mmsi
    ? `imo:mmsi:${mmsi}`
    : `signalk:uuid:${UUID_STEM}${String(track.track).padStart(12, "0")}`;
  const name = track.name ?? (mmsi ? undefined : (track.identity ?? `Track ${track.track}`));
  const values = {
    "": { mmsi, name },
    "navigation.position": { latitude: lat, longitude: lon },
    "navigation.speedOverGround": metric(track.speed),
    "navigation.courseOverGroundTrue": metric(direction(track.course) * RADIANS),
  };
  const update = {
    $source: "decitrack",
    timestamp: isoTime(track.t),
    values: Object.entries(values).map(([path, value]) => ({ path, value })),
  };
  return { context: `vessels.urn:mrn:${id}`, updates: [update] };
}
