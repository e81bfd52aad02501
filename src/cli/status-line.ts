import type { RunStats } from "../realtime/stats.js";
import type { Observer, Session } from "../session/observer.js";
import { showLine } from "./terminal.js";

const EVERY_MS = 1000;

const grouped = (count: number): string =>
  String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");

export function statusText(stats: RunStats, reportsPerSecond: number): string {
  const { tracks, lastCycle, budgetMs, deadlineMisses, rung } = stats;
  return [
    `${grouped(tracks.confirmed)} tracks`,
    `${grouped(reportsPerSecond)} reports/s`,
    `cycle ${lastCycle.ms.toFixed(1)} of ${Number(budgetMs.toFixed(1))} ms`,
    `${grouped(deadlineMisses)} ${deadlineMisses === 1 ? "miss" : "misses"}`,
    ...(rung === "exact" ? [] : [rung]),
  ].join(" | ");
}

/** One line on the terminal, kept up to date. `sharesTerminal` says that tracks scroll there too. */
export function statusLine(sharesTerminal: boolean): Observer {
  const timers: NodeJS.Timeout[] = [];
  let text = "";
  return {
    start(session: Session) {
      let last = { read: 0, atMs: performance.now() };
      const refresh = (): void => {
        const stats = session.stats();
        const now = { read: stats.reports.read, atMs: performance.now() };
        text = statusText(stats, (1000 * (now.read - last.read)) / (now.atMs - last.atMs));
        last = now;
        showLine(text);
      };
      timers[0] = setInterval(refresh, EVERY_MS);
    },
    output() {
      if (!sharesTerminal) return;
      showLine("");
      clearTimeout(timers[1]);
      timers[1] = setTimeout(() => showLine(text), 50);
    },
    close() {
      timers.forEach(clearTimeout);
      showLine("");
    },
  };
}
