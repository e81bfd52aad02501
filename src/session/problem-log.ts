import { describePlace, type Place } from "../formats/input.js";
import { printable } from "../util/quote.js";

const SHOWN_PER_KIND = 3;
const MAX_KINDS = 32;

interface Kind {
  count: number;
  /** How many of them have been printed or summarised. */
  told: number;
  message: string;
  place?: Place;
}

/** Names bad reports by their place. Of each kind it prints a few, and counts the rest. */
export class ProblemLog {
  count = 0;
  /** The first problem, with its place. */
  first: string | undefined;
  private newest: Kind | undefined;
  private readonly kinds = new Map<string, Kind>();

  constructor(private readonly print: (message: string) => void) {}

  /** The newest problem, with its place. */
  get last(): string | undefined {
    return this.newest && describe(this.newest.message, this.newest.place);
  }

  add(message: string, place?: Place): void {
    this.count++;
    this.first ??= describe(message, place);
    // Messages of one kind differ only in the values that they show.
    const pattern = message.replace(/found .*|".*"|-?\d[\d.e+]*/g, "");
    const key = this.kinds.has(pattern) || this.kinds.size < MAX_KINDS ? pattern : "others";
    const kind = this.kinds.get(key) ?? { count: 0, told: 0, message };
    this.kinds.set(key, kind);
    kind.message = message;
    kind.place = place;
    this.newest = kind;
    if (++kind.count > SHOWN_PER_KIND) return;
    kind.told++;
    this.print(describe(message, place));
  }

  /** Prints how many of each kind went unprinted since the last summary. */
  summarise(): void {
    for (const kind of this.kinds.values()) {
      const { count, told, message, place } = kind;
      if (count - told === 1) this.print(describe(message, place));
      else if (count > told)
        this.print(`${count - told} more like this: ${describe(message, place)}`);
      kind.told = count;
    }
  }
}

const describe = (message: string, place?: Place): string =>
  printable(place === undefined ? message : `${describePlace(place)}: ${message}`);
