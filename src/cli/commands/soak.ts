import { totalmem } from "node:os";
import { type Command, Option } from "commander";
import { addLiveOptions } from "../live-options.js";
import { addLoadOptions } from "../load-options.js";
import { numberFrom, wholeNumberFrom } from "../number-options.js";
import { addSeedOption } from "../scenario-options.js";
import { soak } from "../soak.js";
import { addReportOptions, addViewOptions } from "../view-options.js";

export function register(program: Command): void {
  const command = program
    .command("soak")
    .description(
      "run a simulation or a recording, for a minute by default, and judge how it held up",
    )
    .option("--bursts", "flood one place from one sensor, for 2 s in every 20")
    .option("--faults", "make a thread stall or die every 10 s")
    .option(
      "--hogs <n>",
      "start this many processes that compete for the cores",
      wholeNumberFrom(0, 256),
    )
    .option("--slow <n>", "imitate a board that is this many times slower", numberFrom(1, 100))
    .option(
      "--max-mb <mb>",
      "the peak resident memory that passes; by default, half of this computer's",
      numberFrom(1, 1e7),
      // V8 sizes its heaps by the computer's memory, so no one figure suits every computer.
      Math.round(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 21),
    )
    .addOption(
      new Option(
        "--replay",
        "run the cycles as fast as possible, to try a long time quickly",
      ).conflicts(["faults", "out", "record", "metrics", "core", "view"]),
    );
  addReportOptions(addViewOptions(command));
  addLiveOptions(addSeedOption(addLoadOptions(command))).action(soak);
}
