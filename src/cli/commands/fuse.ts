import { type Command, InvalidArgumentError, Option } from "commander";
import { CRITERIA, type Criterion } from "../../fusion/costs/criteria.js";
import { DEFAULT_GATE } from "../../fusion/hierarchy.js";
import { MAX_M } from "../../fusion/tuples/assign-tuples.js";
import { TUPLE_METHODS, type TupleOptions } from "../../fusion/tuples/solve.js";
import { fuseFile } from "../../io/centre/fuse-file.js";
import { refuseOverwrites } from "../../io/session/side-files.js";
import { checkEncoding } from "../../io/text/encoding.js";
import { fileOutlet, standardOutlet } from "../../io/transports/file.js";
import { InputError } from "../../model/errors.js";
import { numberFrom, wholeNumberFrom } from "../number-options.js";
import { note } from "../terminal.js";

interface Flags extends TupleOptions {
  out?: string[];
  pd?: number;
  networkPd?: number;
  density?: number;
  cost?: Criterion;
  gate?: number;
  angle?: [string, number?][];
  ignore?: string[];
  encoding?: string;
}

const FILE_BUDGET_MS = 5000;

export function register(program: Command): void {
  const probability = numberFrom(0.001, 1);
  program
    .command("fuse")
    .description("fuse the estimates of many sources")
    .argument(
      "<file>",
      'CSV of source, network, trackId, NAME and sigma_NAME, or "-" for standard input',
    )
    .option("--out <sink...>", "where the answer goes, in place of standard output")
    .addOption(
      new Option("--method <name>", "of S-D assignment").choices(TUPLE_METHODS).default("exact"),
    )
    .option(
      "--m <n>",
      "how many solutions the sequential method keeps (default: 1)",
      wholeNumberFrom(1, MAX_M),
    )
    .option(
      "--budget-ms <ms>",
      `settle for the best so far after this long (default: ${FILE_BUDGET_MS})`,
      numberFrom(0, 1e9),
    )
    .option("--pd <p>", "that a source has an object (default: learnt)", probability)
    .option(
      "--network-pd <p>",
      "that a network has carried an estimate (default: learnt)",
      probability,
    )
    .option(
      "--density <d>",
      "of extraneous estimates (default: one in the space that they fill)",
      numberFrom(1e-300, 1e300),
    )
    .addOption(
      new Option("--cost <name>", "what association minimises (default: likelihood)").choices(
        CRITERIA,
      ),
    )
    .option(
      "--gate <p>",
      `that two estimates of one object pass (default: ${DEFAULT_GATE})`,
      numberFrom(0.5, 1 - 1e-12),
    )
    .option(
      "--angle <name[=period]>",
      "a component that wraps, at 360 unless given; may be repeated",
      addAngle,
    )
    .option(
      "--ignore <column>",
      "a column that is no part of the state; may be repeated",
      (name: string, earlier: string[] = []) => [...earlier, name],
    )
    .option("--encoding <name>", "the code page of text that is not Unicode", checkEncoding)
    .action(runFile);
}

function addAngle(text: string, earlier: [string, number?][] = []): [string, number?][] {
  const [name, period, ...rest] = text.split("=");
  if (rest.length > 0) throw new InvalidArgumentError("Expected NAME or NAME=PERIOD.");
  return [...earlier, [name, period === undefined ? undefined : numberFrom(0, 1e20)(period)]];
}

async function runFile(path: string, flags: Flags): Promise<void> {
  const { out = ["-"], cost: criterion, angle: angles, budgetMs = FILE_BUDGET_MS } = flags;
  if (out.length > 1 || out[0].includes("://")) throw new InputError("--out: expected one file");
  refuseOverwrites([path === "-" ? undefined : path], out);
  const lines = await fuseFile(path, { ...flags, criterion, angles, budgetMs, note });
  const outlet = out[0] === "-" ? standardOutlet() : await fileOutlet(out[0]);
  try {
    await outlet.send(lines);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  } finally {
    await outlet.close();
  }
}
