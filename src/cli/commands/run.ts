import type { Command } from "commander";
import { openFeeds } from "../../session/live.js";
import { chooseProfile } from "../choose-profile.js";
import { addInputOptions, type InputFlags, readOptions } from "../input-options.js";
import { addLiveOptions, type LiveFlags, runFromFlags } from "../live-options.js";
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
    .option("--profile <path or name>", "the sensors and limits; chosen from the input by default")
    .option("--state <file>", "keep the tracks here, and resume them at the next start");
  addReportOptions(addViewOptions(command));
  addInputOptions(addLiveOptions(command)).action(async (flags: Flags) => {
    const read = readOptions(flags);
    flags.title = titleOf(flags.in);
    await runFromFlags(flags, {
      profile: await chooseProfile(flags.profile, flags.in, read),
      feeds: (signal) => openFeeds(flags.in, read, signal),
      inputs: flags.in,
      // Some formats say where a track lies from own ship, which a source knows.
      sink: { ownShip: read.ownShip },
      out: flags.out ?? ["-"],
    });
  });
}
