import type { Command } from "commander";
import { replay } from "../../session/replay.js";
import { refuseOverwrites } from "../../session/side-files.js";
import { chooseProfile, learnFromEvents } from "../choose-profile.js";
import { addInputOptions, type InputFlags, readOptions } from "../input-options.js";
import { openObservers } from "../observers.js";
import { outFormatOption } from "../out-format.js";
import { exitSoon, stopSignal } from "../process.js";
import { progressBar } from "../progress.js";
import { hasQuietTerminal, note } from "../terminal.js";
import { addReportOptions, titleOf, type ViewFlags } from "../view-options.js";

interface Flags extends InputFlags, ViewFlags {
  profile?: string;
  out: string;
  outFormat?: string;
  links?: string;
  stats?: string;
}

export function register(program: Command): void {
  const command = program
    .command("track")
    .description("replay recordings as fast as possible, with the same result every time")
    .argument("<file...>", 'files of reports, "-" for standard input, or one flight recording')
    .option("--profile <path or name>", "the sensors and limits; learnt from the files by default")
    .option("--out <file>", "where the tracks go; the extension chooses the format", "-")
    .addOption(outFormatOption())
    .option("--links <file>", "write which report fed which track, as CSV")
    .option("--stats <file>", "write counts and cycle times, as JSON");
  addReportOptions(command, { takesTruth: true });
  addInputOptions(command).action(track);
}

async function track(files: string[], flags: Flags): Promise<void> {
  const { out, links, stats } = flags;
  refuseOverwrites([...files, flags.profile, flags.truth], [out, links, stats, flags.report]);
  flags.title = titleOf(files);
  const read = readOptions(flags);
  const profile = await chooseProfile(flags.profile, files, read);
  const progress = hasQuietTerminal([out, links]) ? await progressBar() : undefined;
  try {
    const isWhole = await replay(files, {
      profile,
      read: { ...read, onProgress: progress?.update },
      learn: learnFromEvents,
      out,
      outFormat: flags.outFormat,
      links,
      observers: async () => [...(progress ? [progress] : []), ...(await openObservers(flags))],
      stopSignal,
      note,
    });
    if (isWhole) return;
    note("interrupted; what was tracked so far has been written");
    process.exitCode = 1;
  } catch (error) {
    // A reader such as `head` has had all that it wants.
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  } finally {
    exitSoon();
  }
}
