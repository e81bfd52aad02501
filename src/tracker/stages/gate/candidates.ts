import { Gauge, Rung } from "../../../model/gauges.js";
import { ReportField as Field } from "../../../model/records.js";
import { Cutoff, Limit } from "../../limits.js";
import type { Likelihood } from "../../models/likelihood.js";
import { type Framing, type Geometry, Search, type SensorModel } from "../../sensors/model.js";
import { hashKey } from "../../tables/buckets.js";
import { Cell } from "../../tables/cells.js";
import { Square } from "../../tables/grid.js";
import type { Writing } from "../../tables/index.js";
import { localMeasurement, Measurement as M } from "../../tables/measurements.js";
import { type Column, integers, type Report, Slot, type Track } from "../../tables/rows.js";
import { Label } from "../../tables/sources.js";
import { Status } from "../../tables/tracks.js";

/** Finds the few reports that are worth weighing against a track: the nearest, and those of its identity. */
export class Candidates {
  readonly found: Column<number, Report>;
  private readonly search = new Float64Array(Search.Width);
  private readonly distances = new Float64Array(Limit.PairsPerTrack + 1);
  private readonly z = localMeasurement();
  private readonly bound = new Float64Array(1);
  private limit = 0;
  private framing: Framing | undefined;

  constructor(
    private readonly tables: Writing<"pairs">,
    private readonly likelihood: Likelihood,
  ) {
    this.found = integers(tables.scan.capacity + Limit.PairsPerTrack);
  }

  /** Shares out the work that a scan may take, and finds the reports whose identity has a track. */
  begin(): void {
    const { scan, tracks, pairs, gates } = this.tables;
    for (let i = scan.hasIdentities ? pairs.generalCount - 1 : -1; i >= 0; i--) {
      const track = pairs.general[i];
      for (let each = this.addNamesakes(track, 0) - 1; each >= 0; each--) {
        const report = this.found[each];
        pairs.identityHeld[report] = Math.max(pairs.identityHeld[report], gates.existence[track]);
      }
    }
    const share = (Limit.CandidatesPerScan / Math.max(tracks.slots.count, 1)) | 0;
    this.limit =
      scan.rung === Rung.Shedding
        ? Limit.LeastCandidates / 2
        : Math.max(Limit.LeastCandidates, share);
  }

  /** Lists a track's candidates in `found`, and returns how many. */
  find({ geometry, fixesPlace, framing }: SensorModel, track: Track): number {
    const { search } = this;
    const { scan, gates } = this.tables;
    search[Search.Gate] = Cutoff.Gate;
    if (!geometry.enclose(track, search)) return this.explain(track);
    const offset = this.likelihood.begin(track, fixesPlace);
    if (offset > 0) search[Square.HalfSide] += Math.sqrt(Cutoff.Gate * offset);
    this.framing = framing;
    if (framing !== undefined) search[Square.HalfSide] += this.likelihood.frame(framing, track);
    let count = this.findInGate(geometry, track);
    if (count === 0 && gates.existence[track] * gates.detection[track] > Cutoff.Odds) {
      search[Search.Gate] = Cutoff.WideGate;
      geometry.enclose(track, search);
      count = this.findInGate(geometry, track);
    }
    return scan.hasIdentities ? this.addNamesakes(track, count) : count;
  }

  /** Reports that could not sharpen a track are not paired with it, but it keeps them from others. */
  private explain(track: Track): number {
    const { pairs, gates, measurements } = this.tables;
    const detection = gates.existence[track] * gates.detection[track];
    pairs.isPassedOver[track] = 1;
    // The few in the outer part of a gate are left unexplained.
    this.search[Square.HalfSide] *= 0.7;
    for (
      let i = measurements.index.search(this.search, this.found, Limit.Neighbours) - 1;
      i >= 0;
      i--
    ) {
      const report = this.found[i];
      pairs.explained[report] += detection * measurements.rows[report * M.Width + M.Peak];
    }
    return 0;
  }

  private findInGate(geometry: Geometry, track: Track): number {
    const { search, found } = this;
    const { measurements, cells, tracks, counters } = this.tables;
    const isUnresolved = cells.hasUnresolved && cells.unresolved[track] > 0;
    if (isUnresolved) {
      const cell = track * Cell.Width;
      search[Square.HalfSide] +=
        Math.abs(cells.rows[cell + Cell.ShiftX]) + Math.abs(cells.rows[cell + Cell.ShiftY]);
      search[Search.Gate] = Number.POSITIVE_INFINITY;
    }
    let count = measurements.index.search(search, found, this.limit);
    if (count === this.limit) {
      counters.gauges[Gauge.CutOffGates]++;
      counters.stepDown(Rung.CutOff);
    }
    for (let i = 0; i < measurements.wideCount && count < this.limit; i++)
      found[count++] = measurements.wide[i];
    const most =
      tracks.status[track] === Status.Established
        ? Limit.PairsPerTrack - 1
        : Limit.PairsPerDoubtfulTrack;
    return count === 0 ? 0 : this.keepNearest(geometry, track, count, most);
  }

  private keepNearest(geometry: Geometry, track: Track, candidates: number, most: number): number {
    const { distances, found, z, likelihood } = this;
    const { scan, measurements } = this.tables;
    const { rows } = measurements;
    const isLinear = geometry.isLinear(track);
    let count = 0;
    let farthest = 0;
    for (let i = 0; i < candidates; i++) {
      const report = found[i];
      if (scan.hasIdentities && this.isAnothers(track, report)) continue;
      if (!isLinear) geometry.linearise(track, report, z);
      else if (candidates > most) {
        this.bound[0] = count < most ? this.search[Search.Gate] : distances[farthest];
        if (likelihood.isBeyond(track, report, this.bound)) continue;
      }
      if (this.framing !== undefined) likelihood.reshape(this.framing, report);
      likelihood.measureDistance(
        track,
        isLinear ? rows : z,
        isLinear ? report * M.Width : 0,
        distances,
        count,
      );
      if (!(distances[count] < this.search[Search.Gate])) continue;
      if (count < most) {
        found[count++] = report;
        if (count < most) continue;
      } else if (distances[count] < distances[farthest]) {
        found[farthest] = report;
        distances[farthest] = distances[count];
      }
      for (let kept = 0; kept < count; kept++)
        if (distances[kept] > distances[farthest]) farthest = kept;
    }
    return count;
  }

  /** Beside a track that bears a report's identity, the chance that it is a garbled one is negligible. */
  private isAnothers(track: Track, report: Report): boolean {
    const { scan, sources, pairs } = this.tables;
    const difference =
      scan.records[scan.at[report] + Field.IdentityKey] -
      sources.labels[track * Label.Width + Label.IdentityKey];
    return Math.abs(difference) > 0 && pairs.identityHeld[report] > 0.5;
  }

  /** A report with the track's identity is weighed however far off it is. */
  private addNamesakes(track: Track, listed: number): number {
    const { found } = this;
    const { scan, sources, measurements } = this.tables;
    const key = track * Label.Width + Label.IdentityKey;
    let count = listed;
    let report = measurements.byIdentity.first(hashKey(sources.labels, key)) as Report;
    for (let step = 0; report !== Slot.None && step < Limit.Neighbours; step++) {
      if (scan.records[scan.at[report] + Field.IdentityKey] === sources.labels[key]) {
        let place = 0;
        while (place < count && found[place] !== report) place++;
        if (place === count && count < Limit.PairsPerTrack) found[count++] = report;
      }
      report = measurements.byIdentity.next[report] as Report;
    }
    return count;
  }
}
