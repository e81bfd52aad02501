// What a thread asks of the system for itself. A refusal is reported, and never stops a run.
import { getSystemErrorName } from "node:util";
import { platform } from "./platform.js";

/** Below the kernel's interrupt threads, at 50. The loop can take its core back from the solver. */
export const LOOP_PRIORITY = 20;
export const SOLVER_PRIORITY = 19;

/** The last that a `cpu_set_t` can name. */
export const MAX_CORE = 1023;

export interface ThreadOptions {
  /** The core that the solver's thread is pinned to. Default: the last that the process may use. */
  core?: number;
  /** Whether to ask for real-time priority. Default: true. */
  priority?: boolean;
}

/** `refusal` is the system's reason, such as EPERM. */
export interface Grant {
  granted: boolean;
  refusal?: string;
}

function grantOf(errno: number): Grant {
  return errno === 0 ? { granted: true } : { granted: false, refusal: getSystemErrorName(-errno) };
}

export function pin({ core = platform.lastAllowedCore() }: ThreadOptions): Grant {
  return grantOf(platform.pinToCore(core));
}

/** Also names the thread, so that it can be told from the others in top and ps. */
export function takePriority(name: string, level: number, options: ThreadOptions): Grant {
  platform.nameThread(name);
  if (options.priority === false) return { granted: false };
  return grantOf(platform.takeRealTimePriority(level));
}

/** An injected fault: sleeps once for the milliseconds that another thread left in a signal. */
export function stallIfAsked(signals: Int32Array, signal: number): void {
  const stallMs = Atomics.exchange(signals, signal, 0);
  if (stallMs > 0) Atomics.wait(signals, signal, 0, stallMs);
}
