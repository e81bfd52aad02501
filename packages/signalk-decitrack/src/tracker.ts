import { fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { Link } from "./link.js";
import type { Delta } from "./server.js";
import { closestApproachOf, type Settings } from "./settings.js";

/** The tracker speaks only when it has news, so its page is asked whether it still runs. */
const CHECK_EVERY_MS = 10_000;

export interface TrackerEvents {
  /** It has called, and takes deltas from now on. */
  ready(): void;
  delta(delta: Delta): void;
  /** Something that it has printed for an operator. */
  note(message: string): void;
}

/** One run of `decitrack run`. In a process of its own, no fault of its can stop the server. */
export class Tracker {
  readonly deltas: Link;
  readonly sentences: Link;
  /** On loopback, with its token. */
  page: URL | undefined;
  private readonly output: Link;
  private readonly ending = new AbortController();

  constructor(private readonly events: TrackerEvents) {
    const lost = (): void => this.ending.abort("its connection was lost");
    this.deltas = new Link(() => events.ready(), lost);
    this.sentences = new Link(() => {}, lost);
    this.output = new Link((socket) => eachLine(socket, (line) => this.take(line)), lost);
  }

  /** Resolves to the reason for its end, once its process has gone. */
  async run(settings: Settings, folder: string, stop: AbortSignal): Promise<string> {
    try {
      const args = [
        ...["run", "--no-priority", "--view", "127.0.0.1:0"],
        ...["--profile", await writeProfile(settings, folder)],
        ...["--in", await this.deltas.listen("format=signalk")],
        ...["--in", await this.sentences.listen("format=nmea")],
        ...["--out", await this.output.listen(`format=signalk&alarms=${settings.alarms}`)],
      ];
      return await this.watch(args, stop);
    } catch (error) {
      return (error as Error).message;
    } finally {
      this.ending.abort();
      for (const link of [this.deltas, this.sentences, this.output]) link.close();
    }
  }

  private async watch(args: string[], stop: AbortSignal): Promise<string> {
    const child = fork(new URL("child.js", import.meta.url), args, {
      execArgv: [],
      env: { ...process.env, DECITRACK_VIEW_TOKEN: randomUUID() },
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    let lastNote = "";
    eachLine(child.stderr as Readable, (line) => {
      // The alarms come as deltas too. Here a vessel's name could pass for something else.
      if (/^decitrack: \w+ (raised|ended): /.test(line)) return;
      const address = /^decitrack: the live page is at (\S+)/.exec(line)?.[1];
      if (address === undefined) {
        lastNote = line.replace(/^decitrack: /, "");
        this.events.note(lastNote);
      } else this.page = new URL(address);
    });
    // It has no file to close, and a process that hangs would heed no other signal.
    const kill = (): void => void child.kill("SIGKILL");
    const signals = [stop, this.ending.signal];
    for (const signal of signals) signal.addEventListener("abort", kill);
    if (stop.aborted) kill();
    const checks = setInterval(() => this.check(), CHECK_EVERY_MS);
    try {
      const [code, signal] = await once(child, "close");
      return code === null ? (this.ending.signal.reason ?? `killed by ${signal}`) : lastNote;
    } finally {
      clearInterval(checks);
      stop.removeEventListener("abort", kill);
    }
  }

  private async check(): Promise<void> {
    if (this.page === undefined) return;
    const signal = AbortSignal.timeout(2 * CHECK_EVERY_MS);
    await fetch(this.page, { method: "HEAD", signal }).catch(() => {
      if (signal.aborted) this.ending.abort("it did not answer");
    });
  }

  private take(line: string): void {
    if (this.ending.signal.aborted) return;
    try {
      this.events.delta(JSON.parse(line));
    } catch (error) {
      // A process that dies leaves its last line cut short.
      this.ending.abort(`its output could not be used: ${(error as Error).message}`);
    }
  }
}

function eachLine(input: Readable, take: (line: string) => void): void {
  // The stream's owner hears of its errors.
  createInterface({ input })
    .on("line", take)
    .on("error", () => {});
}

async function writeProfile(settings: Settings, folder: string): Promise<string> {
  const source = new URL("profiles/marine.json", import.meta.resolve("decitrack/package.json"));
  const marine = JSON.parse(await readFile(source, "utf8"));
  const path = join(folder, "profile.json");
  await writeFile(
    path,
    JSON.stringify({ ...marine, closestApproach: closestApproachOf(settings) }),
  );
  return path;
}
