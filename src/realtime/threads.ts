import { Worker } from "node:worker_threads";
import type { FullProfile } from "../model/profile.js";
import { type Channel, NO_MAILBOX, Signal } from "./channel.js";
import { type MailboxMemory, Slip } from "./mailbox.js";
import type { Pause } from "./pauses.js";
import type { Grant, ThreadOptions } from "./privileges.js";
import { capacityRefusal } from "./room.js";
import { budgetMsOf } from "./schedule.js";
import type { LoopData, LoopHeap, SolverData, ThreadMessage } from "./thread-messages.js";

export const FAULTS = [
  "solver-stall",
  "solver-hang",
  "solver-death",
  "loop-hang",
  "loop-death",
] as const;
export type Fault = (typeof FAULTS)[number];

/** Silence is counted in looks, not in time, so that a process that was stopped blames no thread. */
const LOOK_EVERY_MS = 250;
const SOLVER_SILENCE_MS = 500;
const LOOP_SILENCE_MS = 2000;
const LOOP_SILENCE_CYCLES = 10;
/** A loop that dies this soon after a restart has probably been given what killed it. */
const RELAPSE_MS = 5000;
const MAX_RELAPSES = 4;
const FOR_EVER_MS = 2 ** 30;

export type LoopStart = Pick<LoopData, "resumption" | "after">;

export interface ThreadHooks {
  note(message: string): void;
  /** The loop has died. After a relapse, the next one should start with a clean slate. */
  restart(isRelapse: boolean): LoopStart;
  /** Each collection on the loop's thread, once the run is over. */
  onLoopPause?(pause: Pause): void;
}

function spawn(file: string, workerData: LoopData | SolverData): Worker {
  return new Worker(new URL(file, import.meta.url), {
    workerData,
    // The host's flags may not suit a worker, and the host's streams are left alone.
    execArgv: [],
    stdout: true,
    stderr: true,
    resourceLimits: { maxYoungGenerationSizeMb: 2, maxOldGenerationSizeMb: 128 },
  });
}

/** Starts the loop's and the solver's threads, watches them, and replaces one that fails. */
export class Threads {
  loopRestarts = 0;
  solverRestarts = 0;
  readonly granted = { pinned: false, priority: false };
  /** Settles when both threads are waiting for the first cycle. */
  readonly ready: Promise<void>;
  /** Settles when the loop has finished, or rejects when it cannot be kept alive. */
  readonly ended: Promise<LoopHeap>;
  private readonly start = new Float64Array(new SharedArrayBuffer(8));
  private readonly told = new Set<string>();
  private onReady = (): void => {};
  private onEnd = (_: LoopHeap | Error): void => {};
  private loop: Worker | undefined;
  private loopIsReady = false;
  private hasBeenReady = false;
  private mailboxes: MailboxMemory[] = [];
  /** By mailbox, the thread that may still write to it. */
  private solvers: (Worker | undefined)[] = [];
  private solver: Worker | undefined;
  private silence = { beat: 0, loopLooks: 0, request: 0, solverLooks: 0 };
  private relapses = 0;
  private restartedAtMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly profile: FullProfile,
    private readonly channel: Channel,
    private readonly options: ThreadOptions,
    private readonly hooks: ThreadHooks,
    first: LoopStart,
  ) {
    const watchdog = setInterval(() => this.look(), LOOK_EVERY_MS);
    const outcome = new Promise<LoopHeap | Error>((resolve) => {
      this.onEnd = resolve;
    });
    this.ended = outcome.then(async (result) => {
      clearInterval(watchdog);
      const { loop } = this;
      this.loop = undefined;
      await Promise.all([loop?.terminate(), this.dropSolver()]);
      if (result instanceof Error) throw result;
      return result;
    });
    this.ready = new Promise((resolve, reject) => {
      this.onReady = resolve;
      this.ended.catch(reject);
    });
    this.startLoop(first);
  }

  /** Makes a thread fail, to show what happens then. */
  inject(fault: Fault): void {
    const { signals } = this.channel;
    const stallMs = Math.ceil(1.5 * budgetMsOf(this.profile));
    if (fault === "solver-stall") Atomics.store(signals, Signal.SolverStallMs, stallMs);
    if (fault === "solver-hang") Atomics.store(signals, Signal.SolverStallMs, FOR_EVER_MS);
    if (fault === "solver-death") void this.solver?.terminate();
    if (fault === "loop-hang") Atomics.store(signals, Signal.LoopStallMs, FOR_EVER_MS);
    if (fault === "loop-death") void this.loop?.terminate();
  }

  private startLoop(from: LoopStart): void {
    const { profile, channel, start, options } = this;
    const loop = spawn("loop-thread.js", {
      profile,
      memory: channel.memory,
      start,
      options: { ...options, tellsPauses: this.hooks.onLoopPause !== undefined },
      ...from,
    });
    let failure: Error | undefined;
    let heap: LoopHeap | undefined;
    this.loop = loop;
    this.loopIsReady = false;
    loop.on("message", (message: ThreadMessage) => {
      if (message.type === "finished") heap = message.heap;
      if (message.type === "pause") this.hooks.onLoopPause?.(message.pause);
      if (message.type === "mailboxes") {
        this.mailboxes = message.mailboxes;
        this.solvers = [];
        this.startSolver();
      }
      if (message.type === "ready") {
        this.loopIsReady = true;
        this.noteGrants(message);
      }
    });
    loop.on("error", (error) => {
      failure = error;
    });
    loop.on("exit", () => {
      if (this.loop !== loop) return;
      if (heap !== undefined) this.onEnd(heap);
      else this.replaceLoop(failure);
    });
  }

  private replaceLoop(cause: Error | undefined): void {
    const isRelapse = performance.now() - this.restartedAtMs < RELAPSE_MS;
    this.relapses = isRelapse ? this.relapses + 1 : 0;
    if (!this.hasBeenReady || this.relapses >= MAX_RELAPSES) {
      const what = this.hasBeenReady ? "keeps dying" : "could not start";
      const refusal = this.hasBeenReady ? undefined : capacityRefusal(this.profile, cause);
      this.onEnd(refusal ?? new Error(`the loop thread ${what}`, { cause }));
      return;
    }
    this.hooks.note(`the loop thread died${cause ? ` (${cause.message})` : ""}; restarting it`);
    this.loopRestarts++;
    this.restartedAtMs = performance.now();
    void this.dropSolver();
    this.mailboxes = [];
    this.startLoop(this.hooks.restart(isRelapse));
  }

  private startSolver(): void {
    const { solvers, channel, start, options } = this;
    const index = this.mailboxes.findIndex((_, other) => solvers[other] === undefined);
    if (index < 0) return;
    const stallMs = channel.signals.subarray(Signal.SolverStallMs);
    const solver = spawn("solver-thread.js", {
      mailbox: this.mailboxes[index],
      start,
      stallMs,
      options,
    });
    let failure: Error | undefined;
    this.solver = solvers[index] = solver;
    solver.on("message", (message: ThreadMessage) => {
      if (this.solver !== solver || message.type !== "ready") return;
      Atomics.store(channel.signals, Signal.Mailbox, index);
      this.noteGrants(message);
    });
    solver.on("error", (error) => {
      failure = error;
    });
    solver.on("exit", () => {
      solvers[index] = undefined;
      if (this.solver !== solver) return;
      if (this.hasBeenReady) this.replaceSolver(failure ? `died (${failure.message})` : "died");
      else this.onEnd(new Error("the solver thread could not start", { cause: failure }));
    });
  }

  /** The watchdog's next look starts the new one, which also paces a thread that keeps dying. */
  private replaceSolver(what: string): void {
    this.hooks.note(`the solver thread ${what}; assignment is greedy until it has restarted`);
    this.solverRestarts++;
    void this.dropSolver();
  }

  private async dropSolver(): Promise<void> {
    const { solver } = this;
    Atomics.store(this.channel.signals, Signal.Mailbox, NO_MAILBOX);
    this.solver = undefined;
    await solver?.terminate();
  }

  private noteGrants({ priority, pinning }: { priority: Grant; pinning?: Grant }): void {
    this.granted.priority = priority.granted;
    if (pinning !== undefined) this.granted.pinned = pinning.granted;
    for (const [what, grant] of Object.entries({ "real-time priority": priority, pinning })) {
      if (grant?.refusal === undefined || this.told.has(what)) continue;
      this.told.add(what);
      this.hooks.note(
        `${what} was refused (${grant.refusal}); going on without. See: decitrack check`,
      );
    }
    const solverIsReady = Atomics.load(this.channel.signals, Signal.Mailbox) !== NO_MAILBOX;
    if (!this.loopIsReady || !solverIsReady) return;
    this.hasBeenReady = true;
    this.onReady();
  }

  private look(): void {
    const { silence, channel } = this;
    if (!this.loopIsReady || Atomics.load(channel.signals, Signal.Go) === 0) return;
    const budgetMs = budgetMsOf(this.profile);
    const beat = Atomics.load(channel.signals, Signal.Beat);
    silence.loopLooks = beat === silence.beat ? silence.loopLooks + 1 : 0;
    silence.beat = beat;
    if (
      silence.loopLooks * LOOK_EVERY_MS >=
      Math.max(LOOP_SILENCE_MS, LOOP_SILENCE_CYCLES * budgetMs)
    ) {
      this.hooks.note("the loop thread has stopped answering");
      silence.loopLooks = 0;
      void this.loop?.terminate();
    }
    const slip = this.mailboxes[Atomics.load(channel.signals, Signal.Mailbox)]?.slip;
    const request = slip && Atomics.load(slip, Slip.Request);
    const isStuck =
      slip && request === silence.request && request !== Atomics.load(slip, Slip.Answered);
    silence.solverLooks = isStuck ? silence.solverLooks + 1 : 0;
    silence.request = request ?? 0;
    if (silence.solverLooks * LOOK_EVERY_MS >= Math.max(SOLVER_SILENCE_MS, budgetMs)) {
      this.replaceSolver("has stopped answering");
    }
    if (this.solver === undefined) this.startSolver();
  }
}
