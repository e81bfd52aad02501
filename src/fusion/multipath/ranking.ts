// Ranked complete hypotheses, put together from the independent choices that they consist of.
import type { Deadline } from "./exact.js";
import { type Cluster, rivalCovers } from "./rival-covers.js";
import type { LabelledSet, TargetHypothesis } from "./scene.js";

/** A choice for each part so far, as a list whose tail is shared with other choices. */
interface Choice<Item> {
  /** How far its log-likelihood is below that of the best choices. */
  loss: number;
  item?: Item;
  before?: Choice<Item>;
}

export interface Wanted {
  k: number;
  /** The most that a hypothesis may lose. */
  slack: number;
  targets?: number;
}

const NOTHING_YET = [{ loss: 0 }];

const bestOf = <Item>(choices: Choice<Item>[], k: number): Choice<Item>[] =>
  choices.sort((a, b) => a.loss - b.loss).slice(0, k);

function itemsOf<Item>(choice: Choice<Item>): Item[] {
  const items: Item[] = [];
  for (let at: Choice<Item> | undefined = choice; at?.item !== undefined; at = at.before) {
    items.push(at.item);
  }
  return items;
}

/** Both lists are best first, so the i-th with the j-th is no better than i × j - 1 other pairs. */
function pairUp<Item>(
  earlier: Choice<Item>[],
  options: Choice<Item>[],
  { k, slack }: Wanted,
): Choice<Item>[] {
  const pairs: Choice<Item>[] = [];
  earlier.forEach((before, i) => {
    for (let j = 0; j < options.length && (i + 1) * (j + 1) <= k; j++) {
      const loss = before.loss + options[j].loss;
      if (loss <= slack) pairs.push({ loss, item: options[j].item, before });
    }
  });
  return pairs;
}

export interface Grouping {
  sets: LabelledSet[];
  loss: number;
}

/** Choices by their number of targets, or all under 0 where any number will do. */
type ByCount = Map<number, Choice<LabelledSet[]>[]>;

function coversByCount(cluster: Cluster<LabelledSet>, wanted: Wanted, deadline: Deadline): ByCount {
  const covers: ByCount = new Map();
  for (const { sets, loss } of rivalCovers(cluster, wanted.slack, deadline)) {
    const count = wanted.targets === undefined ? 0 : sets.length;
    const list = covers.get(count) ?? [];
    if (list.length < wanted.k) covers.set(count, [...list, { loss, item: sets }]);
    if (covers.get(0)?.length === wanted.k) break;
  }
  return covers;
}

/** The best ways to group the tracks, each with its best paths. */
export function rankGroupings(
  clusters: Cluster<LabelledSet>[],
  wanted: Wanted,
  deadline: Deadline,
): Grouping[] {
  let sofar: ByCount = new Map([[0, NOTHING_YET]]);
  for (const cluster of clusters) {
    const next: ByCount = new Map();
    for (const [more, options] of coversByCount(cluster, wanted, deadline)) {
      for (const [count, earlier] of sofar) {
        const choices = [...(next.get(count + more) ?? []), ...pairUp(earlier, options, wanted)];
        if (choices.length > 0) next.set(count + more, bestOf(choices, wanted.k));
      }
    }
    sofar = next;
  }
  const choices = sofar.get(wanted.targets ?? 0) ?? [];
  return choices.map((choice) => ({ sets: itemsOf(choice).flat(), loss: choice.loss }));
}

/** The best complete hypotheses, which can come from none but the best groupings. */
export function rankLabellings(groupings: Grouping[], wanted: Wanted): TargetHypothesis[][] {
  const { k } = wanted;
  let ranked: Choice<TargetHypothesis>[] = [];
  for (const { sets, loss } of groupings) {
    const slack = ranked[k - 1]?.loss ?? wanted.slack;
    if (ranked.length === k && loss >= slack) break;
    let choices: Choice<TargetHypothesis>[] = [{ loss }];
    for (const { labellings, profit } of sets) {
      const options = labellings.map((item) => ({ loss: profit - item.logLikelihood, item }));
      choices = bestOf(pairUp(choices, options, { k, slack }), k);
    }
    ranked = bestOf([...ranked, ...choices], k);
  }
  return ranked.map(itemsOf);
}
