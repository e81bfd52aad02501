import { gaugesLength, SensorGauge } from "../../../model/gauges.js";
import { ReportField as Field } from "../../../model/records.js";
import { velocityDistance } from "../../models/kinematics.js";
import type { SensorModels } from "../../sensors/index.js";
import { View } from "../../tables/beliefs.js";
import type { Writing } from "../../tables/index.js";
import { localMeasurement } from "../../tables/measurements.js";
import { Fit } from "../../tables/pairs.js";
import { type Report, rowAt, Slot, type Track } from "../../tables/rows.js";
import { Source } from "../../tables/sources.js";
import { Status } from "../../tables/tracks.js";

const enum Scatter {
  /** The reports of a scan that it is learnt from, and the factor by which each moves it. */
  Samples = 8,
  Step = 1.1,
}

/** Sums up how a sensor's reports fit their tracks. */
export class Innovations {
  private readonly z = localMeasurement();

  constructor(
    private readonly tables: Writing<"calibration">,
    private readonly models: SensorModels,
  ) {}

  /** The statistics are against the noise that the profile states, whatever each track has made of it. */
  run(): void {
    const { scan, assignment, tracks, pairs, sources, counters } = this.tables;
    const { index } = scan.sensor;
    let gated = scan.count - assignment.unownedCount;
    let count = 0;
    let sum = 0;
    for (let i = 0; i < assignment.unownedCount; i++)
      if (this.isExplained(assignment.unowned[i])) gated++;
    for (let i = pairs.routineCount; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      const chosen = assignment.chosen[track];
      if (chosen === Slot.None) continue;
      const report = pairs.report[chosen];
      if (assignment.owner[report] !== track) continue;
      if (tracks.status[track] === Status.Tentative) {
        gated--;
        continue;
      }
      if (this.isAlone(track)) counters.gauges[gaugesLength(index) + SensorGauge.Alone]++;
      const fit = rowAt(chosen * Fit.Width);
      const share = pairs.fits[fit + Fit.NoiseShare];
      sum +=
        pairs.fits[fit + Fit.Nis] /
        (1 - share + share / sources.rows[sources.at(track, index) + Source.NoiseScale]);
      if (count++ < Scatter.Samples && !Number.isNaN(scan.records[scan.at[report] + Field.Vx]))
        this.learnScatter(track, report);
    }
    const at = gaugesLength(index);
    counters.gauges[at + SensorGauge.Contacts] += scan.count;
    counters.gauges[at + SensorGauge.Gated] += gated;
    counters.gauges[at + SensorGauge.Innovations] += count;
    counters.gauges[at + SensorGauge.NisSum] += sum;
  }

  private isAlone(track: Track): boolean {
    const { beliefs, sensors, scan } = this.tables;
    for (let sensor = 0; sensor < sensors.count; sensor++) {
      const view = beliefs.view(track, sensor);
      const isInView =
        beliefs.views[view + View.Hits] > 0 && beliefs.views[view + View.Visibility] > 0.5;
      if (isInView && sensor !== scan.sensor.index) return false;
    }
    return true;
  }

  /** Whether tracks account for a report that feeds none: a coarse bearing, or a group of them. */
  private isExplained(report: Report): boolean {
    const { pairs, cells } = this.tables;
    return pairs.explained[report] > 1 || cells.isAccountedFor(report);
  }

  /** Follows the median of stated velocities' squared distances from their tracks', which is ln 4 for a Gaussian. */
  private learnScatter(track: Track, report: Report): void {
    const { z } = this;
    const { scan, calibration, parameters } = this.tables;
    const { index } = scan.sensor;
    this.models.current.geometry.linearise(track, report, z);
    const scatter = Math.max(calibration.velocityScatter[index], parameters.leastVelocityScatter);
    const isWider = velocityDistance(this.tables, track, z) > 2 * Math.LN2 * scatter;
    calibration.velocityScatter[index] = Math.min(
      isWider ? scatter * Scatter.Step : scatter / Scatter.Step,
      1,
    );
  }
}
