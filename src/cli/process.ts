// What a command that tracks does to its own process. The library does none of it to its host.
import { readdirSync } from "node:fs";
import { getPriority, setPriority } from "node:os";

const IO_NICENESS = -10;
/** A terminal and npm may each pass on one Ctrl-C, so a repeat this soon is the same one. */
const REPEAT_MS = 1000;
const LINGER_MS = 1000;

/** A signal that Ctrl-C, SIGTERM and a hang-up give. Asked again, the process ends at once. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  let firstMs = Number.POSITIVE_INFINITY;
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(name, () => {
      if (performance.now() - firstMs > REPEAT_MS) process.exit(1);
      firstMs = Math.min(firstMs, performance.now());
      controller.abort();
    });
  }
  return controller.signal;
}

/** Output that nobody reads, or input that never ends, would keep the process alive for ever. */
export function exitSoon(): void {
  setTimeout(() => process.exit(), LINGER_MS).unref();
}

/** Puts reading and writing ahead of other programs, where that is allowed. */
export function favourIo(): void {
  try {
    // On Linux each thread has its own niceness, and files are written from a pool of threads.
    for (const thread of readdirSync("/proc/self/task").map(Number)) {
      if (getPriority(thread) > IO_NICENESS) setPriority(thread, IO_NICENESS);
    }
  } catch {
    // The loop's own request for priority is refused too, and that one is reported.
  }
}
