import { setTimeout as sleep } from "node:timers/promises";
import { Inputs } from "./inputs.js";
import type { Notifications } from "./notifications.js";
import { Outputs } from "./outputs.js";
import { acknowledge } from "./page.js";
import { type Delta, type Server, send } from "./server.js";
import type { Settings } from "./settings.js";
import { Tracker } from "./tracker.js";

const STATUS_EVERY_MS = 1000;
const PROBLEM_SHOWN_MS = 60_000;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;
const FAILURE_PATH = "notifications.decitrack.stopped";

/** Keeps a tracker running on the server's data, and says how it is doing. */
export class Watch {
  private readonly inputs: Inputs;
  private readonly outputs: Outputs;
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;
  /** Set while it takes deltas. */
  private tracker: Tracker | undefined;
  private readyMs = 0;
  private failure: string | undefined;
  private problem = { message: "", atMs: Number.NEGATIVE_INFINITY };
  private status = "";

  constructor(
    private readonly server: Server,
    private readonly settings: Settings,
    private readonly notifications: Notifications,
  ) {
    this.inputs = new Inputs(server, settings.takesRadarVessels);
    this.outputs = new Outputs(server, notifications);
    server.registerDeltaInputHandler((delta, next) => {
      if (!this.takes(delta)) next(delta);
    });
    this.running = this.run();
  }

  get page(): URL | undefined {
    return this.tracker?.page;
  }

  stop(): Promise<void> {
    this.stopping.abort();
    return this.running;
  }

  private async run(): Promise<void> {
    const { server, inputs } = this;
    const { signal } = this.stopping;
    const hear = (sentence: string): void => {
      if (this.tracker) inputs.offerSentence(sentence, this.tracker);
    };
    server.on("nmea0183", hear);
    const unsubscribe = server.streambundle.getBus().onValue((value) => {
      if (this.tracker) inputs.offerValue(value, this.tracker.deltas);
    });
    this.showStatus();
    const timer = setInterval(() => {
      this.tendAlarms();
      this.showStatus();
    }, STATUS_EVERY_MS);
    for (let delayMs = FIRST_RETRY_MS; !signal.aborted; ) {
      const startMs = performance.now();
      const reason = await this.runTracker();
      if (signal.aborted) break;
      this.setFailure(`The tracker has stopped, so there are no collision alarms: ${reason}`);
      if (performance.now() - startMs > LONGEST_RETRY_MS) delayMs = FIRST_RETRY_MS;
      await sleep(delayMs, undefined, { signal }).catch(() => {});
      delayMs = Math.min(2 * delayMs, LONGEST_RETRY_MS);
    }
    clearInterval(timer);
    server.removeListener("nmea0183", hear);
    unsubscribe();
    this.notifications.turnOff();
    this.setFailure(undefined);
  }

  private async runTracker(): Promise<string> {
    const tracker = new Tracker({
      ready: () => {
        this.inputs.greet(tracker.deltas);
        this.tracker = tracker;
        this.readyMs = performance.now();
        this.setFailure(undefined);
      },
      delta: (delta) => this.outputs.publish(delta),
      note: (message) => this.note(message),
    });
    const reason = await tracker.run(
      this.settings,
      this.server.getDataDirPath(),
      this.stopping.signal,
    );
    this.tracker = undefined;
    this.outputs.withdrawAll();
    return reason;
  }

  /** Every delta of the server's passes here, so one that is malformed must still go on its way. */
  private takes(delta: Delta): boolean {
    try {
      if (this.tracker === undefined || this.outputs.owns(delta.context)) return false;
      return this.inputs.takeRadarVessel(delta, this.tracker.deltas);
    } catch (error) {
      this.server.debug(`a delta could not be read: ${(error as Error).message}`);
      return false;
    }
  }

  private note(note: string): void {
    this.server.debug(note);
    const message = /, line \d+: (.*)/.exec(note)?.[1];
    if (message !== undefined) this.problem = { message, atMs: performance.now() };
  }

  /** Nobody under way watches the dashboard, and silence would pass for safety. */
  private setFailure(message: string | undefined): void {
    if (message === this.failure) return;
    this.failure = message;
    const method = this.settings.alarms === "sound" ? ["visual", "sound"] : ["visual"];
    const value =
      message === undefined
        ? { state: "normal", method: [], message: "The tracker's fault is over" }
        : { state: "warn", method, message };
    send(this.server, "vessels.self", [{ path: FAILURE_PATH, value }]);
  }

  private tendAlarms(): void {
    const { page, notifications } = this;
    if (page === undefined) return;
    for (const id of notifications.silenced) acknowledge(page, id);
    notifications.expire(performance.now() - this.readyMs);
  }

  private showStatus(): void {
    const status = this.failure ?? (this.tracker ? this.summary() : "Starting");
    if (status === this.status) return;
    this.status = status;
    if (this.failure === undefined) this.server.setPluginStatus(status);
    else this.server.setPluginError(status);
  }

  private summary(): string {
    const { targets, withMmsi } = this.outputs.counts;
    const { message, atMs } = this.problem;
    const counted = (count: number, noun: string): string =>
      `${count} ${noun}${count === 1 ? "" : "s"}`;
    const dangers =
      this.settings.alarms === "no" ? "Alarms are off" : counted(this.notifications.count, "alarm");
    return [
      `${counted(targets, "target")}, ${targets - withMmsi} by radar alone`,
      dangers,
      ...(this.inputs.hasOwnPosition ? [] : ["Own position is not known"]),
      ...(performance.now() - atMs < PROBLEM_SHOWN_MS ? [`Skipped: ${message}`] : []),
    ].join(". ");
  }
}
