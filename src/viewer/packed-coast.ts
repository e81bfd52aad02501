// The outlines of the world's land as bytes. The build packs them, and only the page unpacks them.
import type { LatLon } from "../model/profile.js";

/** A closed outline, as columns and rows of a grid of longitudes and latitudes. */
export type Ring = [column: number, row: number][];

/** TopoJSON's grid: the degrees to a column and to a row, and where the first of each is. */
export interface Grid {
  scale: [lon: number, lat: number];
  translate: [lon: number, lat: number];
}

const GRID_BYTES = 4 * Float64Array.BYTES_PER_ELEMENT;
const MORE = 0x80;

/** The grid, then each ring's length and its steps, as Protocol Buffers' zigzag varints. */
export function packCoast({ scale, translate }: Grid, rings: Ring[]): Uint8Array {
  const bytes = [...new Uint8Array(Float64Array.of(...scale, ...translate).buffer)];
  const put = (integer: number): void => {
    let rest = (integer << 1) ^ (integer >> 31);
    for (; rest >= MORE; rest >>= 7) bytes.push(MORE | (rest % MORE));
    bytes.push(rest);
  };
  for (const ring of rings) {
    put(ring.length);
    ring.forEach(([column, row], index) => {
      const [lastColumn, lastRow] = ring[index - 1] ?? [0, 0];
      put(column - lastColumn);
      put(row - lastRow);
    });
  }
  return Uint8Array.from(bytes);
}

export function* unpackCoast(bytes: Uint8Array): Generator<LatLon[]> {
  const [width, height, west, south] = new Float64Array(
    Uint8Array.from(bytes.subarray(0, GRID_BYTES)).buffer,
  );
  let at = GRID_BYTES;
  const take = (): number => {
    let zigzag = 0;
    for (let shift = 0, byte = MORE; byte >= MORE; shift += 7) {
      byte = bytes[at++];
      zigzag |= (byte % MORE) << shift;
    }
    return (zigzag >> 1) ^ -(zigzag & 1);
  };
  while (at < bytes.length) {
    let [column, row] = [0, 0];
    yield Array.from({ length: take() }, () => {
      column += take();
      row += take();
      return { lon: west + column * width, lat: south + row * height };
    });
  }
}
