import { Cutoff } from "../../limits.js";
import { peakDensity } from "../../models/kinematics.js";
import { Neighbours } from "../../models/neighbours.js";
import { Belief } from "../../tables/beliefs.js";
import { hashCell } from "../../tables/buckets.js";
import { Square } from "../../tables/grid.js";
import type { Writing } from "../../tables/index.js";
import { Slot, type Track } from "../../tables/rows.js";
import { Label } from "../../tables/sources.js";
import { Status } from "../../tables/tracks.js";

/**
 * A track is spent once a newcomer is likelier than it, even at the peak of its density. That keeps
 * a moored vessel for long, and a car in traffic for seconds.
 */
export class Worth {
  private readonly neighbours: Neighbours;
  private readonly square = new Float64Array(Square.Width);

  constructor(private readonly tables: Writing<"beliefs">) {
    this.neighbours = new Neighbours(tables);
  }

  judge(track: Track): void {
    const { tracks, beliefs, sources, world, measurements, calibration, parameters } = this.tables;
    const peak = peakDensity(this.tables, track);
    const isAnonymous = Number.isNaN(sources.labels[track * Label.Width + Label.IdentityKey]);
    // An artefact that does not even last is of no use.
    const genuine = beliefs.isMissed[track]
      ? 1 - beliefs.rows[track * Belief.Width + Belief.Artefact]
      : 1;
    const presence =
      (tracks.status[track] === Status.Tentative ? genuine : 1) *
      beliefs.rows[track * Belief.Width + Belief.Presence] *
      (isAnonymous ? 1 : parameters.identityOdds);
    const radius = parameters.gatheringRadius * world.length;
    this.neighbours.centre(track, this.square);
    const cell = calibration.targets.find(
      hashCell(
        Math.floor(this.square[Square.X] / radius) | 0,
        Math.floor(this.square[Square.Y] / radius) | 0,
      ),
    );
    const crowd = cell === Slot.None ? 1 : calibration.targets.counts[cell];
    const newcomers = parameters.births / world.area + crowd * measurements.gatheringIntensity;
    const isSpent =
      presence < Cutoff.Existence || (presence < 0.5 && presence * peak < Cutoff.Worth * newcomers);
    beliefs.isSpent[track] = isSpent ? 1 : 0;
  }
}
