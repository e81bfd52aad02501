import { LAYOUTS, type Layout, OLD_RADAR_TRACKS, PLOT_EXPANSION, type Shape } from "./layouts.js";

/** A category byte and two of length. */
export const HEADER_BYTES = 3;
/** Real blocks fit an Ethernet frame. */
export const MAX_BLOCK_BYTES = 16384;

/** A record's items by name, such as `040`, and its subitems, such as `380/ADR`. */
export type Items = Map<string, Buffer>;

/** Cuts a data block into records. Undefined unless they fill it exactly, as sound ones do. */
export function parseBlock(block: Buffer): Items[] | undefined {
  const layout = LAYOUTS.get(block[0]);
  if (layout === undefined) return undefined;
  const records: Items[] = [];
  let at = HEADER_BYTES;
  while (at < block.length) {
    // Some senders pad a block to an even length.
    if (records.length > 0 && block.length - at < 4 && !block.subarray(at).some(Boolean)) break;
    const items: Items = new Map();
    // The oldest categories may name their source in a block's first record alone.
    const source = block[0] <= 2 ? records.at(-1)?.get("010") : undefined;
    if (source !== undefined) items.set("010", source);
    at = readItems(block, at, isOldTrack(block, at) ? OLD_RADAR_TRACKS : layout, "", items);
    if (at > block.length || !items.has("010")) return undefined;
    records.push(items);
  }
  return records.length > 0 ? records : undefined;
}

function isOldTrack(block: Buffer, start: number): boolean {
  if (block[0] !== 1) return false;
  const sourceBytes = block[start] & 0x80 ? 2 : 0;
  return block[endOf(block, start, { extended: 1 }) + sourceBytes] >= 0x80;
}

/** The subitems of a plot's item RE, up to the extended range. None if it is malformed. */
export function parsePlotExpansion(item: Buffer): Items {
  const bytes = Buffer.from(item.subarray(1));
  bytes[0] &= 0xff00 >> PLOT_EXPANSION.length;
  const items: Items = new Map();
  return readItems(bytes, 0, PLOT_EXPANSION, "", items) <= bytes.length ? items : new Map();
}

/** Each of these returns where what it read ends: past the block's end if that is malformed. */
function readItems(
  block: Buffer,
  start: number,
  layout: Layout,
  prefix: string,
  items: Items,
): number {
  const presenceEnd = endOf(block, start, { extended: 1 });
  let at = presenceEnd;
  for (let bit = 0; at <= block.length && bit < 7 * (presenceEnd - start); bit++) {
    if ((block[start + Math.floor(bit / 7)] & (0x80 >> (bit % 7))) === 0) continue;
    const item = layout[bit];
    if (!item) return Infinity;
    const [name, shape] = item;
    const from = at;
    at = Array.isArray(shape)
      ? readItems(block, at, shape, `${name}/`, items)
      : endOf(block, at, shape);
    items.set(prefix + name, block.subarray(from, at));
  }
  return at;
}

function endOf(block: Buffer, start: number, shape: Exclude<Shape, Layout>): number {
  if (start >= block.length) return Infinity;
  if (typeof shape === "number") return start + shape;
  if (shape === "explicit") return block[start] === 0 ? Infinity : start + block[start];
  if ("repeated" in shape) return start + 1 + block[start] * shape.repeated;
  let end = start + shape.extended;
  const limit = start + shape.extended * (shape.mostParts ?? Infinity);
  while (end < limit && end <= block.length && block[end - 1] & 1) end += shape.extended;
  return end;
}

/** The reverse of reading: presence bits, then the items that are given, in the layout's order. */
export function encodeItems(layout: Layout, items: Items, prefix = ""): Buffer {
  const presence: number[] = [];
  const parts: Buffer[] = [];
  for (const [bit, item] of layout.entries()) {
    if (item === null) continue;
    const [name, shape] = item;
    const bytes = Array.isArray(shape)
      ? encodeItems(shape, items, `${name}/`)
      : items.get(prefix + name);
    if (bytes === undefined || bytes.length === 0) continue;
    while (presence.length <= Math.floor(bit / 7)) presence.push(0);
    presence[presence.length - 1] |= 0x80 >> (bit % 7);
    parts.push(bytes);
  }
  const chained = presence.map((byte, index) => (index < presence.length - 1 ? byte | 1 : byte));
  return Buffer.concat([Buffer.from(chained), ...parts]);
}
