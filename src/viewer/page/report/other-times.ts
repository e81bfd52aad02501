import { element, find } from "../dom.js";
import { labelOf, type Moment } from "../moment.js";
import { matcherOf, matching, searchedText } from "../search.js";
import { clockTime, decimal } from "../units.js";
import type { Reel } from "./reel.js";

/** A track's first and last frame with one searched text. */
interface Appearance {
  track: number;
  label: string;
  index: number;
  from: number;
  to: number;
}

const MAX_LISTED = 50;

/** By their searched text, in the order in which they begin. */
async function appearancesIn(reel: Reel): Promise<Map<string, Appearance>> {
  const appearances = new Map<string, Appearance>();
  for await (const { index, frame, tracks } of reel.all()) {
    for (const shown of tracks) {
      const text = searchedText(shown);
      const first = appearances.get(text) ?? { track: shown.track, index, from: frame.t };
      appearances.set(text, { ...first, label: labelOf(shown), to: frame.t });
    }
  }
  return appearances;
}

/** Lists under the table what a report's search finds at other times than the one shown. */
export class OtherTimes {
  private readonly list = find("#other-times");
  private readonly search = find<HTMLInputElement>("#search");
  /** Made at the first search, since it takes every frame. */
  private appearances: Promise<Map<string, Appearance>> | undefined;
  private moment: Moment | undefined;
  private found = new Map<number, Appearance>();
  private listed: Appearance[] = [];

  constructor(
    private readonly reel: Reel,
    private readonly goTo: (index: number, track: number) => void,
  ) {
    this.search.addEventListener("input", () => this.find());
  }

  show(moment: Moment): void {
    this.moment = moment;
    this.render();
  }

  private async find(): Promise<void> {
    this.appearances ??= appearancesIn(this.reel);
    const appearances = await this.appearances;
    const matches = matcherOf(this.search.value);
    this.found = new Map();
    for (const [text, appearance] of appearances) {
      if (!matches?.(text)) continue;
      const { track, label } = appearance;
      const first = this.found.get(track) ?? appearance;
      this.found.set(track, { ...first, label, to: Math.max(first.to, appearance.to) });
    }
    this.render();
  }

  private render(): void {
    const { moment, list, listed } = this;
    if (moment === undefined) return;
    const present = new Set(matching(moment.tracks, this.search.value).map(({ track }) => track));
    const absent = [...this.found.values()].filter(({ track }) => !present.has(track));
    // Buttons last while the list does, so that a press is not lost to the next frame.
    if (absent.length === listed.length && absent.every((each, at) => each === listed[at])) return;
    this.listed = absent;
    const buttons = absent.slice(0, MAX_LISTED).map(({ track, label, index, from, to }) => {
      const times = [from, to].map((t) => clockTime(t, moment.scene.period)).join(" to ");
      const onclick = (): void => this.goTo(index, track);
      return element(
        "button",
        { className: "found", onclick },
        `${label} `,
        element("small", {}, times),
      );
    });
    const rest = absent.length > MAX_LISTED ? `, of which the first ${MAX_LISTED} are here` : "";
    const heading = element("h2", {}, `${decimal(absent.length)} at other times${rest}`);
    list.replaceChildren(heading, ...buttons);
    list.hidden = absent.length === 0;
  }
}
