import type { Command } from "commander";
import { loadProfile, namedProfile } from "../io/session/profiles.js";
import type { FullProfile } from "../model/profile.js";
import { wholeNumberFrom } from "./number-options.js";

export interface ScenarioFlags {
  profile?: string;
  targets: number;
  seed: number;
}

export function addScenarioOptions(command: Command): Command {
  return command
    .option("--profile <path or name>", "the sensors and the area to simulate (default: rpa)")
    .option("--targets <n>", "how many targets", wholeNumberFrom(1, 100_000), 200)
    .option("--seed <n>", "another seed gives other traffic", wholeNumberFrom(0, 2 ** 32 - 1), 1);
}

export const scenarioProfile = ({ profile }: { profile?: string }): FullProfile =>
  profile === undefined ? namedProfile("rpa") : loadProfile(profile);
