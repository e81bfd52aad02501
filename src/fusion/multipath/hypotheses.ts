// Rutten, Maskell, Briers and Gordon, "Multipath track association for over-the-horizon radar using
// Lagrangian relaxation", section 2.
import { InputError } from "../../util/errors.js";
import { Fuser, type State } from "../fuser.js";
import { Gate, type GateLimits } from "./gate.js";
import {
  type LabelledSet,
  type Mapping,
  rounding,
  type Scene,
  type TargetHypothesis,
} from "./scene.js";
import { NONE, SetTree } from "./set-tree.js";

export const MAX_HYPOTHESES = 1_000_000;

export class TooManyHypotheses extends InputError {
  constructor(subject = "there are") {
    super(
      `${subject} more than ${MAX_HYPOTHESES} target hypotheses, which is the limit; ` +
        "narrow the gate, or give fewer tracks or paths",
    );
  }
}

export interface Enumeration {
  /** Every track has a set of its own among them. */
  sets: LabelledSet[];
  /** How many target hypotheses were weighed. */
  weighed: number;
}

/** The sets of tracks that pass the gate, each with up to `labellings` ways to give it paths. */
export function enumerate(scene: Scene, limits: GateLimits, labellings: number): Enumeration {
  const hypotheses = new Hypotheses(scene, limits);
  return { sets: hypotheses.bySet(labellings), weighed: hypotheses.weighed };
}

/** Those of `a`, from `start` on, that are in `b` too. Both are in rising order. */
function shared(a: number[], start: number, b: number[]): number[] {
  const both: number[] = [];
  for (let i = start, j = 0; i < a.length && j < b.length; ) {
    if (a[i] === b[j]) both.push(a[i]);
    if (a[i] <= b[j]) i++;
    else j++;
  }
  return both;
}

/** Target hypotheses as a tree, in which each adds one later track to its parent. */
class Hypotheses {
  weighed = 0;
  private readonly parent: number[] = [];
  private readonly last: number[] = [];
  private readonly logLikelihood: number[] = [];

  private readonly gate: Gate;
  private readonly fuser: Fuser;
  private readonly partners: number[][];
  /** The fused state at each depth of the search. */
  private readonly states: State[] = [];

  constructor(
    private readonly scene: Scene,
    private readonly limits: GateLimits,
  ) {
    this.gate = new Gate(scene, limits);
    this.fuser = new Fuser(scene.dimension);
    this.partners = scene.mappings.map((_, at) => {
      const partners = this.gate.partnersOf(at);
      this.count(1 + partners.length);
      return partners;
    });
    scene.mappings.forEach((mapping, at) => {
      const alone = this.add(NONE, at, mapping.logPrior - scene.logGamma);
      this.states[0] = mapping;
      this.extend(alone, 0, this.partners[at], this.gate.reach[at]);
    });
  }

  /** Done last, since it is the dearer half and a refusal need not wait for it. */
  bySet(labellings: number): LabelledSet[] {
    const { scene, logLikelihood } = this;
    const sets = new SetTree(scene.ids.length);
    const setOf = new Int32Array(logLikelihood.length);
    this.parent.forEach((parent, at) => {
      const { track } = scene.mappings[this.last[at]];
      setOf[at] = sets.offer(parent === NONE ? NONE : setOf[parent], track, logLikelihood[at]);
    });
    const alone = scene.likeliest.map(({ logPrior }) => logPrior - scene.logGamma);
    const floors = sets.best.map((best, set) => {
      const rival = Math.max(best, sets.bestSplit(set, alone));
      return rival - this.limits.slack - rounding(rival);
    });
    const kept = new Map<number, number[]>();
    setOf.forEach((set, hypothesis) => {
      if (logLikelihood[hypothesis] < floors[set]) return;
      const list = kept.get(set);
      if (list === undefined) kept.set(set, [hypothesis]);
      else if (labellings > 1) list.push(hypothesis);
      else if (logLikelihood[hypothesis] > logLikelihood[list[0]]) list[0] = hypothesis;
    });
    return Array.from(kept, ([set, list]) => ({
      tracks: sets.tracksOf(set),
      profit: sets.best[set],
      labellings: list
        .sort((a, b) => logLikelihood[b] - logLikelihood[a])
        .slice(0, labellings)
        .map((hypothesis) => this.read(hypothesis)),
    }));
  }

  /** `room` is the sum of the members' reaches, less their χ². */
  private extend(parent: number, depth: number, candidates: number[], room: number): void {
    const { fuser, states } = this;
    states[depth + 1] ??= fuser.newState();
    for (let at = 0; at < candidates.length; at++) {
      const next = candidates[at];
      const mapping = this.scene.mappings[next];
      const gain = mapping.logPrior + fuser.compare(states[depth], mapping);
      const roomLeft = room + this.gate.reach[next] - fuser.distance;
      if (!(roomLeft >= 0)) continue;
      const child = this.add(parent, next, this.logLikelihood[parent] + gain);
      const further = shared(candidates, at + 1, this.partners[next]);
      if (further.length === 0) continue;
      this.count(further.length);
      fuser.join(states[depth], mapping, states[depth + 1]);
      this.extend(child, depth + 1, further, roomLeft);
    }
  }

  private count(more: number): void {
    this.weighed += more;
    if (this.weighed > MAX_HYPOTHESES) throw new TooManyHypotheses();
  }

  private add(parent: number, mapping: number, logLikelihood: number): number {
    this.parent.push(parent);
    this.last.push(mapping);
    return this.logLikelihood.push(logLikelihood) - 1;
  }

  private read(hypothesis: number): TargetHypothesis {
    const members: Mapping[] = [];
    for (let at = hypothesis; at !== NONE; at = this.parent[at]) {
      members.push(this.scene.mappings[this.last[at]]);
    }
    return { members: members.reverse(), logLikelihood: this.logLikelihood[hypothesis] };
  }
}
