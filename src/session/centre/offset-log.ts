import type { Offset } from "../../fusion/centre/adjustment.js";
import type { Vector } from "../../fusion/centre/moving.js";
import { quote } from "../../util/quote.js";

const size = ({ x, y }: Vector): number => Math.hypot(x, y);

/** Tells the user of each source's offset when it is found, and again only if it changes much. */
export class OffsetLog {
  private current = new Map<string, Offset>();
  private readonly told = new Map<string, Offset>();

  constructor(
    private readonly note: (message: string) => void,
    private readonly reference?: string,
  ) {}

  update(offsets: Map<string, Offset>): void {
    this.current = offsets;
    for (const name of this.told.keys()) if (!offsets.has(name)) this.told.delete(name);
    for (const [name, offset] of offsets) {
      const before = this.told.get(name) ?? { x: 0, y: 0 };
      const change = size({ x: offset.x - before.x, y: offset.y - before.y });
      if (change <= size(before) / 2) continue;
      this.told.set(name, offset);
      this.note(`${quote(name)} ${described(offset)}`);
      if (this.reference !== undefined && !offsets.has(this.reference)) {
        this.note(`--reference: no board named ${quote(this.reference)} is being heard`);
      }
    }
  }

  latest(): Record<string, Vector> {
    const moved = [...this.current].filter(([, offset]) => size(offset) > 0);
    return Object.fromEntries(moved.map(([name, { x, y }]) => [name, { x, y }]));
  }
}

function described(offset: Offset): string {
  if (size(offset) === 0) return "is no longer corrected for an offset";
  const decimals = Math.max(0, 1 - Math.floor(Math.log10(size(offset))));
  const along = (metres: number, plus: string, minus: string): string =>
    `${Math.abs(metres).toFixed(decimals)} m ${metres < 0 ? minus : plus}`;
  const where = `puts targets ${along(offset.x, "east", "west")} and ${along(offset.y, "north", "south")}`;
  return offset.doubt === 0
    ? `${where} of their places, and is corrected for that; check its position`
    : `${where} of the boards' mean, and is moved there; name a board that is right with --reference`;
}
