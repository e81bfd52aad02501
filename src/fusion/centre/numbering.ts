import { sequentialSolver } from "../tuples/solve.js";
import { associate, type Candidate } from "./association.js";
import { type Moving, predict } from "./moving.js";

/** A fused track that is yet to be numbered. */
export interface Claimant {
  fused: Moving;
  /** The numbers that its members have had, and how strongly each member speaks for its own. */
  votes: { number: number; weight: number }[];
}

/** How long a track that no source holds may be taken up by another, across a gap in coverage. */
const HANDOVER_SECONDS = 15;

/** Keeps each target's number while the tracks that it is fused from come and go. */
export class Numbering {
  private next = 1;
  private readonly last = new Map<number, Moving>();

  constructor(private readonly acceleration: number) {}

  /** A number for each. It is 0 for a track that has drifted off a target which keeps its number. */
  assign(t: number, claimants: Claimant[]): number[] {
    const numbers = this.inherit(t, claimants);
    const unnumbered = [...claimants.keys()].filter((index) => {
      const { fused, votes } = claimants[index];
      return numbers[index] === 0 && !(fused.labels.status === "coasting" && votes.length > 0);
    });
    const used = new Set(numbers);
    const lost: Candidate[] = [];
    for (const [number, moving] of this.last) {
      if (used.has(number)) continue;
      if (Math.abs(t - moving.t) > HANDOVER_SECONDS) this.last.delete(number);
      else lost.push({ ...predict(moving, t, this.acceleration), labels: moving.labels, number });
    }
    const found = unnumbered.map((index) => ({ ...claimants[index].fused, number: 0, index }));
    const lists: (Candidate & { index?: number })[][] = [lost, found];
    for (const [before, after] of associate(lists, sequentialSolver(), Infinity)) {
      if (after?.index !== undefined) numbers[after.index] = before.number;
    }
    for (const index of unnumbered) numbers[index] ||= this.next++;
    for (const [index, number] of numbers.entries()) {
      if (number !== 0) this.last.set(number, claimants[index].fused);
    }
    return numbers;
  }

  /** A number goes where most of its members went. A track that wins several keeps the oldest. */
  private inherit(t: number, claimants: Claimant[]): number[] {
    const leaders = new Map<number, { index: number; support: number }>();
    for (const [index, { fused, votes }] of claimants.entries()) {
      for (const { number } of votes) {
        let support = 0;
        for (const vote of votes) if (vote.number === number) support += vote.weight;
        const leader = leaders.get(number);
        const wins =
          leader === undefined ||
          support > leader.support ||
          (support === leader.support &&
            this.stray(t, number, fused) < this.stray(t, number, claimants[leader.index].fused));
        if (wins) leaders.set(number, { index, support });
      }
    }
    const numbers = claimants.map(() => 0);
    for (const [number, { index }] of leaders)
      numbers[index] = Math.min(number, numbers[index] || number);
    return numbers;
  }

  /** How far a track is from where a number was heading. */
  private stray(t: number, number: number, { position }: Moving): number {
    const last = this.last.get(number);
    if (last === undefined) return 0;
    const { x, y } = predict(last, t, 0).position;
    return Math.hypot(position.x - x, position.y - y);
  }
}
