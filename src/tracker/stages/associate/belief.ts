import { Limit } from "../../limits.js";
import {
  type Column,
  doubles,
  type Optional,
  type Pair,
  rowAt,
  Slot,
  type Track,
} from "../../tables/rows.js";
import { type AssociationTables, choose, type Method, takeNearest } from "./nearest.js";

const enum Rounds {
  FromNothing = 10,
  FromAssignment = 2,
}

/** Pairs are taken in falling order of their probability, by these steps. */
const CONFIDENCE = Float64Array.of(0.5, 0.3, 0.1);

/**
 * Loopy belief propagation (Williams and Lau, "Approximate evaluation of marginal association
 * probabilities with belief propagation"). A track's message to a report is the odds that it needs
 * it, and a report is worth less to a track by the messages of all the others.
 */
export class Belief implements Method {
  private readonly messages: Column<Pair>;
  /** A track's odds for each of its pairs, given its rivals. */
  private readonly odds = new Float64Array(Limit.PairsPerTrack);

  constructor(private readonly tables: AssociationTables) {
    this.messages = doubles(tables.tracks.capacity * Limit.PairsPerTrack);
  }

  assign(): void {
    const { pairs, assignment } = this.tables;
    const { start, members, firstContested } = this.tables.clusters;
    const first = start[firstContested];
    this.messages.fill(0, 0, pairs.count);
    for (let round = 0; round < Rounds.FromNothing; round++) {
      for (let member = first; member < pairs.gatedCount; member++)
        this.send(members[member], Slot.None);
    }
    for (let level = 0; level < CONFIDENCE.length; level++) {
      for (let member = first; member < pairs.gatedCount; member++)
        this.takeLikeliest(members[member], level);
    }
    takeNearest(this.tables, members, first, pairs.gatedCount);
    for (let member = first; member < pairs.gatedCount; member++) {
      const track = members[member];
      for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++)
        assignment.claimed[pairs.report[pair]] = 1;
    }
  }

  /**
   * Finds the marginals, whichever method assigned the scan, so that a second track on one target
   * gains nothing by taking its reports in turn. Sum-product messages round the short loops of a
   * formation let its reports go far too cheaply. So an owner's message is the max-product one, the
   * report's price in the assignment.
   */
  findMarginals(): void {
    const { start, members, firstChoice, firstContested, count } = this.tables.clusters;
    this.messages.fill(0, 0, this.tables.pairs.count);
    for (let loner = firstChoice; loner < firstContested; loner++)
      this.send(members[loner], Slot.None);
    for (let cluster = firstContested; cluster < count; cluster++) {
      if (!this.isBeyondDoubt(start[cluster], start[cluster + 1]))
        this.propagate(start[cluster], start[cluster + 1]);
    }
  }

  /** Sharp tracks that share out all their reports are all there, whichever has which. Sets their likelihoods if so. */
  private isBeyondDoubt(first: number, end: number): boolean {
    const { pairs, assignment, gates, clusters } = this.tables;
    for (let member = first; member < end; member++) {
      const track = clusters.members[member];
      const chosen = assignment.chosen[track];
      if (chosen === Slot.None || !gates.isSharp[track]) return false;
      const last = assignment.unownedCount > 0 ? pairs.end[track] : 0;
      for (let pair = pairs.first[track]; pair < last; pair++)
        if (assignment.owner[pairs.report[pair]] === Slot.None) return false;
      assignment.likelihood[track] = pairs.ratios[rowAt(chosen * pairs.hypotheses)];
    }
    return true;
  }

  private propagate(first: number, end: number): void {
    const { pairs, assignment } = this.tables;
    const { members } = this.tables.clusters;
    for (let member = first; member < end; member++) {
      const chosen = assignment.chosen[members[member]];
      if (chosen !== Slot.None) assignment.claimed[pairs.report[chosen]] += assignment.odds[chosen];
    }
    for (let round = 0; round < Rounds.FromAssignment; round++) {
      for (let member = first; member < end; member++) this.price(members[member]);
    }
    // The tracks left without a report go first, since theirs are the messages that tell.
    for (let member = first; member < end; member++) {
      if (assignment.chosen[members[member]] === Slot.None) this.send(members[member], Slot.None);
    }
    for (let member = first; member < end; member++)
      this.send(members[member], assignment.chosen[members[member]]);
  }

  /** Sets a track's message to its own report by the best that it could do without it. */
  private price(track: Track): void {
    const { pairs, assignment } = this.tables;
    const { claimed, odds } = assignment;
    const chosen = assignment.chosen[track];
    const end = pairs.end[track];
    if (chosen === Slot.None) return;
    let instead = 1;
    for (let pair = pairs.first[track]; pair < end; pair++) {
      if (pair !== chosen) instead = Math.max(instead, odds[pair] / claimed[pairs.report[pair]]);
    }
    this.messages[chosen] = odds[chosen] / instead;
    claimed[pairs.report[chosen]] = 1 + this.messages[chosen];
  }

  /** Sends a track's messages, but for that of one pair. */
  private send(track: Track, held: Optional<Pair>): void {
    const { messages, odds } = this;
    const { pairs, assignment, gates } = this.tables;
    const { claimed } = assignment;
    const first = pairs.first[track];
    const end = pairs.end[track];
    let total = 0;
    for (let pair = first; pair < end; pair++) {
      const rivals = Math.max(claimed[pairs.report[pair]] - messages[pair], 1);
      claimed[pairs.report[pair]] = rivals;
      odds[pair - first] = assignment.odds[pair] / rivals;
      total += odds[pair - first];
    }
    for (let pair = first; pair < end; pair++) {
      if (pair !== held)
        messages[pair] = assignment.odds[pair] / (1 + (total - odds[pair - first]));
      claimed[pairs.report[pair]] += messages[pair];
    }
    const detection = gates.existence[track] * gates.detection[track];
    assignment.likelihood[track] = (total * (1 - detection)) / detection;
  }

  private takeLikeliest(track: Track, level: number): void {
    const { pairs, assignment } = this.tables;
    if (assignment.chosen[track] !== Slot.None) return;
    let best: Optional<Pair> = Slot.None;
    let most = CONFIDENCE[level];
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
      const report = pairs.report[pair];
      const probability = this.messages[pair] / assignment.claimed[report];
      if (probability > most && assignment.owner[report] === Slot.None) {
        best = pair;
        most = probability;
      }
    }
    if (best !== Slot.None) choose(this.tables, track, best);
  }
}
