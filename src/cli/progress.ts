import type { Observer } from "../session/observer.js";

export interface Progress extends Observer {
  update(done: number, total: number): void;
}

/** A progress bar on standard error, which is gone again when the session closes. */
export async function progressBar(): Promise<Progress> {
  const { SingleBar } = await import("cli-progress");
  const bar = new SingleBar({
    format: "{bar} {percentage}%  {eta_formatted} left  {tracks} tracks",
    barCompleteChar: "█",
    barIncompleteChar: "░",
    clearOnComplete: true,
    // Cutting long lines leaves the terminal as it was if the command is interrupted.
    linewrap: true,
  });
  let tracks = 0;
  let isOpen = false;
  let isShown = false;
  return {
    start() {
      isOpen = true;
    },
    update(done, total) {
      if (!isOpen || total === 0) return;
      if (!isShown) bar.start(total, done, { tracks });
      isShown = true;
      bar.update(done, { tracks });
    },
    output(_, current) {
      tracks = current.length;
    },
    close: () => bar.stop(),
  };
}
