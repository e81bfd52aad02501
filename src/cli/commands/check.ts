import type { Command } from "commander";
import { fitsAll, judgeFit, measureFit } from "../../lab/board/fit.js";
import { judgeBoard, measureBoard } from "../../lab/board/index.js";
import { findingLines } from "../../lab/soak/verdict.js";
import { readOptions } from "../input-options.js";
import { addLoadOptions, type LoadFlags, loadOf } from "../load-options.js";
import { numberFrom } from "../number-options.js";
import { note, print } from "../terminal.js";

interface Flags extends LoadFlags {
  speed?: number;
  json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("check")
    .description("tell whether a load fits this computer or another, and how to mend what it lacks")
    .option(
      "--speed <n>",
      "also answer for a board on which check prints this speed",
      numberFrom(0.01, 1e7),
    )
    .option("--json", "print the findings as JSON");
  addLoadOptions(command).action(async (flags: Flags) => {
    const load = await loadOf(flags, readOptions(flags));
    note("measuring, which takes some seconds");
    const board = await measureBoard();
    const fit = await measureFit(load);
    const findings = [...judgeBoard(board, load.profile), ...judgeFit(fit, load, flags.speed)];
    const lines = findingLines(findings, "SHORT").flatMap((line, index) => [
      line,
      ...(findings[index].mend ?? []).map((step) => `         ${step}`),
    ]);
    const text = flags.json
      ? JSON.stringify({ ...board, fit, findings }, null, 2)
      : lines.join("\n");
    await print(`${text}\n`);
    if (!fitsAll(findings)) process.exitCode = 1;
  });
}
