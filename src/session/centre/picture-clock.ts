/** The most that the clock runs fast or slow while it closes on the sources'. */
const SLEW = 0.1;

/**
 * The time of the picture, which is that of the messages now arriving. It follows the median source,
 * so the centre's own clock need not be right, and one board with a wrong clock misleads nobody.
 * `now` is always seconds on a steady clock.
 */
export class PictureClock {
  private offset: number | undefined;
  private readonly heard = new Map<string, { offset: number; at: number }>();
  private dissentSince: number | undefined;
  private adjustedAt = 0;

  /** Clocks agree when they are within `tolerance`, and a source counts for as long. */
  constructor(
    private readonly tolerance: number,
    private readonly note: (message: string) => void,
  ) {}

  /** Undefined until a message has come. */
  timeAt(now: number): number | undefined {
    return this.offset === undefined ? undefined : now + this.offset;
  }

  /** Takes the time of a new message, and says how far ahead of the picture it is. */
  observe(source: string, t: number, now: number): number {
    this.heard.set(source, { offset: t - now, at: now });
    this.offset ??= t - now;
    return t - now - this.offset;
  }

  /** `wall` is this machine's time of day, which settles a tie between sources. */
  adjust(now: number, wall: number): void {
    const { offset, tolerance } = this;
    const most = SLEW * (now - this.adjustedAt);
    this.adjustedAt = now;
    for (const [source, { at }] of this.heard) if (now - at > tolerance) this.heard.delete(source);
    if (offset === undefined) return;
    const all = Array.from(this.heard.values(), (each) => each.offset).sort((a, b) => a - b);
    const near = (other: number): number[] =>
      all.filter((each) => Math.abs(each - other) <= tolerance);
    const support = (party: number[]): number =>
      party.length + (Math.abs(lowerMedian(party) + now - wall) <= tolerance ? 0.5 : 0);

    const followers = near(offset);
    const rivals = [near(lowerMedian(all)), near(wall - now)].find(
      (party) =>
        support(party) > support(followers) && Math.abs(lowerMedian(party) - offset) > tolerance,
    );
    this.dissentSince = rivals && (this.dissentSince ?? now);
    if (rivals && now - (this.dissentSince ?? now) > tolerance) {
      this.offset = lowerMedian(rivals);
      this.dissentSince = undefined;
      this.note(
        `the sources' time has moved by ${(this.offset - offset).toFixed(1)} s; following it`,
      );
    } else if (followers.length > 0) {
      this.offset = offset + Math.max(-most, Math.min(most, lowerMedian(followers) - offset));
    }
  }
}

const lowerMedian = (rising: number[]): number => rising[(rising.length - 1) >> 1];
