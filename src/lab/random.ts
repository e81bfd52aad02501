/** The finaliser of MurmurHash3: nearby seeds give unrelated words. */
function scramble(word: number): number {
  let h = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** Seeded random numbers from xoshiro128** (Blackman and Vigna). The seed has 32 bits. */
export class Random {
  private readonly state: Int32Array;
  private spareNormal = Number.NaN;

  constructor(seed: number) {
    this.state = Int32Array.from([1, 2, 3, 4], (k) => scramble(scramble(seed) + k * 0x9e3779b9));
  }

  /** A stream of its own, so that what one part draws does not shift another's numbers. */
  fork(): Random {
    const child = new Random(0);
    for (let k = 0; k < 4; k++) child.state[k] = scramble(this.word());
    return child;
  }

  /** From `low` up to, but not including, `high`. */
  uniform(low = 0, high = 1): number {
    return low + ((high - low) * (this.word() >>> 0)) / 2 ** 32;
  }

  logUniform(low: number, high: number): number {
    return low * (high / low) ** this.uniform();
  }

  /** From 0 to `count` - 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  /** Marsaglia's polar method. */
  normal(mean = 0, sigma = 1): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = Number.NaN;
      return mean + sigma * spare;
    }
    for (;;) {
      const u = this.uniform(-1, 1);
      const v = this.uniform(-1, 1);
      const square = u * u + v * v;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareNormal = v * scale;
      return mean + sigma * u * scale;
    }
  }

  exponential(mean: number): number {
    return -mean * Math.log(1 - this.uniform(2 ** -33, 1));
  }

  /** Counts the arrivals of a unit-rate process, which is exact for any mean. */
  poisson(mean: number): number {
    let count = 0;
    for (let time = this.exponential(1); time < mean; time += this.exponential(1)) count++;
    return count;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.integer(items.length)];
  }

  /** In place. */
  shuffle<Item>(items: Item[]): Item[] {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.integer(last + 1);
      const item = items[last];
      items[last] = items[other];
      items[other] = item;
    }
    return items;
  }

  private word(): number {
    const s = this.state;
    const result = Math.imul(rotate(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 11);
    return result;
  }
}
