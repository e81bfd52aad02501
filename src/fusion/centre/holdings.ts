import type { Moving } from "./moving.js";

/** What a message says of itself. */
export interface Heading {
  source: string;
  /** Differs at each start of the source, whose track numbers may then begin again. */
  run: string;
  /** 0 for a board, and for a centre more than for any of its sources. */
  level: number;
  /** Counts the outputs of the run. */
  sequence: number;
  t: number;
  /** The parts of an output, together, hold every track that the source has in this tile. */
  tile: string;
  part: number;
  parts: number;
}

interface Tile {
  t: number;
  sequence: number;
  partsHeard: Set<number>;
  /** The last output that came whole. A track that was not in it has ended, or left the tile. */
  whole: number;
}

/** The newest word on one track of one source. */
export interface Held {
  moving: Moving;
  sequence: number;
  tile: Tile;
  /** The fused track that it was last part of, or 0, and in which picture. */
  number: number;
  picture: number;
}

export interface Source {
  name: string;
  run: string;
  level: number;
  /** Of its newest message. */
  t: number;
  tiles: Map<string, Tile>;
  tracks: Map<number, Held>;
}

export type Receipt = "used" | "duplicate" | "late" | "full";

export const MAX_SOURCES = 1000;
export const MAX_HELD = 200_000;
const MAX_TILES = 4096;
/** How long a silent source's tracks keep their fused numbers, in case it comes back. */
const MEMORY_SECONDS = 600;
/** A track that leaves one tile is soon heard of in the next. */
const ENDED_SECONDS = 10;

export const hasEnded = ({ sequence, tile }: Held): boolean => sequence < tile.whole;

/** What each source last said. The order in which messages come makes no difference to it. */
export class Holdings {
  private readonly byRun = new Map<string, Source>();
  private held = 0;

  /** In an order that does not depend on who was heard first. */
  sources(): Source[] {
    return [...this.byRun].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, source]) => source);
  }

  /** `tracks` is called only for a message that is news. */
  take(heading: Heading, tracks: () => Moving[]): Receipt {
    const { sequence, part, t } = heading;
    const source = this.sourceOf(heading);
    const tile = source.tiles.get(heading.tile) ?? { t, sequence, partsHeard: new Set(), whole: 0 };
    if (sequence < tile.sequence) return "late";
    if (sequence === tile.sequence && tile.partsHeard.has(part)) return "duplicate";
    if (!source.tiles.has(heading.tile) && source.tiles.size >= MAX_TILES) return "full";
    const news = tracks();
    source.tiles.set(heading.tile, tile);
    if (sequence > tile.sequence) tile.partsHeard.clear();
    source.t = tile.t = t;
    tile.sequence = sequence;
    if (tile.partsHeard.add(part).size >= heading.parts) tile.whole = sequence;

    let receipt: Receipt = "used";
    for (const moving of news) {
      const held = source.tracks.get(moving.labels.track);
      if (held !== undefined) {
        if (sequence > held.sequence) Object.assign(held, { moving, sequence, tile });
      } else if (this.held < MAX_HELD) {
        source.tracks.set(moving.labels.track, { moving, sequence, tile, number: 0, picture: 0 });
        this.held++;
      } else receipt = "full";
    }
    return receipt;
  }

  /** Lets go of what is too far from `t` to be wanted again. */
  forget(t: number): void {
    // With little room, the living come before the memory of the dead.
    const memory = this.held > 0.9 * MAX_HELD ? ENDED_SECONDS : MEMORY_SECONDS;
    for (const [key, source] of this.byRun) {
      for (const [track, held] of source.tracks) {
        if (Math.abs(t - held.moving.t) <= (hasEnded(held) ? ENDED_SECONDS : memory)) continue;
        source.tracks.delete(track);
        this.held--;
      }
      for (const [name, tile] of source.tiles) {
        if (Math.abs(source.t - tile.t) > MEMORY_SECONDS) source.tiles.delete(name);
      }
      if (source.tracks.size === 0 && t - source.t > MEMORY_SECONDS) this.byRun.delete(key);
    }
  }

  private sourceOf({ source: name, run, level, t }: Heading): Source {
    const key = JSON.stringify([name, run]);
    const source = this.byRun.get(key) ?? {
      name,
      run,
      level,
      t,
      tiles: new Map(),
      tracks: new Map(),
    };
    if (!this.byRun.has(key) && this.byRun.size >= MAX_SOURCES) {
      const [oldKey, oldest] = [...this.byRun].reduce((a, b) => (b[1].t < a[1].t ? b : a));
      this.held -= oldest.tracks.size;
      this.byRun.delete(oldKey);
    }
    this.byRun.set(key, source);
    return source;
  }
}
