import { Plane, RADIANS, wrapDegrees } from "../../../model/geodesy.js";
import type { LatLon } from "../../../model/profile.js";
import type { Sheet } from "./sheet.js";

const TILE_PIXELS = 256;
const EQUATOR = 40_075_017;
const MAX_LATITUDE = 85.05;
const MAX_ZOOM = 19;
const MAX_TILES_SHOWN = 100;
const TILES_KEPT = 400;
/** A tile that is late or missing is stood in for by a part of one this many levels coarser. */
const MAX_COARSER = 5;
const RETRY_MS = 30_000;

interface Tile {
  zoom: number;
  column: number;
  row: number;
}

const columnOf = (lon: number, zoom: number): number => ((lon + 180) / 360) * 2 ** zoom;

function rowOf(lat: number, zoom: number): number {
  const held = Math.min(Math.max(lat, -MAX_LATITUDE), MAX_LATITUDE);
  return (0.5 - Math.asinh(Math.tan(held * RADIANS)) / (2 * Math.PI)) * 2 ** zoom;
}

function cornerOf(zoom: number, column: number, row: number): LatLon {
  const lat = Math.atan(Math.sinh(Math.PI * (1 - (2 * row) / 2 ** zoom))) / RADIANS;
  return { lat, lon: (360 * column) / 2 ** zoom - 180 };
}

function tilesInSight({ camera }: Sheet, plane: Plane): Tile[] {
  const middle = plane.unproject(camera.x, camera.y);
  const across = (EQUATOR * Math.cos(middle.lat * RADIANS)) / (TILE_PIXELS * camera.scale);
  const zoom = Math.min(Math.max(Math.round(Math.log2(across)), 0), MAX_ZOOM);
  const rim = camera.rim().map(({ x, y }) => plane.unproject(x, y));
  const near = (lon: number): number => middle.lon + wrapDegrees(lon - middle.lon + 180) - 180;
  const columns = rim.map(({ lon }) => Math.floor(columnOf(near(lon), zoom)));
  const rows = rim.map(({ lat }) => Math.floor(rowOf(lat, zoom)));
  const tiles: Tile[] = [];
  for (let row = Math.min(...rows); row <= Math.max(...rows); row++) {
    for (let column = Math.min(...columns); column <= Math.max(...columns); column++) {
      // Only a view of a pole has so many, and the tiles do not reach there.
      if (tiles.push({ zoom, column, row }) > MAX_TILES_SHOWN) return [];
    }
  }
  return tiles;
}

/** Web Mercator tiles, laid on the tracker's plane. */
export class TileLayer {
  private readonly images = new Map<string, HTMLImageElement>();

  constructor(private readonly onLoad: () => void) {}

  draw(sheet: Sheet, template: string, origin: LatLon): void {
    const plane = new Plane(origin);
    for (const tile of tilesInSight(sheet, plane)) {
      for (let coarser = 0; coarser <= Math.min(MAX_COARSER, tile.zoom); coarser++) {
        const image = this.imageOf(template, tile, coarser);
        if (!image?.naturalWidth || !image.complete) continue;
        layTile(sheet, plane, tile, image, 2 ** coarser);
        break;
      }
    }
  }

  /** Only a tile of the view's own level is asked for. */
  private imageOf(template: string, tile: Tile, coarser: number): HTMLImageElement | undefined {
    const { images } = this;
    const zoom = tile.zoom - coarser;
    const url = template
      .replaceAll("{z}", String(zoom))
      .replaceAll("{x}", String((tile.column >> coarser) & (2 ** zoom - 1)))
      .replaceAll("{y}", String(tile.row >> coarser));
    if (images.has(url) || coarser > 0) return images.get(url);
    const image = Object.assign(new Image(), { src: url });
    image.addEventListener("load", this.onLoad);
    image.addEventListener("error", () => setTimeout(() => images.delete(url), RETRY_MS));
    images.set(url, image);
    if (images.size > TILES_KEPT) images.delete(images.keys().next().value as string);
    return image;
  }
}

/** A wide tile bends on the plane, so it is laid in patches. The image spans `span` tiles. */
function layTile(sheet: Sheet, plane: Plane, tile: Tile, image: HTMLImageElement, span: number) {
  const { pen, camera } = sheet;
  const { zoom, column, row } = tile;
  const patches = Math.min(2 ** Math.max(9 - zoom, 0), 8);
  const size = image.naturalWidth / span / patches;
  const pixelAt = (across: number, down: number): [number, number] => {
    const { lat, lon } = cornerOf(zoom, column + across / patches, row + down / patches);
    return camera.pixelOf(plane.project(lat, lon));
  };
  // A little overlap hides the seams.
  const overlap = 1 + (patches > 1 ? 1.5 * patches : 0.6) / TILE_PIXELS;
  for (let down = 0; down < patches; down++) {
    for (let across = 0; across < patches; across++) {
      const [x, y] = pixelAt(across, down);
      const [eastX, eastY] = pixelAt(across + 1, down);
      const [southX, southY] = pixelAt(across, down + 1);
      const fromX = ((column & (span - 1)) * patches + across) * size;
      const fromY = ((row & (span - 1)) * patches + down) * size;
      pen.save();
      pen.transform(eastX - x, eastY - y, southX - x, southY - y, x, y);
      pen.drawImage(image, fromX, fromY, size, size, 0, 0, overlap, overlap);
      pen.restore();
    }
  }
}
