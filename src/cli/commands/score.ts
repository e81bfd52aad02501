import type { Command } from "commander";
import { checkEncoding } from "../../formats/text/encoding.js";
import type { ScoreOptions } from "../../lab/score/index.js";
import { numberFrom } from "../number-options.js";
import { note, print } from "../terminal.js";

export function register(program: Command): void {
  program
    .command("score")
    .description(
      "score tracks against the truth: GOSPA, OSPA, HOTA, IDF1, MOTA and switches, as JSON",
    )
    .argument("<truth>", "CSV with t, id, and x and y or lat and lon; or MOTChallenge's boxes")
    .argument("<tracks>", 'CSV with t, track and the same position, or "-" for standard input')
    .option(
      "--cutoff <metres>",
      "how far a track may be from its target",
      numberFrom(1e-6, 1e7),
      50,
    )
    .option("--order <p>", "the exponent of GOSPA and OSPA", numberFrom(1, 4), 1)
    .option("--after <seconds>", "start-up time to leave out", numberFrom(0, 1e10), 0)
    .option("--encoding <name>", "the code page of text that is not Unicode", checkEncoding)
    .action(async (truth: string, tracks: string, options: ScoreOptions) => {
      const { scoreFiles } = await import("../../lab/score/index.js");
      const scores = await scoreFiles(truth, tracks, options, note);
      await print(`${JSON.stringify(scores, null, 2)}\n`);
    });
}
