// A browser may refuse storage, as for a file or in a private window. Choices then last one visit.

/** What a choice lasts as long as. */
type Scope = "browser" | "tab";

const storageOf = (scope: Scope): Storage => (scope === "tab" ? sessionStorage : localStorage);

export function stored(key: string, scope: Scope = "browser"): string | undefined {
  try {
    return storageOf(scope).getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

export function store(key: string, value: string, scope: Scope = "browser"): void {
  try {
    storageOf(scope).setItem(key, value);
  } catch {
    // As above.
  }
}
