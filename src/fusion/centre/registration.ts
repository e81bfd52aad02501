import { mean } from "../../util/statistics.js";
import { adjust, type Measured, type Offset } from "./adjustment.js";
import { searchDisplacement } from "./displacement.js";
import type { Source } from "./holdings.js";
import { Link } from "./link.js";
import type { Moving } from "./moving.js";

/** Each source is compared with so many others, whose targets are the nearest to its own. */
const NEIGHBOURS = 6;
/** For one picture, in comparisons of two tracks. The links that are left wait for the next. */
const WORK = 500_000;

const NO_OFFSET: Offset = { x: 0, y: 0, doubt: 0 };

/** Learns the constant offset of each source's picture from the targets that sources share. */
export class Registration {
  private readonly links = new Map<Source, Map<Source, Link>>();
  private readonly offsets = new WeakMap<Source, Offset>();
  /** The sources that the last adjustment took to be right. */
  private trusted = new Set<Source>();
  /** The links that are still to be searched in this round. */
  private waiting: Link[] = [];

  /** `reference` names a source that is known to be right. */
  constructor(private readonly reference?: string) {}

  offsetOf(source: Source): Offset {
    return this.offsets.get(source) ?? NO_OFFSET;
  }

  /** `pictures` are the living sources' tracks as sent, for one time. `known` has the silent too. */
  learn(pictures: Map<Source, Moving[]>, known: Source[]): void {
    const current = latestRuns(known);
    const seen = new Map<Source, Moving[]>();
    for (const [source, tracks] of pictures) {
      const confirmed = tracks.filter(({ labels }) => labels.status === "confirmed");
      if (current.has(source) && confirmed.length > 0) seen.set(source, confirmed);
    }
    if (this.waiting.length === 0) this.waiting = this.linksAmong(seen);
    for (let work = 0; work < WORK; ) {
      const link = this.waiting.pop();
      if (link === undefined) break;
      const [first, second] = [seen.get(link.from), seen.get(link.to)];
      if (first === undefined || second === undefined || !link.hasNews) continue;
      const search = searchDisplacement(first, second, link.displacement ?? { x: 0, y: 0 });
      link.update(search.displacement);
      work += search.work;
    }
    if (this.waiting.length === 0) this.adjust(current);
  }

  private linksAmong(pictures: Map<Source, Moving[]>): Link[] {
    const middles = Array.from(pictures, ([source, tracks]) => ({
      source,
      x: mean(tracks.map(({ position }) => position.x)),
      y: mean(tracks.map(({ position }) => position.y)),
    }));
    const links = middles.flatMap((own) =>
      middles
        .filter((other) => other !== own)
        .map(({ source, x, y }) => ({ source, apart: (x - own.x) ** 2 + (y - own.y) ** 2 }))
        .sort((a, b) => a.apart - b.apart)
        .slice(0, NEIGHBOURS)
        .map(({ source }) => this.linkBetween(own.source, source)),
    );
    return [...new Set(links)];
  }

  private linkBetween(a: Source, b: Source): Link {
    const [from, to] = a.name < b.name ? [a, b] : [b, a];
    const own = this.links.get(from) ?? new Map<Source, Link>();
    const link = own.get(to) ?? new Link(from, to);
    this.links.set(from, own.set(to, link));
    return link;
  }

  private adjust(current: Set<Source>): void {
    const measured: Measured[] = [];
    for (const [from, own] of this.links) {
      if (!current.has(from)) this.links.delete(from);
      for (const [to, { displacement }] of own) {
        if (!current.has(to)) own.delete(to);
        else if (current.has(from) && displacement) measured.push({ from, to, displacement });
      }
    }
    // Half a vote settles a tie, so that the picture stays put when a source restarts or leaves.
    const offsets = adjust(measured, (source) =>
      source.name === this.reference ? Infinity : this.trusted.has(source) ? 0.5 : 0,
    );
    // A source that has lost its last link keeps the offset that it had.
    for (const [source, offset] of offsets) this.offsets.set(source, offset);
    const isRight = ({ x, y, doubt }: Offset): boolean => x === 0 && y === 0 && doubt === 0;
    this.trusted = new Set([...offsets.keys()].filter((source) => isRight(this.offsetOf(source))));
  }
}

/** A source that restarts may have been moved or mended, so what its earlier run showed is let go. */
function latestRuns(sources: Source[]): Set<Source> {
  const byName = new Map(sources.toSorted((a, b) => a.t - b.t).map((each) => [each.name, each]));
  return new Set(byName.values());
}
