export function timed<Result>(work: () => Result): { result: Result; ms: number } {
  const startMs = performance.now();
  const result = work();
  return { result, ms: performance.now() - startMs };
}
