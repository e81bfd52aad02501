import { soakInReplay } from "../lab/soak/replayed.js";
import { SimulatedFeed } from "../lab/soak/simulated-feed.js";
import { bursts, FaultInjector, hasBurstPassed, hogs } from "../lab/soak/troubles.js";
import { type Finding, findingLines, findings } from "../lab/soak/verdict.js";
import { Watch } from "../lab/soak/watch.js";
import type { RunStats } from "../realtime/stats.js";
import { refuseOverwrites } from "../session/side-files.js";
import { type LiveFlags, runFromFlags } from "./live-options.js";
import { openObservers } from "./observers.js";
import { stopSignal } from "./process.js";
import { progressBar } from "./progress.js";
import { type ScenarioFlags, scenarioOf } from "./scenario-options.js";
import { hasQuietTerminal, note, print } from "./terminal.js";

interface Flags extends LiveFlags, ScenarioFlags {
  bursts?: boolean;
  faults?: boolean;
  hogs?: number;
  maxMb: number;
  replay?: boolean;
}

/** Runs a soak as its options ask, prints the verdict, and sets the exit status. */
export async function soak(flags: Flags): Promise<void> {
  const { profile, targets, seed } = scenarioOf(flags);
  const { seconds = 60, out = [], maxMb } = flags;
  const extra = flags.bursts ? bursts(profile, seed) : undefined;
  const scenario = new SimulatedFeed(profile, { targets, seed, extra });
  const [watch, injector] = [new Watch(extra && hasBurstPassed), new FaultInjector()];
  const observers = [watch, injector, hogs(flags.hogs ?? 0)];
  note(`soaking ${targets} targets for ${seconds} s; Ctrl-C gives the verdict so far`);

  let judged: Finding[] | undefined;
  // Judged once, so that the report and the terminal agree.
  const verdict = (stats: RunStats): Finding[] => {
    const excusedMisses = injector.excusedOf(stats.deadlineMisses);
    judged ??= findings(stats, watch.result(), { maxMb, excusedMisses, hasBursts: !!extra });
    return judged;
  };
  Object.assign(flags, { title: `Soak: ${targets} simulated targets`, showsTiming: true, verdict });

  const live = (): Promise<RunStats> =>
    runFromFlags(
      { ...flags, seconds },
      {
        profile,
        feeds: () => [scenario.feed()],
        truthAt: (t) => scenario.truthAt(t),
        onStart: (runtime) => flags.faults && injector.begin(runtime),
        observers,
        out,
      },
    );
  const replayed = async (): Promise<RunStats> => {
    refuseOverwrites([flags.profile], [flags.stats, flags.report]);
    const progress = hasQuietTerminal([]) ? [await progressBar()] : [];
    return soakInReplay(profile, scenario, {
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
  if ([...out, flags.stats, flags.report].includes("-")) console.error(text);
  else await print(`${text}\n`);
  if (!passes) process.exitCode = 1;
}
