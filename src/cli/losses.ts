import type { Observer } from "../session/observer.js";
import { note } from "./terminal.js";

/** Says at the end what was lost along the way, and what would mend it. */
export const losses: Observer = {
  finish({ reports, tracks, deadlineMisses, dropped }) {
    const counts: [number | undefined, string][] = [
      [reports.rejected, `of ${reports.read} reports rejected`],
      [reports.late, `of ${reports.read} reports too late to use (see maxDelay)`],
      [reports.shed, `of ${reports.read} reports shed (see capacity.reportsPerCycle)`],
      [tracks.evicted, "tracks ended to make room (see capacity.tracks)"],
      [deadlineMisses, "deadlines missed (see decitrack check)"],
      [dropped?.outputs, "outputs dropped"],
      [dropped?.recordedCycles, "cycles not recorded"],
    ];
    for (const [count, what] of counts) if (count) note(`${count} ${what}`);
  },
};
