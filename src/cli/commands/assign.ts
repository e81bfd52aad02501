import { type Command, Option } from "commander";
import type { AssignOptions } from "../../assign/index.js";
import type { MatrixOptions } from "../../formats/matrix/read.js";
import { checkEncoding } from "../../formats/text/encoding.js";
import { refuseOverwrites } from "../../session/side-files.js";
import { numberFrom, wholeNumberFrom } from "../number-options.js";
import { note } from "../terminal.js";

interface Flags extends AssignOptions, MatrixOptions {
  best?: number;
  json?: boolean;
  out?: string;
}

export function register(program: Command): void {
  program
    .command("assign")
    .description("give each row of a cost matrix a column of its own, at the least total cost")
    .argument("<matrix>", 'CSV of costs, or "-" for standard input; empty or inf forbids a pair')
    .option("--maximize", "find the largest total")
    .option("--unassigned-cost <cost>", "what leaving a row out costs", numberFrom(-1e290, 1e290))
    .option("--budget-ms <ms>", "finish greedily after this long", numberFrom(0, 1e9))
    .option("--tolerance <cost>", "accept a total this far from the best", numberFrom(0, 1e290))
    .option("--bids-per-row <n>", "the cap on each pass of the auction", numberFrom(0, 1000))
    .addOption(
      new Option("--best <k>", "list the k best assignments")
        .argParser(wholeNumberFrom(1, 1e6))
        .conflicts(["budgetMs", "tolerance", "bidsPerRow"]),
    )
    .addOption(
      new Option("--labels <which>", "which have names, if the file does not show it").choices([
        "none",
        "rows",
        "columns",
        "both",
      ]),
    )
    .option("--encoding <name>", "the code page of text that is not Unicode", checkEncoding)
    .option("--json", "write what the library returns, one assignment a line")
    .option("--out <file>", "where the answer goes, in place of standard output")
    .action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { assign, kBest } = await import("../../assign/index.js");
  const { readMatrix } = await import("../../formats/matrix/read.js");
  const { writeAnswers, summary } = await import("../../formats/matrix/write.js");

  const { labels, encoding, best, json, out = "-", ...options } = flags;
  refuseOverwrites([path], [out]);
  const matrix = await readMatrix(path, { labels, encoding }, note);
  const { costs } = matrix;
  const answers = best === undefined ? [assign(costs, options)] : kBest(costs, best, options);
  await writeAnswers(out, matrix, answers, { json, ranked: best !== undefined });
  note(summary(matrix, answers[0]));
}
