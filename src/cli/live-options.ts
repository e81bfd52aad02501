// What run, demo and soak have in common.
import type { Command } from "commander";
import { platform } from "../realtime/platform.js";
import { MAX_CORE } from "../realtime/privileges.js";
import type { LiveStats } from "../realtime/stats.js";
import { DEFAULT_KEEP_MB, type Rotation } from "../realtime/stored/rotation.js";
import { parseAddress } from "../session/http.js";
import { type LiveSessionOptions, runLive } from "../session/live.js";
import type { Observer } from "../session/observer.js";
import { refuseOverwrites } from "../session/side-files.js";
import { numberFrom, wholeNumberFrom } from "./number-options.js";
import { type ObserverFlags, openObservers, traceOption } from "./observers.js";
import { outFormatOption } from "./out-format.js";
import { exitSoon, favourIo, stopSignal } from "./process.js";
import type { ProfileFlags } from "./profile-options.js";
import { statusLine } from "./status-line.js";
import { note } from "./terminal.js";

export interface LiveFlags extends ObserverFlags, ProfileFlags, Rotation {
  out?: string[];
  outFormat?: string;
  seconds?: number;
  record?: string;
  state?: string;
  core?: number;
  priority: boolean;
}

export function addLiveOptions(command: Command): Command {
  return command
    .option("--out <sink...>", 'where the tracks go: files, URLs, or "-" for standard output')
    .addOption(outFormatOption())
    .option("--seconds <s>", "stop after this long", numberFrom(0, 1e9))
    .option("--stats <file>", "write counts and cycle times at the end, as JSON")
    .addOption(traceOption())
    .option("--record <file>", "keep a flight recording, which `track` replays bit for bit")
    .option(
      "--keep <MB>",
      "the disk space for each output file or recording, with its older pieces",
      numberFrom(0.001, 1e9),
      DEFAULT_KEEP_MB,
    )
    .option("--rotate <s>", "begin a new piece of each file this often", numberFrom(1, 1e9))
    .option("--metrics <[host:]port>", "serve /metrics for Prometheus, and /health", (text) =>
      parseAddress(text, "--metrics"),
    )
    .option(
      "--core <n>",
      "the core for the solver's thread; the last by default",
      wholeNumberFrom(0, MAX_CORE),
    )
    .option("--no-priority", "do not ask for real-time priority");
}

type Own = "profile" | "outset" | "feeds" | "out" | "sink" | "truthAt" | "onStart";

/** Runs a live session as a command does. `inputs` are the files that it must not write over. */
export async function runFromFlags(
  flags: LiveFlags,
  session: Pick<LiveSessionOptions, Own> & { inputs?: string[]; observers?: Observer[] },
): Promise<LiveStats> {
  const { seconds, record, keep, rotate, state, core, priority } = flags;
  const { inputs = [], observers = [], out } = session;
  refuseOverwrites(
    [...inputs, flags.profile],
    [...out, flags.stats, flags.trace, flags.report, flags.saveProfile, record, state],
  );
  const status = process.stderr.isTTY
    ? [statusLine(out.includes("-") && process.stdout.isTTY)]
    : [];
  platform.mapLargeBlocks();
  if (priority) favourIo();
  try {
    return await runLive({
      ...session,
      sink: { ...session.sink, format: flags.outFormat },
      outputHz: flags.outputHz,
      seconds,
      record,
      keep,
      rotate,
      state,
      core,
      priority,
      note,
      signal: stopSignal(),
      observers: async () => [...status, ...observers, ...(await openObservers(flags))],
    });
  } finally {
    exitSoon();
  }
}
