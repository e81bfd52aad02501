import { Gauge } from "../../model/gauges.js";
import type { Scene } from "../scene.js";
import { hashCell, powerOfTwoAtLeast } from "../tables/buckets.js";
import { rowAt } from "../tables/rows.js";
import { Measurement as M } from "../tables/scan.js";
import { Slot } from "../tables/slots.js";

/** Cells come in two sizes, in sigmas of the sensor: for a rock, and for a rain cell. */
const CELL_SIGMAS = Float64Array.of(8, 64);
/** How many scans the map remembers. */
const MEMORY = 30;
/** A place with fewer unexplained reports than this has no clutter of its own. */
const MIN_COUNT = 3;
/** A sensor's first scans are full of targets that have no track yet, and teach nothing. */
const FIRST_SCANS = 2.5;
/** New targets a scan: a steady few, more where there are many, and all those there at the start. */
const STEADY_BIRTHS = 0.1;
const BIRTHS_PER_TRACK = 0.003;
const TARGETS_AT_START = 30;
/** Targets gather, in harbours and on roads: new ones come within about this many sigmas of a track. */
const GATHERING_SIGMAS = 24;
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
  /** By sensor: the time by which all its counts will have faded below the least. */
  private readonly busyUntil: Float64Array;
  private excess = Number.NaN;
  private looks = Number.NaN;
  private sigma = Number.NaN;
  private even = Number.NaN;

  constructor(private readonly scene: Scene) {
    const [west, south, east, north] = scene.profile.area;
    const size = powerOfTwoAtLeast(Math.max(8 * scene.scan.capacity, 4096));
    this.area = (east - west) * (north - south);
    this.mask = size - 1;
    this.keys = new Int32Array(size).fill(Slot.None);
    this.counts = new Float64Array(size);
    this.times = new Float64Array(size);
    this.busyUntil = new Float64Array(scene.sensors.list.length).fill(Number.NEGATIVE_INFINITY);
  }

  /** The key of the cell of one size that a report of the scan lies in. */
  cellOf(report: number, level: number): number {
    const { measurements, sensor } = this.scene.scan;
    const side = CELL_SIGMAS[level] * this.sigma;
    const column = Math.floor(measurements[report * M.Width + M.X] / side) | 0;
    const row = Math.floor(measurements[report * M.Width + M.Y] / side) | 0;
    return hashCell(hashCell(column, row), 2 * sensor.index + level);
  }

  /** Sets each measurement's density and new share. */
  price(): void {
    const { scan, gauges } = this.scene;
    const { measurements, sensor } = scan;
    const age = Math.max(scan.start - sensor.firstHeard, 0) / sensor.period;
    const atStart = TARGETS_AT_START * Math.exp(-sensor.pd * age);
    const births = STEADY_BIRTHS + BIRTHS_PER_TRACK * gauges[Gauge.ConfirmedTracks] + atStart;
    this.looks = MEMORY * (1 - Math.exp(-Math.max(age - FIRST_SCANS, 1) / MEMORY));
    this.sigma = sensor.measuresFromSite ? sensor.sigmaRange : sensor.sigmaPosition;
    this.birthDensity = births / this.area;
    this.even = sensor.clutterPerScan / this.area + this.birthDensity;
    const tracks = Math.max(gauges[Gauge.ConfirmedTracks], 1);
    const gathered = (births - atStart) / (tracks * (GATHERING_SIGMAS * this.sigma) ** 2);
    scan.gathering = gathered / this.birthDensity;
    const hasLearnt = scan.end < this.busyUntil[sensor.index];
    for (let report = 0; report < scan.count; report++) {
      const z = rowAt(report * M.Width);
      this.excess = 0;
      if (hasLearnt)
        for (let level = 0; level < CELL_SIGMAS.length; level++) this.read(report, level);
      const wild = WILD_DENSITY / (Math.PI * (measurements[z + M.XX] + measurements[z + M.YY]));
      const density = this.even + this.excess;
      measurements[z + M.Density] *= density + gathered + wild;
      measurements[z + M.NewShare] = this.birthDensity / density;
    }
  }

  /** Raises `excess` to the density that a report's cell has significantly more than the even one. */
  private read(report: number, level: number): void {
    const key = this.cellOf(report, level);
    const cell = key & this.mask;
    if (this.keys[cell] !== key) return;
    this.fade(cell);
    const side = CELL_SIGMAS[level] * this.sigma;
    const exposure = side * side * this.looks;
    const expected = this.even * exposure;
    const surplus = this.counts[cell] - expected - 3 * Math.sqrt(expected) - MIN_COUNT;
    this.excess = Math.max(this.excess, surplus / exposure);
  }

  /** Counts each report by the probability that no target caused it. */
  learn(): void {
    const { keys, counts } = this;
    const { scan, pairs, tracks } = this.scene;
    if (scan.sensor.clutterPerScan === 0) return;
    if (scan.start - scan.sensor.firstHeard < FIRST_SCANS * scan.sensor.period) return;
    for (let report = 0; report < scan.count; report++) {
      const owner = pairs.owner[report];
      const unexplained = owner === Slot.None ? 1 : 1 - tracks.existence[owner];
      if (unexplained < 0.1) continue;
      for (let level = 0; level < CELL_SIGMAS.length; level++) {
        const key = this.cellOf(report, level);
        const cell = key & this.mask;
        if (keys[cell] === key) {
          this.fade(cell);
          counts[cell] += unexplained;
          const until = scan.end + MEMORY * scan.sensor.period * Math.log(counts[cell] / MIN_COUNT);
          this.busyUntil[scan.sensor.index] = Math.max(this.busyUntil[scan.sensor.index], until);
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
