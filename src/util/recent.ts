/** A map that forgets what was set longest ago, so that an endless feed fits in bounded memory. */
export class Recent<Key, Value> {
  private young = new Map<Key, Value>();
  private old = new Map<Key, Value>();

  /** It remembers at least the last `limit` keys, and at most twice as many. */
  constructor(private readonly limit: number) {}

  get(key: Key): Value | undefined {
    return this.young.get(key) ?? this.old.get(key);
  }

  set(key: Key, value: Value): void {
    if (this.young.size >= this.limit && !this.young.has(key)) {
      this.old = this.young;
      this.young = new Map();
    }
    this.young.set(key, value);
  }

  delete(key: Key): void {
    this.young.delete(key);
    this.old.delete(key);
  }
}

/** How many craft names and last positions are remembered for. */
export const MAX_IDENTITIES = 50000;
