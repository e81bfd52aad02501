import { type Command, Option } from "commander";
import { CASES } from "../../lab/cases.js";
import type { ScenarioRequest } from "../../lab/write-scenario.js";
import { numberFrom, wholeNumberFrom } from "../number-options.js";
import { note } from "../terminal.js";

export function register(program: Command): void {
  const cases = Object.entries(CASES).map(
    ([name, { summary }]) => `  ${name.padEnd(10)}${summary}`,
  );
  program
    .command("simulate")
    .description("write a seeded scenario: its profile, its reports and the truth")
    .requiredOption("--out <folder>", "where the files go")
    .addOption(
      new Option("--case <name>", "a ready case").choices(Object.keys(CASES)).default("mixed"),
    )
    .addOption(
      new Option(
        "--profile <profile>",
        "simulate this profile's sensors and area instead",
      ).conflicts("case"),
    )
    .option("--seconds <s>", "the length of the run", numberFrom(0, 1e7), 60)
    .option("--seed <n>", "the same seed gives the same files", wholeNumberFrom(0, 2 ** 32 - 1), 1)
    .option("--targets <n>", "how many there are at any moment", wholeNumberFrom(0, 100000))
    .option("--spacing <metres>", "the gap within every convoy", numberFrom(0.1, 10000))
    .option("--top-speed <m/s>", "the speed that no target exceeds", numberFrom(0, 10000))
    .option("--ideal", "no delays, dropouts, bias, identities or moving sensors")
    .option("--force", "replace files in the folder that the simulator did not write")
    .addHelpText("after", `\nCases:\n${cases.join("\n")}`)
    .action(async (request: ScenarioRequest) => {
      const { writeScenario } = await import("../../lab/write-scenario.js");
      note(`wrote ${writeScenario(request)} reports to ${request.out}`);
    });
}
