import { Gauge } from "../../model/gauges.js";
import type { Scene } from "../scene.js";
import { hashCell, powerOfTwoAtLeast } from "../tables/buckets.js";
import { Measurement as M } from "../tables/scan.js";
import { NONE } from "../tables/slots.js";

/** Cells come in two sizes, in sigmas of the sensor: for a rock, and for a rain cell. */
const CELL_SIGMAS = Float64Array.of(8, 64);
/** How many scans the map remembers. */
const MEMORY = 30;
/** A sensor's first scans are full of targets that have no track yet, and teach nothing. */
const FIRST_SCANS = 2.5;
/** New targets a scan: a steady few, more where there are many, and all those there at the start. */
const STEADY_BIRTHS = 0.1;
const BIRTHS_PER_TRACK = 0.003;
const TARGETS_AT_START = 30;
/** Any sensor sends the odd wild report. As a share of the peak density of its errors. */
const WILD_DENSITY = 1e-8;

/**
 * The density of reports that come from no known target. The profile gives its even part. Each
 * sensor's unexplained reports are counted by place, and what they significantly add is added.
 */
export class ClutterMap {
  /** New targets a scan and square metre, for the scan in hand. */
  birthDensity = Number.NaN;
  private readonly area: number;
  private readonly mask: number;
  /** A direct-mapped table of cells: whose it is, its fading count, and when that was last faded. */
  private readonly keys: Int32Array;
  private readonly counts: Float64Array;
  private readonly times: Float64Array;
  /** By report and cell size: the key of its cell. */
  private readonly cells: Int32Array;

  constructor(private readonly scene: Scene) {
    const [west, south, east, north] = scene.profile.area;
    const size = powerOfTwoAtLeast(Math.max(8 * scene.scan.capacity, 4096));
    this.area = (east - west) * (north - south);
    this.mask = size - 1;
    this.keys = new Int32Array(size).fill(NONE);
    this.counts = new Float64Array(size);
    this.times = new Float64Array(size);
    this.cells = new Int32Array(CELL_SIGMAS.length * scene.scan.capacity);
  }

  /** The key of the small cell that a report of the scan lies in. */
  cellOf(report: number): number {
    return this.cells[report * CELL_SIGMAS.length];
  }

  /** Sets each measurement's density and new share. */
  price(): void {
    const { scan, gauges } = this.scene;
    const { measurements, sensor } = scan;
    const age = Math.max(scan.start - sensor.firstHeard, 0) / sensor.period;
    const atStart = TARGETS_AT_START * Math.exp(-sensor.pd * age);
    const births = STEADY_BIRTHS + BIRTHS_PER_TRACK * gauges[Gauge.ConfirmedTracks] + atStart;
    const even = sensor.clutterPerScan / this.area;
    const looks = MEMORY * (1 - Math.exp(-Math.max(age - FIRST_SCANS, 1) / MEMORY));
    const sigma = sensor.measuresFromSite ? sensor.sigmaRange : sensor.sigmaPosition;
    this.birthDensity = births / this.area;
    for (let report = 0; report < scan.count; report++) {
      const z = report * M.Width;
      let excess = 0;
      for (let level = 0; level < CELL_SIGMAS.length; level++) {
        const side = CELL_SIGMAS[level] * sigma;
        const place = hashCell(
          Math.floor(measurements[z + M.X] / side) | 0,
          Math.floor(measurements[z + M.Y] / side) | 0,
        );
        const key = hashCell(place, sensor.index * CELL_SIGMAS.length + level);
        this.cells[report * CELL_SIGMAS.length + level] = key;
        if (this.keys[key & this.mask] !== key) continue;
        this.fade(key & this.mask);
        const exposure = side * side * looks;
        const expected = (even + this.birthDensity) * exposure;
        excess = Math.max(
          excess,
          (this.counts[key & this.mask] - expected - 3 * Math.sqrt(expected) - 3) / exposure,
        );
      }
      const wild = WILD_DENSITY / (Math.PI * (measurements[z + M.XX] + measurements[z + M.YY]));
      const density = even + excess + this.birthDensity;
      measurements[z + M.Density] *= density + wild;
      measurements[z + M.NewShare] = this.birthDensity / density;
    }
  }

  /** Counts each report by the probability that no target caused it. */
  learn(): void {
    const { keys, counts } = this;
    const { scan, pairs, tracks } = this.scene;
    if (scan.start - scan.sensor.firstHeard < FIRST_SCANS * scan.sensor.period) return;
    for (let report = 0; report < scan.count; report++) {
      const owner = pairs.owner[report];
      const unexplained = owner === NONE ? 1 : 1 - tracks.existence[owner];
      if (unexplained < 0.1) continue;
      for (let level = 0; level < CELL_SIGMAS.length; level++) {
        const key = this.cells[report * CELL_SIGMAS.length + level];
        const cell = key & this.mask;
        if (keys[cell] === key) {
          counts[cell] += unexplained;
        } else if (counts[cell] > 1) {
          // Another place holds the entry, and gives it up only if it is no busier than this one.
          counts[cell]--;
        } else {
          keys[cell] = key;
          counts[cell] = unexplained;
          this.times[cell] = scan.end;
        }
      }
    }
  }

  private fade(cell: number): void {
    const { scan } = this.scene;
    const elapsed = scan.end - this.times[cell];
    if (elapsed <= 0) return;
    this.counts[cell] *= Math.exp(-elapsed / (MEMORY * scan.sensor.period));
    this.times[cell] = scan.end;
  }
}
