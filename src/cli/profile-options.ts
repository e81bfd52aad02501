import type { Command } from "commander";
import { numberFrom } from "./number-options.js";

export interface ProfileFlags {
  profile?: string;
  outputHz?: number;
  saveProfile?: string;
}

export function addProfileOptions(command: Command): Command {
  return command
    .option("--profile <path or name>", "the sensors and limits; what it leaves out is learnt")
    .option(
      "--output-hz <rate>",
      "outputs a second, in place of the profile's; 1 by default",
      numberFrom(0.001, 1000),
    )
    .option("--save-profile <file>", "at the end, write the profile with all that was learnt");
}
