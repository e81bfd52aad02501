// What a soak can do to make a run hard.
import { spawn } from "node:child_process";
import { getPriority, setPriority } from "node:os";
import type { FullProfile } from "../../model/profile.js";
import type { Report } from "../../model/report.js";
import type { Runtime } from "../../realtime/runtime.js";
import { FAULTS } from "../../realtime/threads.js";
import type { Observer } from "../../session/observer.js";
import { Random } from "../random.js";

const BURST_EVERY_SECONDS = 20;
const BURST_SECONDS = 2;
const BURST_METRES = 200;
/** Longer than the time within which a second death of the loop counts as a relapse. */
const FAULT_EVERY_MS = 10_000;
/** By then a failed loop has been noticed and replaced. */
const RECOVERY_MS = 8000;

const burstPhase = (t: number): number => (t + BURST_EVERY_SECONDS / 2) % BURST_EVERY_SECONDS;

/** The tracks that a burst starts have the first half of the time until the next in which to end. */
export const hasBurstPassed = (t: number): boolean =>
  burstPhase(t) >= (BURST_SECONDS + BURST_EVERY_SECONDS) / 2;

/** For two seconds in every twenty, one sensor sends twice a cycle's capacity from one place. */
export function bursts(profile: FullProfile, seed = 1): (t: number, reports: Report[]) => Report[] {
  const random = new Random(seed);
  const scatter = (): number => random.uniform(-BURST_METRES, BURST_METRES);
  return (now, reports) => {
    const model = reports.find(
      ({ x, range, left, yaw }) => (x ?? range ?? left) !== undefined && yaw === undefined,
    );
    if (burstPhase(now) >= BURST_SECONDS || model === undefined) return [];
    const { t, sensor, width, height } = model;
    const [west, south, east, north] = profile.area;
    const place = (): Partial<Report> => {
      if (model.range !== undefined)
        return { range: 10 * BURST_METRES + scatter(), azimuth: 90 + scatter() / 35 };
      const [x, y] = [(west + east) / 2 + scatter(), (south + north) / 2 + scatter()];
      return model.left === undefined ? { x, y } : { left: x, top: y, width, height };
    };
    const length = 2 * profile.capacity.reportsPerCycle;
    return Array.from({ length }, () => ({ t, arrival: now, sensor, ...place() }));
  };
}

/** Makes the threads fail in each way in turn. */
export class FaultInjector implements Observer {
  injected = 0;
  private excused = 0;
  /** The misses before the loop was made to fail, for as long as it is recovering. */
  private missesBefore: number | undefined;
  private readonly timers: NodeJS.Timeout[] = [];

  begin(runtime: Runtime): void {
    const injectNext = (): void => {
      const fault = FAULTS[this.injected++ % FAULTS.length];
      if (fault.startsWith("loop")) {
        this.missesBefore = runtime.stats().deadlineMisses;
        this.timers[1] = setTimeout(() => this.settle(runtime.stats().deadlineMisses), RECOVERY_MS);
      }
      runtime.threads.inject(fault);
    };
    this.timers[0] = setInterval(injectNext, FAULT_EVERY_MS);
  }

  /** Of the misses so far, those that came while there was no loop, or only a cold one. */
  excusedOf(misses: number): number {
    return this.excused + misses - (this.missesBefore ?? misses);
  }

  close(): void {
    this.timers.forEach(clearTimeout);
  }

  private settle(misses: number): void {
    this.excused = this.excusedOf(misses);
    this.missesBefore = undefined;
  }
}

/** Processes that each keep a core busy, at ordinary priority, and never outlive this one. */
export function hogs(count: number): Observer {
  const spin = `while (process.ppid === ${process.pid}) for (let i = 0; i < 1e7; i++);`;
  const children: ReturnType<typeof spawn>[] = [];
  return {
    start() {
      for (let hog = 0; hog < count; hog++) {
        const child = spawn(process.execPath, ["-e", spin], { stdio: "ignore" });
        children.push(child);
        if (child.pid !== undefined && getPriority(child.pid) < 0) setPriority(child.pid, 0);
      }
    },
    close() {
      for (const child of children) child.kill();
    },
  };
}
