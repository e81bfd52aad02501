import { soakInReplay } from "../lab/soak/replayed.js";
import { isSlowed, runSlowed } from "../lab/soak/slow-board.js";
import { FaultInjector, hasBurstPassed, hogs } from "../lab/soak/troubles.js";
import { type Finding, findingLines, findings } from "../lab/soak/verdict.js";
import { Watch } from "../lab/soak/watch.js";
import type { RunStats } from "../realtime/stats.js";
import { refuseOverwrites } from "../session/side-files.js";
import { readOptions } from "./input-options.js";
import { type LiveFlags, runFromFlags } from "./live-options.js";
import { type LoadFlags, loadOf } from "./load-options.js";
import { openObservers } from "./observers.js";
import { stopSignal } from "./process.js";
import { progressBar } from "./progress.js";
import { hasQuietTerminal, note, print } from "./terminal.js";
import { titleOf } from "./view-options.js";

interface Flags extends LiveFlags, LoadFlags {
  slow?: number;
  faults?: boolean;
  hogs?: number;
  maxMb: number;
  replay?: boolean;
}

/** Runs a soak as its options ask, prints the verdict, and sets the exit status. */
export async function soak(flags: Flags): Promise<void> {
  if (flags.slow !== undefined && !isSlowed()) {
    process.exitCode = await runSlowed(flags.slow, stopSignal());
    return;
  }
  const { seconds = 60, out = [], maxMb, in: inputs = [], bursts: hasBursts = false } = flags;
  const read = readOptions(flags);
  const load = await loadOf(flags, read);
  const { profile, name } = load;
  const [watch, injector] = [
    new Watch(hasBursts ? hasBurstPassed : undefined),
    new FaultInjector(),
  ];
  const observers = [watch, injector, hogs(flags.hogs ?? 0)];
  note(`soaking ${name} for ${seconds} s; Ctrl-C gives the verdict so far`);

  let judged: Finding[] | undefined;
  // Judged once, so that the report and the terminal agree.
  const verdict = (stats: RunStats): Finding[] => {
    const excusedMisses = injector.excusedOf(stats.deadlineMisses);
    judged ??= findings(stats, watch.result(), {
      maxMb,
      excusedMisses,
      hasBursts,
      outputMs: 1000 / profile.outputHz,
    });
    return judged;
  };
  const title = `Soak: ${titleOf(inputs) || name}`;
  Object.assign(flags, { title, showsTiming: true, verdict });

  const live = (): Promise<RunStats> =>
    runFromFlags(
      { ...flags, seconds },
      {
        profile,
        outset: load,
        feeds: () => [{ name, paced: true, input: load.endless() }],
        truthAt: load.truthAt,
        inputs,
        sink: { ownShip: read.ownShip },
        onStart: (runtime) => flags.faults && injector.begin(runtime),
        observers,
        out,
      },
    );
  const replayed = async (): Promise<RunStats> => {
    refuseOverwrites([...inputs, flags.profile], [flags.stats, flags.trace, flags.report]);
    const progress = hasQuietTerminal([]) ? [await progressBar()] : [];
    return soakInReplay(load, {
      seconds,
      observers: [...progress, ...observers, ...(await openObservers(flags))],
      onProgress: progress[0]?.update,
      signal: stopSignal(),
      note,
    });
  };
  const stats = await (flags.replay ? replayed() : live());

  const found = verdict(stats);
  const passes = found.every(({ holds }) => holds !== false);
  const text = [...findingLines(found), passes ? "PASS" : "FAIL"].join("\n");
  if ([...out, flags.stats, flags.trace, flags.report].includes("-")) console.error(text);
  else await print(`${text}\n`);
  if (!passes) process.exitCode = 1;
}
