import { setTimeout as sleep } from "node:timers/promises";
import { systemReason } from "./system-errors.js";
import type { Note } from "./transport.js";

const FIRST_DELAY_MS = 200;
const LONGEST_DELAY_MS = 5000;
/** How long a start is held up so that the first output need not be dropped. */
const PATIENCE_MS = 1000;

/**
 * One life of a connection: opens it, calls `onUp`, and settles when it has been lost and cleared
 * away. The signal asks it to end.
 */
export type Attempt<Connection> = (
  onUp: (connection: Connection) => void,
  signal: AbortSignal,
) => Promise<void>;

/** A connection that is made again whenever it is lost, each time after a longer wait. */
export class Link<Connection> {
  private connection: Connection | undefined;
  private readonly closing = new AbortController();
  private readonly running: Promise<void>;
  private onOutcome = (): void => {};

  private constructor(
    attempt: Attempt<Connection>,
    private readonly note: Note,
  ) {
    this.running = this.run(attempt);
  }

  /** Resolves when the first attempt has succeeded, has failed, or is taking its time. */
  static async open<Connection>(
    attempt: Attempt<Connection>,
    note: Note,
  ): Promise<Link<Connection>> {
    const link = new Link(attempt, note);
    await new Promise<void>((resolve) => {
      link.onOutcome = resolve;
      setTimeout(resolve, PATIENCE_MS).unref();
    });
    return link;
  }

  get isUp(): boolean {
    return this.connection !== undefined;
  }

  /** Rejects while there is no connection, and if `action` finds that it has gone. */
  async use(action: (connection: Connection) => Promise<void>): Promise<void> {
    if (this.connection === undefined) throw new Error("not connected");
    // Without its code, a broken pipe is not taken for a reader that has gone for good.
    await action(this.connection).catch((cause) => {
      throw new Error(systemReason(cause), { cause });
    });
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.running;
  }

  private async run(attempt: Attempt<Connection>): Promise<void> {
    const { signal } = this.closing;
    let delayMs = FIRST_DELAY_MS;
    let lastReason = "";
    while (!signal.aborted) {
      let upSinceMs = Number.POSITIVE_INFINITY;
      const onUp = (connection: Connection): void => {
        this.connection = connection;
        upSinceMs = performance.now();
        lastReason = "";
        this.note("connected");
        this.onOutcome();
      };
      const reason = await attempt(onUp, signal).then(
        () => "closed by the other end",
        systemReason,
      );
      this.connection = undefined;
      this.onOutcome();
      if (signal.aborted) return;
      if (reason !== lastReason) this.note(`${reason}; trying again`);
      lastReason = reason;
      // A peer that accepts and then hangs up is not called any faster than one that refuses.
      if (performance.now() - upSinceMs > LONGEST_DELAY_MS) delayMs = FIRST_DELAY_MS;
      // Boards that lost one broker together should not all come back in the same instant.
      await sleep(delayMs * (1 - Math.random() / 4), undefined, { signal }).catch(() => {});
      delayMs = Math.min(2 * delayMs, LONGEST_DELAY_MS);
    }
  }
}
