import type { Track } from "../model/track.js";

export interface Target {
  /** As it was last shown. */
  track: Track;
  number: number;
  isNew: boolean;
}

/**
 * Lends the few numbers that a format has to tracks, whose own numbers grow for ever. A track has
 * its own number where that fits, and otherwise the one that has been free longest, so that a
 * display does not join a new target to the trail of an old one.
 */
export class TargetNumbers {
  private targets = new Map<number, Target>();
  private readonly free: Set<number>;

  /** The numbers are 1 to `count`. */
  constructor(readonly count: number) {
    this.free = new Set(Array.from({ length: count }, (_, index) => index + 1));
  }

  has(track: Track): boolean {
    return this.targets.has(track.track);
  }

  /** A new track for which there is no number is left out, until one that was given up is free. */
  update(tracks: Track[]): { current: Target[]; ended: Target[] } {
    const before = this.targets;
    this.targets = new Map();
    for (const track of tracks) {
      const known = before.get(track.track);
      const number = known?.number ?? this.lend(track.track);
      before.delete(track.track);
      if (number !== undefined) this.targets.set(track.track, { track, number, isNew: !known });
    }
    const ended = [...before.values()];
    for (const { number } of ended) this.free.add(number);
    return { current: [...this.targets.values()], ended };
  }

  private lend(wanted: number): number | undefined {
    const number = this.free.has(wanted) ? wanted : this.free.values().next().value;
    if (number !== undefined) this.free.delete(number);
    return number;
  }
}
