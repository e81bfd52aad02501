// RFC 7946: a point for each track at each time.
import type { Track } from "../../model/track.js";
import { isoTime, jsonList, positionFor } from "../json/list.js";
import { rounded } from "../rounding.js";
import type { CreateWriter } from "../writer.js";

export const createWriter: CreateWriter = ({ isStream }) =>
  jsonList(feature, isStream ? undefined : ['{"type":"FeatureCollection","features":[', "]}"]);

function feature(track: Track): object {
  const { lat, lon } = positionFor("GeoJSON", track);
  // Maps show flat properties best, and GeoJSON's height is above the ellipsoid, which `alt` is not.
  const flat = {
    lat: undefined,
    lon: undefined,
    classes: undefined,
    sensors: track.sensors.join(),
  };
  return {
    type: "Feature",
    geometry: { type: "Point", coordinates: [lon, lat] },
    properties: { time: isoTime(track.t), ...rounded(track), ...flat },
  };
}
