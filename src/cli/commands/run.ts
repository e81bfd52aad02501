import type { Command } from "commander";
import { openFeeds } from "../../session/live.js";
import { loadProfile } from "../../session/profiles.js";
import { addInputOptions, type InputFlags, readOptions } from "../input-options.js";
import { addLiveOptions, type LiveFlags, runFromFlags } from "../live-options.js";
import { addProfileOptions } from "../profile-options.js";
import { addReportOptions, addViewOptions, titleOf } from "../view-options.js";

type Flags = LiveFlags & InputFlags & { in: string[] };

export function register(program: Command): void {
  const command = program
    .command("run")
    .description("track live, on three threads")
    .requiredOption(
      "--in <source...>",
      'URLs, "-" for standard input, or files, paced by their times',
    )
    .option(
      "--state <file>",
      "keep the tracks and what is learnt here, and resume them at the next start",
    );
  addReportOptions(addViewOptions(addProfileOptions(command)));
  addInputOptions(addLiveOptions(command)).action(async (flags: Flags) => {
    const read = readOptions(flags);
    flags.title = titleOf(flags.in);
    await runFromFlags(flags, {
      profile: flags.profile === undefined ? undefined : loadProfile(flags.profile),
      feeds: (signal) => openFeeds(flags.in, read, signal),
      inputs: flags.in,
      // Some formats say where a track lies from own ship, which a source knows.
      sink: { ownShip: read.ownShip },
      out: flags.out ?? ["-"],
    });
  });
}
