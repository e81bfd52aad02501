#!/usr/bin/env node
import { readdirSync, readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { systemReason } from "../transports/system-errors.js";
import { InputError } from "../util/errors.js";

interface CommandModule {
  register(program: Command): void;
}

const { version } = JSON.parse(
  readFileSync(new URL("../../package.json", import.meta.url), "utf8"),
);
let helpText = "";
const program = new Command("decitrack")
  .description("Real-time multi-sensor tracker")
  .version(version)
  .configureOutput({
    writeOut: (text) => {
      helpText += text;
    },
  })
  .exitOverride();

// Only the command that is called is loaded, which keeps start-up quick and memory small.
const names = readdirSync(new URL("commands", import.meta.url))
  .filter((file) => file.endsWith(".js"))
  .map((file) => file.slice(0, -3));
const called = names.filter((name) => name === process.argv[2]);

try {
  // It needs the addon, whose absence must end in a message too.
  const { print } = await import("./terminal.js");
  for (const name of called.length > 0 ? called : names) {
    const command: CommandModule = await import(`./commands/${name}.js`);
    command.register(program);
  }
  await program.parseAsync().finally(() => helpText && print(helpText));
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof InputError) {
    console.error(`decitrack: ${error.message}`);
    process.exitCode = 2;
  } else {
    console.error("decitrack:", explained(error));
    process.exitCode = 1;
  }
}

/** The system's refusals get one line. Anything else is a fault of ours, and keeps its stack. */
function explained(error: unknown): unknown {
  if (!(error instanceof Error && "syscall" in error)) return error;
  return "path" in error ? `${error.path}: ${systemReason(error)}` : error.message;
}
