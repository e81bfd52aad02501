import { InvalidArgumentError, Option } from "commander";
import { checkEncoding } from "../formats/text/encoding.js";
import { CRITERIA, type Criterion } from "../fusion/costs/criteria.js";
import type { TupleOptions } from "../fusion/tuples/solve.js";
import { fuseFile } from "../session/centre/fuse-file.js";
import { refuseOverwrites } from "../session/side-files.js";
import { writeOutput } from "../transports/file.js";
import { joined } from "../transports/messages.js";
import { InputError } from "../util/errors.js";
import { numberFrom } from "./number-options.js";
import { note } from "./terminal.js";

export interface FileFlags extends TupleOptions {
  out?: string[];
  pd?: number;
  networkPd?: number;
  density?: number;
  cost: Criterion;
  gate?: number;
  angle?: [string, number?][];
  ignore?: string[];
  encoding?: string;
}

export const FILE_BUDGET_MS = 5000;

const probability = numberFrom(0.001, 1);

export const fileOptions = (): Option[] => [
  new Option("--pd <p>", "the chance that a source has an object; learnt by default").argParser(
    probability,
  ),
  new Option(
    "--network-pd <p>",
    "the chance that a network has carried an estimate; learnt by default",
  ).argParser(probability),
  new Option(
    "--density <d>",
    "of extraneous estimates, in a unit volume of the state space; learnt by default",
  ).argParser(numberFrom(1e-300, 1e300)),
  new Option("--cost <name>", "what association minimises").choices(CRITERIA).default("likelihood"),
  new Option(
    "--gate <p>",
    "the chance that two estimates of one object pass; 0.9999 or more by default",
  ).argParser(numberFrom(0.5, 1 - 1e-12)),
  new Option(
    "--angle <name[=period]>",
    "a component that wraps, at 360 by default; may be repeated",
  ).argParser(addAngle),
  new Option(
    "--ignore <column>",
    "a column that is no part of the state; may be repeated",
  ).argParser((name: string, earlier: string[] = []) => [...earlier, name]),
  new Option("--encoding <name>", "the code page of text that is not Unicode").argParser(
    checkEncoding,
  ),
];

function addAngle(text: string, earlier: [string, number?][] = []): [string, number?][] {
  const [name, period, ...rest] = text.split("=");
  if (rest.length > 0) throw new InvalidArgumentError("Expected NAME or NAME=PERIOD.");
  return [...earlier, [name, period === undefined ? undefined : numberFrom(0, 1e20)(period)]];
}

export async function runFile(path: string, flags: FileFlags): Promise<void> {
  const { out = ["-"], cost: criterion, angle: angles, budgetMs = FILE_BUDGET_MS } = flags;
  if (out.length > 1 || out[0].includes("://")) throw new InputError("--out: expected one file");
  refuseOverwrites([path], out);
  const lines = await fuseFile(path, { ...flags, criterion, angles, budgetMs, note });
  await writeOutput(out[0], [joined(lines)]);
}
