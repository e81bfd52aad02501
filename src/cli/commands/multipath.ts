import { type Command, Option } from "commander";
import {
  DEFAULT_BUDGET_MS,
  DEFAULT_ITERATIONS,
  MAX_ITERATIONS,
  MAX_RANKED,
} from "../../fusion/multipath/options.js";
import { METHODS, type MultipathOptions } from "../../fusion/multipath/types.js";
import { numberFrom, wholeNumberFrom } from "../number-options.js";
import { note, print } from "../terminal.js";

export function register(program: Command): void {
  program
    .command("multipath")
    .description("resolve an over-the-horizon radar's tracks into targets and paths, as JSON")
    .argument("<file>", 'JSON with gamma and tracks, or "-" for standard input')
    .option("--fit-ionosphere", "fit the layers' heights to the answer, and solve again with them")
    .addOption(
      new Option("--method <name>", "how targets are collected").choices(METHODS).default("exact"),
    )
    .option(
      "--budget-ms <ms>",
      "after this long, give the best so far",
      numberFrom(0, 1e9),
      DEFAULT_BUDGET_MS,
    )
    .option(
      "--iterations <n>",
      "the most steps of the relaxation",
      wholeNumberFrom(1, MAX_ITERATIONS),
      DEFAULT_ITERATIONS,
    )
    .option("--gap <g>", "stop the relaxation at this duality gap", numberFrom(0, 1e9))
    .option(
      "-k, --k <n>",
      "also rank the n best hypotheses, with their probabilities",
      wholeNumberFrom(1, MAX_RANKED),
    )
    .option("--best-paths", "rank only different groupings, each with its best paths")
    .option("--targets <n>", "allow only exactly this many targets", wholeNumberFrom(0, 1e6))
    .option("--gate <sigmas>", "keep apart tracks that differ by more", numberFrom(0.01, 1e6))
    .option("--no-gate", "weigh every target hypothesis")
    .action(async (file: string, options: MultipathOptions) => {
      const { resolveMultipathFile } = await import("../../formats/multipath/reader.js");
      await print(`${JSON.stringify(await resolveMultipathFile(file, options, note))}\n`);
    });
}
