import type { Command } from "commander";
import { addInputOptions, type InputFlags, readOptions } from "../input-options.js";
import { note, print } from "../terminal.js";

export function register(program: Command): void {
  const command = program
    .command("init")
    .description("print a profile learnt from a recording")
    .argument("<files...>", 'recordings, or "-" for standard input');
  addInputOptions(command).action(async (files: string[], flags: InputFlags) => {
    const { initProfile } = await import("../../session/learning/init.js");

    await print(await initProfile(files, readOptions(flags), note));
  });
}
