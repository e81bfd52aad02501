import type { Parameters } from "../parameters.js";
import { hashCell } from "../tables/buckets.js";
import { CellCounts } from "../tables/calibration.js";
import { Slot } from "../tables/rows.js";
import { type Blobs, Gap, type Site } from "./blobs.js";

/** What the map needs to know of a sensor and its look. */
export interface Look extends Site {
  readonly index: number;
  readonly extent: number;
  readonly gap: number;
  readonly period: number;
  readonly lastHeard: number;
}

const enum Beside {
  Gaps = 2,
}

const enum Room {
  CellsPerPoint = 16,
}

/** A place is remembered for this many times as long as it has been filled, so a passing lorry leaves little trace. */
const enum Memory {
  PerAge = 4,
  /** The periods from its onset to its end, once it has been filled for more than two. */
  Settled = 16,
}

/** A wall is far longer than its points are apart, so no target is expected to be more than this many gaps long. */
export const enum Target {
  Gaps = 4,
}

/** Why a point is no scenery. */
export const enum Spared {
  No,
  InOutline,
  Moving,
}

export const longestTarget = ({ extent, gap }: Look, { sceneryLength }: Parameters): number =>
  sceneryLength * Math.max(extent, Target.Gaps * gap);

/**
 * A map of walls and coasts: the places of blobs that are far longer than any target. It remembers them,
 * so that the piece of a wall between two shadows is still known for what it is. A place counts only from its
 * second look, so the front of a long vehicle is never scenery.
 */
export class Scenery {
  /** The caller marks the points that are known to be of something that moves. */
  readonly isSpared: Uint8Array;
  /** A cell's count is the time until which it is scenery, and its onset the time since which it has been. */
  private readonly cells: CellCounts;
  private readonly onsets: Float64Array;
  /** Tells apart the maps of different sensors, and of different sizes of cell. */
  private map = 0;
  /** The time for which there has been any scenery, and is. */
  private since = Number.NaN;
  private until = Number.NEGATIVE_INFINITY;

  constructor(
    capacity: number,
    private readonly parameters: Parameters,
  ) {
    this.isSpared = new Uint8Array(capacity);
    this.cells = new CellCounts(Room.CellsPerPoint * capacity);
    this.onsets = new Float64Array(this.cells.counts.length);
  }

  /** Finds the blobs among a look's points, and leaves those of the scenery in none. */
  findBlobs(blobs: Blobs, count: number, look: Look): void {
    const { places, of } = blobs;
    const { isSpared, onsets } = this;
    const { keys, counts, mask } = this.cells;
    const { gap, period, lastHeard: now } = look;
    blobs.longest = longestTarget(look, this.parameters);
    const memory = this.parameters.sceneryMemory * period;
    if (now > this.until) this.since = now;
    const isYoung = now - this.since < Memory.PerAge * period;
    let hasAny = false;
    this.map = hashCell(look.index, (1024 * Math.log(gap)) | 0);
    blobs.find(count, gap, look);
    for (let point = 0; point < count; point++) {
      const isLong = !isSpared[point] && blobs.isLong(of[point]);
      if (!isLong && now > this.until) continue;
      const column = Math.floor((Gap.Cells * places[2 * point]) / gap) | 0;
      const row = Math.floor((Gap.Cells * places[2 * point + 1]) / gap) | 0;
      const key = hashCell(hashCell(column, row), this.map);
      const cell = key & mask;
      const age = keys[cell] === key && counts[cell] >= now ? now - onsets[cell] : 0;
      if (isLong) {
        keys[cell] = key;
        onsets[cell] = now - age;
        counts[cell] = now + Math.min(Memory.PerAge * (age + period), memory);
        this.until = now + memory;
      }
      hasAny ||= isLong || age > 0;
      const isKnown =
        isSpared[point] !== Spared.Moving &&
        age > (isSpared[point] ? this.parameters.clutterMemory * period : 0);
      // A wall's noise strays into the next cells, and beams that graze it slide along it.
      if (
        isKnown ||
        (isLong &&
          (isYoung ||
            blobs.isSparse[point] ||
            this.isNear(places, 2 * point, look, 1, Memory.Settled)))
      )
        places[2 * point] = Number.NaN;
    }
    if (!hasAny) return;
    blobs.find(count, gap);
    // A wall that has just come into view is no vehicle's front.
    for (let point = 0; point < count; point++)
      if (of[point] !== Slot.None && !isSpared[point] && blobs.isLong(of[point]))
        of[point] = Slot.None;
  }

  /** Whether there is scenery within a target's length of the place at `places[at]`, on the last look's map. */
  isBeside(places: Float64Array, at: number, look: Look): boolean {
    const reach = Math.ceil(Gap.Cells * Math.min(Beside.Gaps, look.extent / look.gap));
    return look.lastHeard <= this.until && this.isNear(places, at, look, reach, 0);
  }

  private isNear(
    places: Float64Array,
    at: number,
    look: Look,
    reach: number,
    periods: number,
  ): boolean {
    const { counts } = this.cells;
    const column = Math.floor((Gap.Cells * places[at]) / look.gap) | 0;
    const row = Math.floor((Gap.Cells * places[at + 1]) / look.gap) | 0;
    for (let up = -reach; up <= reach; up++) {
      for (let across = -reach; across <= reach; across++) {
        const cell = this.cells.find(hashCell(hashCell(column + across, row + up), this.map));
        if (cell === Slot.None || counts[cell] < look.lastHeard) continue;
        if (counts[cell] - this.onsets[cell] > periods * look.period) return true;
      }
    }
    return false;
  }
}
