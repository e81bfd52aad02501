import { powerOfTwoAtLeast } from "./buckets.js";
import { type Column, doubles, Slot } from "./rows.js";

/** What a sensor reads too high. The angles are about its own axes, and azimuth's points down. */
export const enum Bias {
  X,
  Y,
  Range,
  Azimuth,
  Pitch,
  Roll,
  Width,
}

/** A count for each cell of a map with no edges. A cell that collides with a busier one has none. */
export class CellCounts {
  readonly mask: number;
  readonly keys: Int32Array;
  readonly counts: Float64Array;

  constructor(cells: number) {
    this.mask = powerOfTwoAtLeast(cells) - 1;
    this.keys = new Int32Array(this.mask + 1).fill(Slot.None);
    this.counts = new Float64Array(this.mask + 1);
  }

  /** The entry that holds a cell. */
  find(key: number): number {
    return this.keys[key & this.mask] === key ? key & this.mask : Slot.None;
  }
}

/** What the run has shown of the sensors, and of where their targets and their clutter are. */
export class Calibration {
  readonly biases: Float64Array;
  /** By sensor: the share of its stated variance of velocity that shows as scatter. */
  readonly velocityScatter: Column<number>;
  /** Each sensor's unexplained reports, when each count was last faded, and whose it is. */
  readonly clutter: CellCounts;
  readonly clutterTimes: Float64Array;
  /** When each began, or began again after it had faded. */
  readonly clutterOnsets: Float64Array;
  readonly clutterSensors: Uint8Array;
  /** By sensor: the time by which all its counts will have faded to nothing that matters. */
  readonly clutterUntil: Column<number>;
  /** Established tracks, each counted in the four cells nearest to it. */
  readonly targets: CellCounts;

  constructor(tracks: number, reports: number, sensors: number) {
    this.biases = new Float64Array(sensors * Bias.Width);
    this.velocityScatter = doubles(sensors);
    this.clutter = new CellCounts(Math.max(8 * reports, 4096));
    this.clutterTimes = new Float64Array(this.clutter.counts.length);
    this.clutterOnsets = new Float64Array(this.clutter.counts.length);
    this.clutterSensors = new Uint8Array(this.clutter.counts.length);
    this.clutterUntil = doubles(sensors);
    this.clutterUntil.fill(Number.NEGATIVE_INFINITY);
    this.targets = new CellCounts(8 * tracks);
  }
}
