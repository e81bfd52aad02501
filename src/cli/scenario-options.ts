import type { Command } from "commander";
import { withSensors } from "../lab/soak/simulated-feed.js";
import type { FullProfile } from "../model/profile.js";
import { loadProfile, namedProfile } from "../session/profiles.js";
import { wholeNumberFrom } from "./number-options.js";
import { note } from "./terminal.js";

const DEFAULT_TARGETS = 200;

export interface ScenarioFlags {
  profile?: string;
  targets?: number;
  seed?: number;
}

export interface Scenario {
  profile: FullProfile;
  targets: number;
  seed?: number;
}

export function addScenarioOptions(command: Command): Command {
  return command
    .option("--profile <path or name>", "the sensors and the area (default: rpa)")
    .option(
      "--targets <n>",
      "how many (default: 200, or half of capacity.tracks if that is fewer)",
      wholeNumberFrom(1, 20_000),
    );
}

export function addSeedOption(command: Command): Command {
  return command.option(
    "--seed <n>",
    "another seed gives other traffic",
    wholeNumberFrom(0, 2 ** 32 - 1),
  );
}

export function scenarioOf(flags: ScenarioFlags): Scenario {
  const given = flags.profile === undefined ? namedProfile("rpa") : loadProfile(flags.profile);
  const profile = withSensors(given);
  if (profile !== given)
    note("the profile lists no sensors: simulating two that scan once a second");
  const targets =
    flags.targets ?? Math.min(DEFAULT_TARGETS, Math.ceil(profile.capacity.tracks / 2));
  return { profile, targets, seed: flags.seed };
}
