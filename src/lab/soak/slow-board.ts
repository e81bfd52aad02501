import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { platform } from "../../realtime/platform.js";

/** Marks the process that is being slowed, so that it does not slow another. */
const MARK = "DECITRACK_IS_SLOWED";
/** The process runs and stands once in this time, which is short beside a cycle's budget. */
const ROUND_MS = 10;

export const isSlowed = (): boolean => process.env[MARK] !== undefined;

/**
 * Runs this command again in a process that is stopped for all but one part in `slowness` of the
 * time, which slows its compiler and its collector as well. It cannot stop itself, since a shell
 * would take that for Ctrl-Z. Returns the exit status.
 */
export async function runSlowed(slowness: number, signal: AbortSignal): Promise<number> {
  const env = { ...process.env, [MARK]: "1" };
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: "inherit",
    env,
  });
  const kill = (): boolean => child.kill("SIGKILL");
  process.on("exit", kill);
  signal.addEventListener("abort", () => child.kill("SIGTERM"));
  const wake = new Float64Array(1);
  while (child.exitCode === null && child.signalCode === null) {
    const startMs = platform.monotonicMs();
    child.kill("SIGCONT");
    wake[0] = startMs + ROUND_MS / slowness;
    platform.sleepToward(wake);
    child.kill("SIGSTOP");
    // The stand is reckoned from the run as it really was, unless this process was itself held up.
    const stoppedMs = platform.monotonicMs();
    wake[0] = stoppedMs + Math.min((slowness - 1) * (stoppedMs - startMs), 2 * ROUND_MS);
    await sleep(0);
    platform.sleepToward(wake);
  }
  process.off("exit", kill);
  return child.exitCode ?? 1;
}
