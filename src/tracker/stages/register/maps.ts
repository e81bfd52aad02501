import { ClutterCell, clutterCellOf } from "../../models/maps.js";
import { Neighbours } from "../../models/neighbours.js";

import { hashCell } from "../../tables/buckets.js";
import { Square } from "../../tables/grid.js";
import type { Writing } from "../../tables/index.js";
import { Measurement as M } from "../../tables/measurements.js";
import { type Report, rowAt, Slot } from "../../tables/rows.js";
import { Status } from "../../tables/tracks.js";

/** Keeps the maps of where each sensor's clutter is, and of where targets gather. */
export class Maps {
  private readonly neighbours: Neighbours;
  private readonly square = new Float64Array(Square.Width);
  /** [0] is the probability that the report in hand is clutter. */
  private readonly falseness = new Float64Array(1);

  constructor(private readonly tables: Writing<"calibration">) {
    this.neighbours = new Neighbours(tables);
  }

  /**
   * Counts each report by the probability that it came from no target. Only established tracks explain
   * one, or false tracks would hide the clutter that feeds them.
   */
  countClutter(): void {
    const { assignment, tracks, pairs } = this.tables;
    for (let i = 0; i < assignment.unownedCount; i++) {
      this.falseness[0] = 1 / (1 + pairs.explained[assignment.unowned[i]]);
      this.countFalse(assignment.unowned[i]);
    }
    for (let i = pairs.routineCount; i < pairs.gatedCount; i++) {
      const chosen = assignment.chosen[pairs.gated[i]];
      if (chosen === Slot.None) continue;
      const isEstablished = tracks.status[pairs.gated[i]] === Status.Established;
      this.falseness[0] = isEstablished ? 1 / (1 + assignment.odds[chosen]) : 1;
      this.countFalse(pairs.report[chosen]);
    }
  }

  clearSensor(sensor: number): void {
    const { clutter, clutterSensors, clutterUntil } = this.tables.calibration;
    clutterUntil[sensor] = Number.NEGATIVE_INFINITY;
    for (let entry = 0; entry <= clutter.mask; entry++) {
      if (clutterSensors[entry] !== sensor) continue;
      clutter.keys[entry] = Slot.None;
      clutter.counts[entry] = 0;
    }
  }

  mapTargets(): void {
    const { square } = this;
    const { tracks, world, parameters } = this.tables;
    const { keys, counts, mask } = this.tables.calibration.targets;
    const perCell = 1 / (parameters.gatheringRadius * world.length);
    keys.fill(Slot.None);
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      if (tracks.status[track] !== Status.Established) continue;
      this.neighbours.centre(track, square);
      const column = Math.floor(square[Square.X] * perCell - 0.5) | 0;
      const row = Math.floor(square[Square.Y] * perCell - 0.5) | 0;
      for (let corner = 0; corner < 4; corner++) {
        const key = hashCell((column + (corner & 1)) | 0, (row + (corner >> 1)) | 0);
        counts[key & mask] = keys[key & mask] === key ? counts[key & mask] + 1 : 1;
        keys[key & mask] = key;
      }
    }
  }

  private countFalse(report: Report): void {
    const { measurements, cells } = this.tables;
    this.falseness[0] *= 1 - measurements.rows[rowAt(report * M.Width) + M.NewShare];
    if (this.falseness[0] < 0.1 || cells.isAccountedFor(report)) return;
    this.count(report, ClutterCell.Fine);
    this.count(report, ClutterCell.Coarse);
  }

  private count(report: Report, side: ClutterCell): void {
    const { scan, measurements, calibration, parameters } = this.tables;
    const { clutter, clutterTimes, clutterUntil } = calibration;
    const { keys, counts } = clutter;
    const { sensor } = scan;
    const key = clutterCellOf(sensor, side, measurements.rows, report * M.Width + M.IndexX);
    const entry = key & clutter.mask;
    const memory = parameters.clutterMemory * sensor.period;
    if (keys[entry] === key) {
      counts[entry] =
        counts[entry] * Math.exp(Math.min(clutterTimes[entry] - scan.end, 0) / memory) +
        this.falseness[0];
      if (counts[entry] < ClutterCell.LeastCount) calibration.clutterOnsets[entry] = scan.end;
      const until = scan.end + memory * Math.log(counts[entry] / ClutterCell.LeastCount);
      clutterUntil[sensor.index] = Math.max(clutterUntil[sensor.index], until);
    } else if (counts[entry] > 1) {
      // Another place holds the entry, and gives it up only if it is no busier than this one.
      counts[entry]--;
      return;
    } else {
      keys[entry] = key;
      calibration.clutterSensors[entry] = sensor.index;
      counts[entry] = this.falseness[0];
      calibration.clutterOnsets[entry] = scan.end;
    }
    clutterTimes[entry] = scan.end;
  }
}
