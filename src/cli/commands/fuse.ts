import { type Command, Option } from "commander";
import { MAX_M } from "../../fusion/tuples/assign-tuples.js";
import { DEFAULT_M, TUPLE_METHODS } from "../../fusion/tuples/solve.js";
import { InputError } from "../../util/errors.js";
import { FILE_BUDGET_MS, type FileFlags, fileOptions, runFile } from "../fuse-file.js";
import { type CentreFlags, centreOptions, runLiveCentre } from "../fuse-live.js";
import { numberFrom, wholeNumberFrom } from "../number-options.js";
import { addViewOptions } from "../view-options.js";

export function register(program: Command): void {
  const command = program
    .command("fuse")
    .description("fuse the estimates in a file, or the tracks of many boards live")
    .argument(
      "[file]",
      'CSV of source, network, trackId, NAME, sigma_NAME and any cov_NAME_NAME, or "-" for standard input',
    )
    .option("--out <sink...>", "where the answer goes, in place of standard output")
    .addOption(
      new Option("--method <name>", "of S-D assignment").choices(TUPLE_METHODS).default("exact"),
    )
    .option(
      "--m <n>",
      `how many solutions the sequential method keeps (default: ${DEFAULT_M})`,
      wholeNumberFrom(1, MAX_M),
    )
    .option(
      "--budget-ms <ms>",
      `then settle for the best so far (default: ${FILE_BUDGET_MS}, or live 40% of a period)`,
      numberFrom(0, 1e9),
    );
  const forFile = fileOptions();
  command.optionsGroup("For a file:");
  for (const option of forFile) command.addOption(option);
  const others = command.optionsGroup("For a live centre:").options.length;
  for (const option of centreOptions()) command.addOption(option);
  const forCentre = addViewOptions(command).options.slice(others);

  const refuseAny = (options: Option[], reason: string): void => {
    const given = options.find(
      (option) => command.getOptionValueSource(option.attributeName()) === "cli",
    );
    if (given !== undefined) throw new InputError(`${given.long}: ${reason}`);
  };
  command.action((path: string | undefined, flags: FileFlags & CentreFlags) => {
    if (flags.m !== undefined && flags.method !== "sequential") {
      throw new InputError("--m: is for --method sequential");
    }
    if (path !== undefined) {
      refuseAny(forCentre, "is for a live centre, which reads no file");
      return runFile(path, flags);
    }
    if (flags.in === undefined)
      throw new InputError("fuse: expected a file, or --in mqtt://HOST/TOPIC");
    refuseAny(forFile, "is for a file, and not for a live centre");
    return runLiveCentre(flags);
  });
}
