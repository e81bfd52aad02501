import type { Command } from "commander";
import { judgeBoard, measureBoard } from "../../lab/board/index.js";
import { findingLines } from "../../lab/soak/verdict.js";
import { addScenarioOptions, type ScenarioFlags, scenarioOf } from "../scenario-options.js";
import { note, print } from "../terminal.js";

export function register(program: Command): void {
  const command = program
    .command("check")
    .description("tell what this computer can hold, and how to mend what it lacks")
    .option("--json", "print the findings as JSON");
  addScenarioOptions(command).action(async (flags: ScenarioFlags & { json?: boolean }) => {
    const { profile, targets } = scenarioOf(flags);
    note("measuring, which takes some seconds");
    const board = await measureBoard(profile, targets);
    const findings = judgeBoard(board, profile, targets);
    const lines = findingLines(findings, "SHORT").flatMap((line, index) => [
      line,
      ...(findings[index].mend ?? []).map((step) => `         ${step}`),
    ]);
    const text = flags.json ? JSON.stringify({ ...board, findings }, null, 2) : lines.join("\n");
    await print(`${text}\n`);
  });
}
