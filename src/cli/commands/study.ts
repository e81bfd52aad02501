import { Argument, type Command } from "commander";
import { STUDIES } from "../../lab/studies/index.js";
import { toMarkdown } from "../../lab/study-markdown.js";
import { wholeNumberFrom } from "../number-options.js";
import { note, print } from "../terminal.js";
import { withReport } from "../view-options.js";

interface Flags {
  seed: number;
  runs?: number;
  json?: boolean;
  report?: string;
}

export function register(program: Command): void {
  const studies = Object.entries(STUDIES).map(
    ([name, { summary }]) => `  ${name.padEnd(11)}${summary}`,
  );
  program
    .command("study")
    .description("redo a paper's experiments, and print the tables")
    .addArgument(new Argument("<name>", "the study").choices(Object.keys(STUDIES)))
    .option(
      "--seed <n>",
      "the same seed gives the same scenarios",
      wholeNumberFrom(0, 2 ** 32 - 1),
      1,
    )
    .option("--runs <n>", "Monte Carlo runs for each case", wholeNumberFrom(1, 10000))
    .option("--json", "print the tables and the curves as JSON")
    .option("--report <file.html>", "write the tables and the curves as one page")
    .addHelpText("after", `\nStudies:\n${studies.join("\n")}`)
    .action(async (name: string, { seed, runs, json, report }: Flags) => {
      const { run } = await STUDIES[name].load();
      const result = await withReport(report, () => run({ seed, runs, progress: note }));
      if (report === "-") return;
      await print(json ? `${JSON.stringify(result)}\n` : toMarkdown(result));
    });
}
