import { ReportField as Field } from "../../../model/records.js";
import { Cutoff } from "../../limits.js";
import { Earth, Place, setPlace } from "../../models/earth.js";
import { Coverage } from "../../sensors/coverage.js";
import type { SensorModels } from "../../sensors/index.js";
import { Belief, View } from "../../tables/beliefs.js";
import { Gate } from "../../tables/gates.js";
import type { ReadOnlyTables, Writing } from "../../tables/index.js";
import { Measurement as M } from "../../tables/measurements.js";
import {
  type Column,
  doubles,
  type Pair,
  type Report,
  rowAt,
  Slot,
  type Track,
} from "../../tables/rows.js";
import { Label } from "../../tables/sources.js";
import { Seed, Status } from "../../tables/tracks.js";
import { learnRhythm } from "./rhythm.js";
import { Worth } from "./worth.js";

/** A sensor says nothing of a target that it probably cannot tell, as of one outside its coverage. */
const isBlindTo = (gates: ReadOnlyTables["gates"], track: Track): boolean =>
  gates.discernible[track] < 0.5;

/**
 * The existence update of each track's Bernoulli component (Musicki, Evans and Stankovic, "Integrated
 * probabilistic data association"). A run of misses is put down to the target's end, to its being
 * hidden from that sensor, or to its being an artefact of another, each by its likelihood.
 */
export class Existence {
  private readonly coverage: Coverage;
  private readonly earth: Earth;
  private readonly worth: Worth;
  private readonly place = new Float64Array(Place.Width);
  /** How much likelier the report in hand is from a real target than from an artefact. NaN keeps the field a double in V8. */
  private genuineOdds = Number.NaN;
  /** The expected number of targets that gate each report. It is found only in a scan that needs it. */
  private readonly suitors: Column<Report>;
  private hasCounted = false;

  constructor(
    private readonly tables: Writing<"beliefs">,
    private readonly models: SensorModels,
  ) {
    this.coverage = new Coverage(tables);
    this.earth = new Earth(tables);
    this.worth = new Worth(tables);
    this.suitors = doubles(tables.scan.capacity);
  }

  run(): void {
    const { pairs, beliefs } = this.tables;
    beliefs.changedCount = 0;
    this.hasCounted = false;
    if (pairs.routineCount > 0) this.observeRoutine();
    for (let i = 0; i < pairs.generalCount; i++) {
      const track = pairs.general[i];
      if (!pairs.isPassedOver[track]) this.observe(track);
    }
  }

  /** Gives each heir the views that a merged track had more recently, and each new track its prior. */
  follow(): void {
    const { tracks, beliefs, sensors, scan } = this.tables;
    for (let i = 0; i < tracks.closedCount; i++) {
      const heir = tracks.heir[i];
      if (heir !== Slot.None) this.inherit(heir, tracks.closed[i]);
    }
    for (let i = 0; i < tracks.openedCount; i++) {
      beliefs.open(tracks.opened[i], scan.sensor.index, sensors.count);
      this.start(tracks.opened[i], i * Seed.Width, tracks.openedBy[i]);
      this.countHit(tracks.opened[i], tracks.openedBy[i]);
    }
  }

  /** Gives the tracks that there are a blank view for a new sensor. */
  addSensor(sensor: number): void {
    const { tracks, beliefs } = this.tables;
    for (let i = 0; i < tracks.slots.count; i++) beliefs.clear(tracks.slots.list[i], sensor);
  }

  clearSensor(sensor: number): void {
    const { tracks, beliefs } = this.tables;
    for (let i = 0; i < tracks.slots.count; i++)
      beliefs.forget(tracks.slots.list[i], sensor, this.tables.sensors.count);
  }

  private observe(track: Track): void {
    const { assignment, pairs, gates, beliefs, cells } = this.tables;
    const chosen = assignment.chosen[track];
    beliefs.changed[beliefs.changedCount++] = track;
    if (chosen !== Slot.None) {
      this.update(track);
      this.countHit(track, pairs.report[chosen]);
    } else if (gates.due[track] === 0) {
      if (cells.hasGroups) this.support(track);
    } else if (this.wasMissed(track)) {
      this.update(track);
      this.countMiss(track);
    }
  }

  /** For a sure track that is in view and on time, a hit changes little but its times. */
  private observeRoutine(): void {
    const { beliefs, scan, gates, pairs, assignment } = this.tables;
    const { rows, views } = beliefs;
    const { end } = scan;
    const { index, pd } = scan.sensor;
    const now = scan.now[0];
    const firstView = beliefs.view(0 as Track, index);
    for (let i = 0; i < pairs.routineCount; i++) {
      const track = pairs.gated[i];
      const at = rowAt(track * Belief.Width);
      const view = rowAt(firstView + track * View.Width);
      const detection = gates.detection[track];
      const gone =
        (1 - gates.existence[track]) / (1 - detection + detection * assignment.likelihood[track]);
      const elapsed = end - rows[at + Belief.Time];
      const isSteady =
        assignment.chosen[track] !== Slot.None &&
        detection > (1 - Cutoff.Odds) * pd &&
        views[view + View.Wait] === rows[at + Belief.Wait];
      if (!isSteady || gone > Cutoff.Existence || elapsed < 0) {
        this.observe(track);
        continue;
      }
      views[view + View.LastHit] = views[view + View.LastLook] = end;
      views[view + View.Hits]++;
      if (rows[at + Belief.LastSeen] === end) continue;
      rows[at + Belief.Existence] = rows[at + Belief.Presence] = 1 - gone;
      rows[at + Belief.Gone] = gone;
      rows[at + Belief.Time] = rows[at + Belief.LastSeen] = end;
      rows[at + Belief.LastFed] = now;
      beliefs.lastSensor[track] = index;
      beliefs.isMissed[track] = 0;
    }
  }

  private start(track: Track, seed: number, report: Report): void {
    const { beliefs, scan, sources, measurements, parameters } = this.tables;
    const { seeds } = this.tables.tracks;
    const { rows, views } = beliefs;
    const at = track * Belief.Width;
    const { clutterPerScan } = scan.sensor;
    const isAnonymous = Number.isNaN(sources.labels[track * Label.Width + Label.IdentityKey]);
    const cluttered = isAnonymous ? clutterPerScan / (clutterPerScan + parameters.births) : 0;
    rows[at + Belief.Existence] = seeds[seed + Seed.Existence];
    const genuine = seeds[seed + Seed.Genuine] * (1 - parameters.artefactShare * cluttered);
    const score = measurements.hasScores
      ? measurements.rows[report * M.Width + M.Score] ** parameters.artefactPower
      : 1;
    rows[at + Belief.Artefact] = (1 - genuine) / (1 - genuine + genuine * score);
    rows[at + Belief.Time] =
      rows[at + Belief.Born] =
      rows[at + Belief.LastSeen] =
        seeds[seed + M.Time];
    views[beliefs.view(track, scan.sensor.index) + View.Visibility] = 1;
    beliefs.secondSource[track] = seeds[seed + Seed.Partner] | 0;
  }

  /** Whether the sensor has had its turn to report the track, and could have. */
  private wasMissed(track: Track): boolean {
    const { beliefs, scan, gates } = this.tables;
    const { views } = beliefs;
    const { sensor } = scan;
    const view = beliefs.view(track, sensor.index);
    const born = beliefs.rows[rowAt(track * Belief.Width) + Belief.Born];
    const wait = Math.max(views[view + View.Wait], sensor.period);
    // In a scan that comes in slices, a track is only missed once its report is well overdue.
    const grace = scan.isWhole ? 0 : (1 - Cutoff.ScanSpan) * wait;
    const since = scan.isWhole
      ? views[view + View.LastLook]
      : Math.max(views[view + View.LastLook], born);
    if (
      scan.end < born ||
      scan.end - since <
        (scan.isWhole ? wait - (1 - Cutoff.ScanSpan) * sensor.period : wait + grace)
    )
      return false;
    // An overloaded sensor that has never seen the target may have had its report shed.
    if (sensor.isThinned && views[view + View.Hits] === 0) return false;
    views[view + View.LastLook] = scan.end - grace;
    setPlace(this.place, gates.rows, track * Gate.Width);
    this.earth.outOfTrack(track, this.place);
    const end = sensor.endFor(this.tables.tracks.status[track] === Status.Established);
    const isInReach = this.tables.world.squaredRange(this.place, Place.X) < end;
    return isInReach && this.coverage.includes(sensor, this.place);
  }

  /** Bayes's rule over: in view, hidden, an artefact of another sensor, gone, and never there. */
  private update(track: Track): void {
    const { beliefs, scan, gates, pairs, cells, assignment, parameters } = this.tables;
    const { rows, views } = beliefs;
    const { sensor } = scan;
    const at = rowAt(track * Belief.Width);
    const view = beliefs.view(track, sensor.index);
    const isMissed = assignment.chosen[track] === Slot.None;
    const isSource = beliefs.isSource(track, sensor.index);
    const isGated = pairs.end[track] > pairs.first[track];
    // A plot that several share says nothing of how many they are.
    const sum = isGated ? (assignment.isShared[track] ? 1 : assignment.likelihood[track]) : 0;
    // A target in another's resolution cell may have been detected, and still have no plot of its own.
    const resolved = cells.hasUnresolved ? 1 - cells.unresolved[track] : 1;
    const discernible = isBlindTo(gates, track) ? 0 : gates.discernible[track];
    const detected = isMissed ? resolved * discernible * sensor.pd : gates.due[track];
    const visibility = views[view + View.Visibility];
    const hidden = 1 - visibility;
    const inView = visibility * (1 - detected + gates.due[track] * sum);
    const seen = inView + hidden;
    const coincidence = isSource ? 0 : this.models.current.detection.coincidence();
    const ifNothing =
      (coincidence * inView + hidden + Number.MIN_VALUE) /
      (coincidence * visibility + hidden + Number.MIN_VALUE);
    // A craft chooses whether to announce itself, so the silence of one that never has says nothing.
    const unequipped = isMissed && views[view + View.Hits] === 0 ? sensor.identified : 0;
    const ifTarget = (unequipped + (1 - unequipped) * seen) / ifNothing;

    const elapsed = Math.max(scan.end - rows[at + Belief.Time], 0);
    const lasts = parameters.artefactLifetime * rows[at + Belief.Tempo];
    const target = (1 - rows[at + Belief.Artefact]) * (lasts + elapsed);
    const artefact = rows[at + Belief.Artefact] * lasts;
    const ifArtefact = isSource ? seen : 1;
    const ratio = (target * ifTarget + artefact * ifArtefact) / (target + artefact);
    this.genuineOdds = 1;
    if (!isMissed) this.weighReport(track);
    const genuine = target * ifTarget * this.genuineOdds;
    const lingering = gates.lingering[track];
    const existence = gates.existence[track] - lingering;
    const gone = rows[at + Belief.Gone] + rows[at + Belief.Existence] - existence;
    const perTotal = 1 / (1 + gates.existence[track] * (ratio - 1));
    rows[at + Belief.Existence] = existence * ratio * perTotal;
    rows[at + Belief.Gone] = (gone + lingering * (ratio - 1)) * perTotal;
    rows[at + Belief.Artefact] = Math.max(
      (artefact * ifArtefact) / (genuine + artefact * ifArtefact),
      Number.EPSILON,
    );
    rows[at + Belief.Time] += elapsed;
    views[view + View.Visibility] = inView / seen;
  }

  private weighReport(track: Track): void {
    const { beliefs, scan, pairs, assignment, measurements, parameters } = this.tables;
    const { index, pd, period } = scan.sensor;
    const report = pairs.report[assignment.chosen[track] as Pair];
    // A detector's mistakes last too, and it is less sure of them.
    const isExcused =
      (this.models.current.scoresWhatShows || scan.sensor.hasClouds) &&
      this.tables.tracks.status[track] === Status.Established;
    const score =
      measurements.hasScores && !isExcused
        ? measurements.rows[rowAt(report * M.Width) + M.Score] ** parameters.artefactPower
        : 1;
    // A wake or a second echo lasts as long as its target. An artefact with none beside it soon dies, or flickers,
    // and so does a chance meeting of three lines.
    const isLone =
      beliefs.isSource(track, index) &&
      (this.models.current.fixesPlace
        ? pairs.suitors[report] === 1 || !this.isBesideTarget(track, report)
        : beliefs.sensorCount[track] > 2);
    // However unsure, a second sensor's report is no sign of the first one's mistake.
    this.genuineOdds = beliefs.isSource(track, index) ? score : Math.max(score, 1);
    if (!isLone || (score < 1 && !scan.sensor.hasClouds)) return;
    const looks = beliefs.views[beliefs.view(track, index) + View.Hits] / pd;
    const steadiness =
      Math.min(
        (looks * period) / (scan.end - beliefs.rows[track * Belief.Width + Belief.Born]),
        1,
      ) || 0;
    const age = ((looks * steadiness) / parameters.loneArtefactLooks) ** 2;
    this.genuineOdds *= 1 + age * age;
  }

  /** Whether a report is in the gate of another track whose target is there. */
  private isBesideTarget(track: Track, report: Report): boolean {
    const { pairs, gates, beliefs, scan } = this.tables;
    if (beliefs.rows[track * Belief.Width + Belief.Artefact] < Cutoff.Existence) return true;
    if (!this.hasCounted) {
      this.suitors.fill(0, 0, scan.count);
      for (let i = 0; i < pairs.gatedCount; i++) {
        const other = pairs.gated[i];
        for (let pair = pairs.first[other]; pair < pairs.end[other]; pair++)
          this.suitors[pairs.report[pair]] += gates.existence[other];
      }
      this.hasCounted = true;
    }
    return this.suitors[report] - gates.existence[track] > Cutoff.Odds;
  }

  private countHit(track: Track, report: Report): void {
    const { beliefs, scan, world, parameters } = this.tables;
    const { rows, views } = beliefs;
    const { index } = scan.sensor;
    const at = rowAt(track * Belief.Width);
    const view = beliefs.view(track, index);
    const time = scan.records[rowAt(scan.at[report]) + Field.Time];
    learnRhythm(this.tables, track, report);
    const wait = views[view + View.Wait];
    const tempo = Math.sqrt(world.time * wait);
    const hits = ++views[view + View.Hits];
    if (hits === 1) beliefs.sensorCount[track]++;
    // Until its source has seen it often, it may be a target that reports seldom.
    const seldom = beliefs.isSource(track, index) ? parameters.hiddenShare / (hits * hits) : 0;
    const hiding = wait / (wait + parameters.timeInView * tempo) + seldom;
    rows[at + Belief.Presence] = rows[at + Belief.Existence] * views[view + View.Visibility];
    views[view + View.Visibility] *= Math.max(1 - hiding, 0.5);
    if (time > views[view + View.LastHit]) views[view + View.LastHit] = time;
    if (time > views[view + View.LastLook]) views[view + View.LastLook] = time;
    if (time > rows[at + Belief.LastSeen]) rows[at + Belief.LastSeen] = time;
    rows[at + Belief.LastFed] = scan.now[0];
    rows[at + Belief.Tempo] = tempo;
    rows[at + Belief.Wait] = wait;
    beliefs.lastSensor[track] = index;
    beliefs.isMissed[track] = beliefs.isSpent[track] = 0;
    if (rows[at + Belief.Presence] < parameters.confirmation) this.findPresence(track);
  }

  /** The longer a target has been hidden, the longer it is likely to stay so, and for good if it always was. */
  private countMiss(track: Track): void {
    const { beliefs, pairs, gates, scan, world, parameters } = this.tables;
    const { rows, views } = beliefs;
    const { index, period } = scan.sensor;
    const view = beliefs.view(track, index);
    const wait = Math.max(views[view + View.Wait], period);
    const tempo = Math.sqrt(world.time * wait);
    const unseen =
      scan.end - Math.max(views[view + View.LastHit], rows[track * Belief.Width + Belief.Born]);
    const visibility = views[view + View.Visibility];
    const hiding = wait / (wait + parameters.timeInView * tempo);
    const comeback = views[view + View.Hits] > 0 ? 1 : parameters.hiddenShare;
    const returning =
      (comeback * wait) /
      (wait + parameters.timeHidden * tempo + parameters.hiddenPersistence * Math.max(unseen, 0));
    // What hides a target hides its place, and a sensor with a report in its gate can see there.
    const isInSight =
      pairs.end[track] > pairs.first[track] &&
      views[view + View.Hits] > 0 &&
      beliefs.sensorCount[track] > 1;
    views[view + View.Visibility] = isInSight
      ? (1 + visibility) / 2
      : visibility * (1 - hiding) + (1 - visibility) * returning;
    if (beliefs.lastSensor[track] === index) beliefs.isMissed[track] = 1;
    // A silence that was to be expected is no coasting, but a long wait between reports.
    if (isBlindTo(gates, track)) {
      rows[track * Belief.Width + Belief.LastFed] = scan.now[0];
      rows[track * Belief.Width + Belief.Tempo] = Math.sqrt(world.time * Math.max(unseen, wait));
    }
    this.findPresence(track);
    this.worth.judge(track);
  }

  private findPresence(track: Track): void {
    const { beliefs, sensors } = this.tables;
    const { rows, views } = beliefs;
    let visibility = 0;
    for (let sensor = 0; sensor < sensors.count; sensor++) {
      const view = beliefs.view(track, sensor);
      if (views[view + View.Hits] > 0)
        visibility = Math.max(visibility, views[view + View.Visibility]);
    }
    rows[track * Belief.Width + Belief.Presence] =
      rows[track * Belief.Width + Belief.Existence] * visibility;
  }

  /** A group with more tracks than members cannot say which of them are real. */
  private support(track: Track): void {
    const { beliefs, cells, scan, tracks, parameters } = this.tables;
    const group = cells.group[track];
    if (group === Slot.None || tracks.status[track] !== Status.Established) return;
    if (cells.members[group] > scan.records[scan.at[group] + Field.Count]) return;
    const { rows } = beliefs;
    const at = track * Belief.Width;
    const perTotal = 1 / (1 + rows[at + Belief.Existence] * (parameters.groupOdds - 1));
    rows[at + Belief.Existence] *= parameters.groupOdds * perTotal;
    rows[at + Belief.Presence] *= parameters.groupOdds * perTotal;
    rows[at + Belief.Gone] *= perTotal;
  }

  private inherit(heir: Track, track: Track): void {
    const { beliefs, sensors } = this.tables;
    const { rows, views } = beliefs;
    for (let sensor = 0; sensor < sensors.count; sensor++) {
      const kept = beliefs.view(heir, sensor);
      const lost = beliefs.view(track, sensor);
      if (views[lost + View.LastHit] <= views[kept + View.LastHit]) continue;
      if (views[kept + View.Hits] === 0) beliefs.sensorCount[heir]++;
      views.copyWithin(kept, lost, lost + View.Width);
    }
    rows[heir * Belief.Width + Belief.Artefact] *= rows[track * Belief.Width + Belief.Artefact];
  }
}
