/** Other programs add to the clock's time and V8's threads to the processor's, so take the lesser. */
export function timed<Result>(work: () => Result): { result: Result; ms: number } {
  const [before, startMs] = [process.cpuUsage(), performance.now()];
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return { result, ms: Math.min(performance.now() - startMs, (user + system) / 1000) };
}
