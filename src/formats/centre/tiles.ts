// Tiles are named by quadkeys: each digit picks a quarter of the Web Mercator map, 0 to the
// north-west, 1 north-east, 2 south-west and 3 south-east. A tile's key begins with its parent's.
import { RADIANS, wrapDegrees } from "../../model/geodesy.js";

export const MAX_ZOOM = 16;
export const QUADKEY = /^[0-3]{0,16}$/;

/** The tiles along the map's top and bottom edges reach to the poles. */
export function tileOf(lat: number, lon: number, zoom: number): string {
  const side = 2 ** zoom;
  const cell = (share: number): number => Math.min(side - 1, Math.max(0, Math.floor(share * side)));
  const column = cell(wrapDegrees(lon + 180) / 360);
  const row = cell(0.5 - Math.asinh(Math.tan(lat * RADIANS)) / (2 * Math.PI));
  let key = "";
  for (let bit = zoom - 1; bit >= 0; bit--) key += ((column >> bit) & 1) + 2 * ((row >> bit) & 1);
  return key;
}

/** A level for each digit, so that one filter takes a tile and all the smaller tiles in it. */
export const tileTopic = (topic: string, tile: string): string => [topic, ...tile].join("/");
