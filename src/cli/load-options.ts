// What soak and check have in common.
import { type Command, Option } from "commander";
import type { ReadOptions } from "../formats/input.js";
import { cameraOf } from "../formats/mot/camera.js";
import { type Load, recordedLoad, simulatedLoad } from "../lab/soak/load.js";
import { bursts } from "../lab/soak/troubles.js";
import { loadProfile } from "../session/profiles.js";
import { addInputOptions, type InputFlags } from "./input-options.js";
import { addScenarioOptions, type ScenarioFlags, scenarioOf } from "./scenario-options.js";
import { note } from "./terminal.js";

export interface LoadFlags extends ScenarioFlags, InputFlags {
  in?: string[];
  bursts?: boolean;
}

export function addLoadOptions(command: Command): Command {
  const files = new Option("--in <file...>", "your own recording, in place of simulated targets");
  command.addOption(files.conflicts(["targets", "seed", "bursts"]));
  return addInputOptions(addScenarioOptions(command));
}

export async function loadOf(flags: LoadFlags, read: ReadOptions): Promise<Load> {
  if (flags.in === undefined) {
    const { profile, targets, seed } = scenarioOf(flags);
    const extra = flags.bursts ? bursts(profile, seed) : undefined;
    return simulatedLoad(profile, { targets, seed, extra });
  }
  const { fps } = flags;
  const profile = flags.profile === undefined ? undefined : loadProfile(flags.profile);
  return recordedLoad(
    flags.in,
    { ...read, camera: cameraOf(profile, fps) },
    { profile, fps, note },
  );
}
