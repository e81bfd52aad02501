import { Gauge } from "../../../model/gauges.js";
import { Cutoff } from "../../limits.js";
import { Spread } from "../../models/errors.js";
import { heightDistance } from "../../models/kinematics.js";
import { Neighbours } from "../../models/neighbours.js";
import { major } from "../../models/spread.js";
import type { SensorModels } from "../../sensors/index.js";
import { Belief, View } from "../../tables/beliefs.js";
import { Estimate } from "../../tables/estimates.js";
import { Gate } from "../../tables/gates.js";
import { Square } from "../../tables/grid.js";
import type { Writing } from "../../tables/index.js";
import { Outline } from "../../tables/outlines.js";
import { type Column, doubles, type Optional, Slot, type Track } from "../../tables/rows.js";
import { Label } from "../../tables/sources.js";
import { Status } from "../../tables/tracks.js";

/**
 * Merges two tracks of one target, which an existence update cannot do, since it takes each track
 * alone. Two that stay alike are put to a sequential test: two targets would be reported together.
 */
export class Merges {
  private readonly neighbours: Neighbours;
  private readonly square = new Float64Array(Square.Width);
  private readonly spread = new Float64Array(Spread.Width);
  /** The number of the older track that a track is like, the odds that they are one, and when those last grew. */
  private readonly twin: Column<Track>;
  private readonly odds: Column<Track>;
  private readonly tested: Column<Track>;
  /** The time of the cycle of the last review. NaN keeps the field a double in V8. */
  private reviewed = Number.NaN;

  constructor(
    private readonly tables: Writing<"tracks">,
    private readonly models: SensorModels,
  ) {
    const { capacity } = tables.tracks;
    this.neighbours = new Neighbours(tables);
    this.twin = doubles(capacity);
    this.odds = doubles(capacity);
    this.tested = doubles(capacity);
  }

  run(): void {
    const { neighbours, square } = this;
    const { tracks, gates, beliefs, scan, parameters } = this.tables;
    square[Square.HalfSide] = 2 * Math.sqrt(parameters.mergeDistance) * gates.typicalSigma;
    neighbours.index(Status.Dormant, square);
    for (let i = tracks.slots.count - 1; i >= 0; i--) {
      const track = tracks.slots.list[Math.min(i, tracks.slots.count - 1)];
      // Only a new report can add to the test, and on a slow feed few tracks have one.
      if (
        beliefs.rows[track * Belief.Width + Belief.LastFed] < this.reviewed ||
        tracks.status[track] === Status.Tentative ||
        !this.isCurrent(track)
      )
        continue;
      const twin = this.findTwin(track);
      if (twin === Slot.None) this.twin[track] = 0;
      else this.test(track, twin);
    }
    this.reviewed = scan.now[0];
  }

  private findTwin(track: Track): Optional<Track> {
    const { neighbours, square, spread } = this;
    const { tracks, gates, beliefs, sensors, outlines, parameters } = this.tables;
    const { grain } = sensors.list[beliefs.source[track]];
    // The variance of the echoes of one target.
    const extent = this.mayBeEcho(track) ? parameters.echoExtent * grain * grain : 0;
    const size = outlines.has(track) ? major(outlines.rows, track * Outline.Width) : 0;
    square[Square.HalfSide] = Math.sqrt(
      parameters.mergeDistance *
        (2 * (gates.rows[track * Gate.Width + Gate.Major] + size) + extent),
    );
    for (let i = neighbours.search(track, square) - 1; i >= 0; i--) {
      const other = neighbours.found[i];
      if (!tracks.slots.has(other) || tracks.number[other] >= tracks.number[track]) continue;
      if (!this.isCurrent(other)) continue;
      for (let field = 0; field < Spread.Width; field++) {
        const both =
          outlines.rows[track * Outline.Width + field] +
          outlines.rows[other * Outline.Width + field];
        spread[field] =
          (field === Spread.XY ? 0 : extent) +
          (both * parameters.outlineOverlap) / parameters.mergeDistance;
      }
      const distance =
        neighbours.placeDistance(track, other, spread) + neighbours.speedDistance(track, other);
      if (distance < parameters.mergeDistance && !this.differInLabels(track, other)) return other;
    }
    return Slot.None;
  }

  /** A track whose twin takes the prompt reports seems to have gone, although late ones still feed it. */
  private isCurrent(track: Track): boolean {
    const { rows } = this.tables.beliefs;
    const at = track * Belief.Width;
    const lateness = rows[at + Belief.LastFed] - rows[at + Belief.LastSeen];
    return (
      rows[at + Belief.Presence] >= 0.5 ||
      this.tables.scan.now[0] - rows[at + Belief.LastFed] < lateness
    );
  }

  private mayBeEcho(track: Track): boolean {
    return this.tables.beliefs.rows[track * Belief.Width + Belief.Artefact] > Cutoff.Odds;
  }

  private test(track: Track, twin: Track): void {
    const { tracks, beliefs, gates, scan, parameters } = this.tables;
    if (this.twin[track] !== tracks.number[twin]) {
      this.twin[track] = tracks.number[twin];
      this.odds[track] = 1;
      this.tested[track] = Number.NEGATIVE_INFINITY;
    }
    const fed = Math.min(
      beliefs.rows[track * Belief.Width + Belief.LastSeen],
      beliefs.rows[twin * Belief.Width + Belief.LastSeen],
    );
    if (fed <= this.tested[track]) return;
    this.tested[track] = scan.end;
    this.weighReports(track, twin);
    if (this.odds[track] < parameters.mergeOdds) return;
    this.twin[track] = 0;
    const isSharper =
      gates.rows[track * Gate.Width + Gate.Major] < gates.rows[twin * Gate.Width + Gate.Major];
    if (isSharper && !this.mayBeEcho(track)) this.merge(twin, track);
    else this.merge(track, twin);
  }

  private merge(track: Track, heir: Track): void {
    const { tracks, counters } = this.tables;
    tracks.close(track, heir);
    tracks.number[heir] = Math.min(tracks.number[heir], tracks.number[track]);
    counters.gauges[Gauge.TracksMerged]++;
  }

  /** Each sensor that sees either would, with odds pd to 2 (1 − pd), have had two targets in one look. */
  private weighReports(track: Track, twin: Track): void {
    const { beliefs, sensors } = this.tables;
    const { views } = beliefs;
    // Lines tell two tracks apart only where nothing better has.
    const hasPlaces =
      this.models.of(sensors.list[beliefs.source[track]]).fixesPlace ||
      this.models.of(sensors.list[beliefs.source[twin]]).fixesPlace;
    let odds = 1;
    for (let index = 0; index < sensors.count; index++) {
      const { pd } = sensors.list[index];
      const { fixesPlace } = this.models.of(sensors.list[index]);
      const a = beliefs.view(track, index);
      const b = beliefs.view(twin, index);
      const isInView =
        (views[a + View.Hits] > 0 && views[a + View.Visibility] > 0.5) ||
        (views[b + View.Hits] > 0 && views[b + View.Visibility] > 0.5);
      const newest = Math.max(views[a + View.LastHit], views[b + View.LastHit]);
      const wait = Math.max(views[a + View.Wait], views[b + View.Wait]);
      if (!isInView || fixesPlace !== hasPlaces || newest < this.tested[track] - 2 * wait) continue;
      if (Math.abs(views[a + View.LastHit] - views[b + View.LastHit]) >= Cutoff.ScanSpan * wait) {
        odds *= Math.min((2 - pd) / (2 - 2 * pd), 4);
      } else if (
        !(this.mayBeEcho(track) && beliefs.isSource(track, index) && beliefs.sensorCount[twin] > 1)
      ) {
        this.odds[track] = odds = 1;
        break;
      }
    }
    this.odds[track] *= odds;
  }

  private differInLabels(track: Track, other: Track): boolean {
    const { estimates, sources, parameters } = this.tables;
    const { rows } = estimates;
    const { labels } = sources;
    const a = estimates.at(track, 0);
    const b = estimates.at(other, 0);
    const classOdds = Math.min(rows[a + Estimate.ClassWeights], rows[b + Estimate.ClassWeights]);
    return (
      Math.abs(
        labels[track * Label.Width + Label.IdentityKey] -
          labels[other * Label.Width + Label.IdentityKey],
      ) > 0 ||
      Number.isNaN(labels[track * Label.Width + Label.Count]) !==
        Number.isNaN(labels[other * Label.Width + Label.Count]) ||
      (rows[a + Estimate.Classes] !== rows[b + Estimate.Classes] &&
        2 * Math.log(classOdds) > parameters.mergeDistance) ||
      heightDistance(this.tables, track, other) > parameters.mergeDistance
    );
  }
}
