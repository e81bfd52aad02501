import { biasGauge } from "../../../model/gauges.js";
import { Cutoff, Limit } from "../../limits.js";
import { Comparison } from "../../models/comparison.js";
import { restingShare, squaredSpeed } from "../../models/kinematics.js";
import { Offsets } from "../../models/offsets.js";
import type { SensorModels } from "../../sensors/index.js";
import { Search } from "../../sensors/model.js";
import { Belief } from "../../tables/beliefs.js";
import { Bias } from "../../tables/calibration.js";
import type { Writing } from "../../tables/index.js";
import {
  type Column,
  doubles,
  integers,
  type Optional,
  type Report,
  rowAt,
  Slot,
  type Track,
} from "../../tables/rows.js";
import { Status } from "../../tables/tracks.js";

const enum Sampling {
  TracksPerScan = 64,
  /** A bias can put a target's report far outside its gate, so the search is this wide, squared. */
  Gate = 64,
  /** The lead over the next nearest that makes a track's own report clearly the right one. */
  Lead = 20,
  /** A target shows another side after this many lengths of a manoeuvre. */
  AspectLength = 4,
  /** Biases are expected within this many of their sensor's errors. */
  PriorSigmas = 5,
}

/** Where two biases explain about as much, these factors settle which is taken. */
const enum Preference {
  Polar = 1.1,
  /** A craft that sends its identity has its position from satellites. */
  Identified = 0.5,
}

const ERROR_OF_BIAS = [
  "sigmaPosition",
  "sigmaPosition",
  "sigmaRange",
  "sigmaAzimuth",
  "sigmaElevation",
  "sigmaElevation",
] as const;

/**
 * Learns sensors' constant biases from two sensors' raw reports of one moving target. It does not use
 * the tracks' positions, which the biases pull along, nor need association to succeed. Sensors see
 * different parts of a target, and no number of reports averages that away while it stands still.
 */
export class Registration {
  private readonly offsets: Offsets;
  private readonly comparison: Comparison;
  /** The comparisons that a track has served for, fading as it moves on, and when they last faded. */
  private readonly served: Column<Track>;
  private readonly faded: Column<Track>;
  private readonly search = new Float64Array(Search.Width);
  private readonly found: Column<number, Report> = integers(Limit.Neighbours);
  /** [0] is when biases were last applied. */
  private readonly applied = Float64Array.of(Number.NEGATIVE_INFINITY);

  constructor(
    private readonly tables: Writing<"calibration">,
    private readonly models: SensorModels,
  ) {
    this.offsets = new Offsets(
      tables.sensors.list.length,
      Bias.Width,
      tables.parameters.biasEvidence,
    );
    this.comparison = new Comparison(tables, models, this.offsets);
    this.served = doubles(tables.tracks.capacity);
    this.faded = doubles(tables.tracks.capacity);
  }

  sample(): void {
    const { comparison } = this;
    const { scan, tracks, beliefs, assignment, pairs } = this.tables;
    let compared = 0;
    for (let i = 0; i < pairs.generalCount; i++) {
      const track = pairs.general[i];
      // A bias makes each sensor's track look like its artefact, so those that are held back count too.
      const isThere =
        tracks.status[track] !== Status.Tentative &&
        beliefs.rows[rowAt(track * Belief.Width) + Belief.Presence] >= 0.5;
      if (pairs.isPassedOver[track] || !isThere || !this.hasMoreToGive(track)) continue;
      if (compared < Sampling.TracksPerScan && comparison.aim(track)) {
        compared++;
        this.served[track] += this.compareNearest(track) ? comparison.worth : 1;
      }
      const chosen = assignment.chosen[track];
      const isClear =
        chosen !== Slot.None &&
        assignment.difficulty[track] < 1 + Cutoff.Odds &&
        !assignment.isShared[track];
      if (!isClear || !this.models.current.fixesPlace) continue;
      if (!comparison.remembers(track)) {
        this.served[track] = 0;
        this.faded[track] = scan.end;
      }
      comparison.remember(track, pairs.report[chosen]);
    }
  }

  /** Moves each sensor's biases toward the estimate, slowly enough for its own tracks to follow. */
  apply(): void {
    const { offsets } = this;
    const { sensors, scan, calibration, counters } = this.tables;
    const { biases } = calibration;
    const elapsed = scan.end - this.applied[0];
    this.applied[0] = scan.end;
    for (let offset = 0; offset < Bias.Width * sensors.count; offset++) {
      const sensor = sensors.list[(offset / Bias.Width) | 0];
      const bias = offset % Bias.Width;
      offsets.prior[offset] = Sampling.PriorSigmas * sensor[ERROR_OF_BIAS[bias]] || 1;
      offsets.preference[offset] =
        bias < Bias.Range ? 1 - Preference.Identified * sensor.identified : Preference.Polar;
    }
    offsets.solve(sensors.count);
    for (let offset = 0; offset < Bias.Width * sensors.count; offset++) {
      const sensor = (offset / Bias.Width) | 0;
      const most =
        (offsets.prior[offset] / Sampling.PriorSigmas) *
        Math.min(elapsed / sensors.list[sensor].period, 1);
      biases[offset] +=
        Math.max(-most, Math.min(offsets.estimate[offset] - biases[offset], most)) || 0;
      counters.gauges[biasGauge(sensor, offset % Bias.Width)] = biases[offset];
    }
  }

  clearSensor(sensor: number): void {
    for (let offset = sensor * Bias.Width; offset < (sensor + 1) * Bias.Width; offset++) {
      this.offsets.eliminate(offset);
      this.tables.calibration.biases[offset] = 0;
    }
    this.comparison.forget(sensor);
  }

  private hasMoreToGive(track: Track): boolean {
    const { served, faded, tables } = this;
    const { scan, world, parameters } = tables;
    const speed = Math.sqrt(squaredSpeed(tables, track));
    if (speed < world.crawlSpeed || restingShare(tables, track) > Cutoff.Odds) return false;
    if (!this.comparison.remembers(track)) return true;
    const moved =
      (speed * Math.max(scan.end - faded[track], 0)) / (Sampling.AspectLength * world.length);
    if (served[track] > parameters.aspectComparisons * (1 + moved)) return false;
    served[track] /= 1 + moved;
    faded[track] = Math.max(scan.end, faded[track]);
    return true;
  }

  /** Says whether one report was clearly the track's. */
  private compareNearest(track: Track): boolean {
    const { search, found, comparison } = this;
    const { measurements, assignment } = this.tables;
    let nearest: Optional<Report> = Slot.None;
    let least: number = Sampling.Gate;
    let second = Number.POSITIVE_INFINITY;
    search[Search.Gate] = Cutoff.WideGate;
    this.models.current.geometry.enclose(track, search);
    for (let i = measurements.index.search(search, found, Limit.Neighbours) - 1; i >= 0; i--) {
      const distance = comparison.distance(track, found[i]);
      if (distance >= Sampling.Gate) continue;
      if (nearest !== Slot.None) second = Math.min(second, Math.max(least, distance));
      if (distance >= least) continue;
      nearest = found[i];
      least = distance;
    }
    if (nearest === Slot.None) return false;
    if (second < (assignment.owner[nearest] === track ? least + Sampling.Lead : Sampling.Gate))
      return false;
    comparison.addEquations(track, nearest);
    return true;
  }
}
