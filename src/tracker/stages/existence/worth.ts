import { Plane } from "../../generated/plane.js";
import { Cutoff } from "../../limits.js";
import { Neighbours } from "../../models/neighbours.js";
import { Belief } from "../../tables/beliefs.js";
import { hashCell } from "../../tables/buckets.js";
import { Estimate, Mode } from "../../tables/estimates.js";
import { Gate } from "../../tables/gates.js";
import { Square } from "../../tables/grid.js";
import type { Writing } from "../../tables/index.js";
import { rowAt, Slot, type Track } from "../../tables/rows.js";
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
    const {
      tracks,
      beliefs,
      gates,
      estimates,
      sources,
      scan,
      world,
      measurements,
      calibration,
      parameters,
    } = this.tables;
    const gate = rowAt(track * Gate.Width);
    const at = estimates.at(track, 0);
    const rest = at + Estimate.Modes + Mode.Rest * Plane.Width;
    const drift = world.restingDrift * Math.abs(scan.end - estimates.rows[at + Estimate.Time]);
    const resting = (estimates.rows[rest + Plane.XX] + estimates.rows[rest + Plane.YY]) / 2 + drift;
    const moving = Math.sqrt(
      gates.rows[gate + Plane.XX] * gates.rows[gate + Plane.YY] - gates.rows[gate + Plane.XY] ** 2,
    );
    const share = estimates.rows[at + Estimate.Weights + Mode.Rest];
    const peak = (share / resting + (1 - share) / moving) / (2 * Math.PI);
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
