import type { Command } from "commander";
import { atFrameRate, cameraOf } from "../../formats/mot/camera.js";
import { isRecording } from "../../realtime/stored/recorder.js";
import { loadProfile } from "../../session/profiles.js";
import { replay } from "../../session/replay.js";
import { refuseOverwrites } from "../../session/side-files.js";
import { InputError } from "../../util/errors.js";
import { addInputOptions, type InputFlags, readOptions } from "../input-options.js";
import { openObservers, traceOption } from "../observers.js";
import { outFormatOption } from "../out-format.js";
import { exitSoon, stopSignal } from "../process.js";
import { addProfileOptions, type ProfileFlags } from "../profile-options.js";
import { progressBar } from "../progress.js";
import { hasQuietTerminal, note } from "../terminal.js";
import { addReportOptions, titleOf, type ViewFlags } from "../view-options.js";

interface Flags extends InputFlags, ProfileFlags, ViewFlags {
  out: string;
  outFormat?: string;
  links?: string;
  stats?: string;
  trace?: string;
}

export function register(program: Command): void {
  const command = program
    .command("track")
    .description("replay recordings as fast as possible, with the same result every time")
    .argument("<file...>", 'files of reports, "-" for standard input, or one flight recording')
    .option("--out <file>", "where the tracks go; the extension chooses the format", "-")
    .addOption(outFormatOption())
    .option("--links <file>", "write which report fed which track, as CSV")
    .option("--stats <file>", "write counts and cycle times, as JSON")
    .addOption(traceOption());
  addReportOptions(addProfileOptions(command), { takesTruth: true });
  addInputOptions(command).action(track);
}

async function track(files: string[], flags: Flags): Promise<void> {
  const { out, links, stats, outputHz, saveProfile } = flags;
  refuseOverwrites(
    [...files, flags.profile, flags.truth],
    [out, links, stats, flags.trace, flags.report, saveProfile],
  );
  if (saveProfile !== undefined && files.some(isRecording))
    throw new InputError("--save-profile: nothing is learnt from a flight recording");
  flags.title = titleOf(files);
  const read = readOptions(flags);
  const profile =
    flags.profile === undefined ? undefined : atFrameRate(loadProfile(flags.profile), flags.fps);
  const progress = hasQuietTerminal([out, links]) ? await progressBar() : undefined;
  try {
    const isWhole = await replay(files, {
      profile,
      read: { ...read, camera: cameraOf(profile, flags.fps), onProgress: progress?.update },
      outputHz,
      fps: flags.fps,
      everyFrame: flags.outFormat === "mot",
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
