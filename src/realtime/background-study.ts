import { setImmediate } from "node:timers/promises";
import type { Learner } from "../learn/learner.js";

/** How long a study may keep the I/O thread from its sources and sinks. */
const TURN_MS = 3;

/** Runs a learner's studies, one at a time, in the I/O thread's spare moments. */
export class BackgroundStudy {
  private running: Promise<void> | undefined;
  private isStopped = false;
  private lastFailure = "";

  constructor(
    private readonly learner: Learner,
    private readonly note: (message: string) => void,
  ) {}

  /** Takes the last cycle's counts, and begins a study if one is due. Settles when none is running. */
  async consider(gauges: Float64Array): Promise<void> {
    if (this.running === undefined && this.learner.isDue(gauges)) this.running = this.study();
    await this.running;
  }

  stop(): void {
    this.isStopped = true;
  }

  private async study(): Promise<void> {
    try {
      const steps = this.learner.study();
      do await setImmediate();
      while (!this.isStopped && !takeTurn(steps));
    } catch (error) {
      // Tracking with what is known is worth more than stopping.
      const message = `learning failed, so the settings stand: ${(error as Error).message}`;
      if (message !== this.lastFailure) this.note(message);
      this.lastFailure = message;
    } finally {
      this.running = undefined;
    }
  }
}

/** Returns whether the study has ended. */
function takeTurn(steps: Generator<void>): boolean {
  const endMs = performance.now() + TURN_MS;
  while (!steps.next().done) if (performance.now() >= endMs) return false;
  return true;
}
